import './fields.ts';
import './vessels.ts';
import './plan.ts';
import './simulate.ts';

export { VoyageType } from './voyage.ts';
