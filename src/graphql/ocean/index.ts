import './datasets.ts';
import './spectrum.ts';
import './table.ts';
import './currents.ts';
import './altimeter.ts';
import './formulas.ts';
import './climate.ts';
