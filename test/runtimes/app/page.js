import * as mssc from 'mssc';
import { readTrace } from 'mssc/readers';
import { scenario } from './scenario.js';

try {
  const zipped = new Blob(['a;b\nb;c;é\n']).stream().pipeThrough(new CompressionStream('gzip'));
  const top = scenario(mssc);
  const { labels } = await readTrace(zipped);
  document.body.textContent = JSON.stringify([top, mssc.kernelBuild(), labels.name(3)]);
} catch (error) {
  document.body.textContent = error.message;
}
