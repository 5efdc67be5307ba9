import * as mssc from './node_modules/mssc/dist/mssc.min.js';
import kernel from './node_modules/mssc/dist/wasm/kernel-simd.wasm';
import { scenario } from './scenario.js';

export default {
  test() {
    try {
      scenario(mssc);
    } catch (error) {
      console.log(`without: ${error.message}`);
    }
    mssc.useKernel(kernel);
    console.log(`with: ${scenario(mssc)}`);
  },
};
