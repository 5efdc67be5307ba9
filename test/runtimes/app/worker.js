// An import map does not reach a worker, so this takes the bundle.
import * as mssc from './node_modules/mssc/dist/mssc.min.js';
import { scenario } from './scenario.js';

postMessage(scenario(mssc));
