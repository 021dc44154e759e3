import type { ComponentType } from 'preact';

/** What a folder of pages/ exports from its page.ts. The folder's name is the page's `?page=`. */
export interface Page {
  /** Its place in the navigation. */
  readonly order: number;
  readonly title: string;
  /** Pages of one group keep the URL's other parameters when the user moves between them. */
  readonly group?: string;
  readonly load: () => Promise<{ default: ComponentType }>;
}

export const PAGES = Object.entries(import.meta.glob<Page>('../pages/*/page.ts', { eager: true, import: 'default' }))
  .map(([path, page]) => ({ ...page, id: path.split('/')[2] }))
  .sort((a, b) => a.order - b.order);
