import 'leaflet/dist/leaflet.css';
import './shell/layout.css';
import './ui/controls.css';
import './map/map.css';
import { render } from 'preact';
import { App } from './shell/App.tsx';
import { language } from './shell/language.ts';

document.documentElement.lang = language;
render(<App />, document.getElementById('app') as HTMLElement);
