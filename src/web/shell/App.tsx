import type * as L from 'leaflet';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { useLoad } from '../api/hooks.ts';
import { MapContext } from '../map/hooks.ts';
import { MapView } from '../map/MapView.tsx';
import { ErrorBox } from '../ui/ErrorBox.tsx';
import { messages } from './language.ts';
import logo from './logo.svg';
import { PAGES } from './pages.ts';
import { hrefOf, navigate, useParams } from './params.ts';

const text = messages({ en: { pages: 'Pages' }, es: { pages: 'Páginas' } });

export function App(): JSX.Element {
  const params = useParams();
  const page = PAGES.find(({ id }) => id === params.page) ?? PAGES[0];
  const [map, setMap] = useState<L.Map | null>(null);
  const { data, error, loading } = useLoad(page.id, page.load);
  useEffect(() => {
    document.title = `${page.title} · Wayline`;
  }, [page]);

  const link = (to: typeof page): JSX.Element => {
    const stays = to === page || (to.group !== undefined && to.group === page.group);
    const href = hrefOf({ ...(stays ? params : {}), page: to === PAGES[0] ? null : to.id });
    const follow = (event: MouseEvent): void => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      navigate(href);
    };
    return (
      <a key={to.id} href={href} aria-current={to === page ? 'page' : undefined} onClick={follow}>
        {to.title}
      </a>
    );
  };

  return (
    <>
      <header>
        <h1>
          <img src={logo} alt="" width="28" height="28" />
          <span>Wayline</span>
        </h1>
        <nav aria-label={text.pages}>{PAGES.map(link)}</nav>
      </header>
      <main>
        <section class="panel" aria-label={page.title}>
          <ErrorBox error={error} />
          {map && data && !loading && (
            <MapContext.Provider value={map}>
              <data.default />
            </MapContext.Provider>
          )}
        </section>
        <MapView onReady={setMap} />
      </main>
    </>
  );
}
