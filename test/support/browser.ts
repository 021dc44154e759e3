import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { ADMIN, freshDatabase, TOKEN } from './app.ts';
import { serve } from './cli.ts';

export const DESKTOP = { width: 1280, height: 800 };
export const PHONE = { width: 375, height: 740 };

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const found =
    process.env.CHROMIUM ??
    process.env.PATH.split(delimiter)
      .flatMap((folder) => names.map((name) => join(folder, name)))
      .find(existsSync);
  if (!found) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  return found;
}

/** The built server on a new database, and Chromium to visit it with. */
export async function startBrowser(env = {}) {
  const database = freshDatabase();
  const server = await serve({ ADMIN_TOKEN: TOKEN, ...database.env, ...env });
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--disable-quic', '--no-proxy-server'],
  });
  /** Script errors, dialogs, breaches of the content security policy, and requests to other hosts, which are never sent. */
  const problems = [];
  return {
    server,
    database,
    problems,
    admin: (query, variables) => server.request(query, variables, ADMIN),
    /** A page in a new context. `signedIn` gives it the admin token. */
    async open(path = '/', { viewport = DESKTOP, locale = 'en-GB', signedIn = false } = {}) {
      const context = await browser.newContext({ viewport, locale });
      context.setDefaultTimeout(45_000);
      await context.route(
        (url) => url.hostname !== '127.0.0.1',
        (route) => {
          problems.push(`Request to ${route.request().url()}`);
          return route.abort();
        },
      );
      if (signedIn) await context.addInitScript((token) => sessionStorage.setItem('wayline-admin-token', token), TOKEN);
      const page = await context.newPage();
      page.on('pageerror', (error) => problems.push(error.message));
      page.on('console', (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()));
      page.on('dialog', (dialog) => problems.push(`Dialog: ${dialog.message()}`) && dialog.dismiss());
      await page.goto(server.url + path);
      return page;
    },
    closePages: () => Promise.all(browser.contexts().map((context) => context.close())),
    async close() {
      await browser.close();
      await server.stop();
      database.remove();
    },
  };
}

/** One site for the tests of a file. A test fails if it leaves a problem. */
export function useSite() {
  const site = {};
  beforeAll(async () => {
    Object.assign(site, await startBrowser());
  });
  afterEach(async () => {
    await site.closePages();
    expect(site.problems.splice(0)).toEqual([]);
  });
  afterAll(() => site.close());
  return site;
}

/** What axe finds that is serious or critical. */
export async function seriousFindings(page) {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

export async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

export async function dragBy(locator, right, down) {
  const { mouse } = locator.page();
  const { x, y } = await centreOf(locator);
  await mouse.move(x, y);
  await mouse.down();
  await mouse.move(x + right, y + down, { steps: 4 });
  await mouse.up();
}
