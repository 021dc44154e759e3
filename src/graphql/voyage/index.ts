import './fields.ts';
import './import-field.ts';
import './vessels.ts';
import './plan.ts';
import './simulate.ts';
import './shore.ts';
