// The figures of docs/speed.md. Run it in an empty folder, with the variables that site.sh sets.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';

import { linelock, SCREENS, startSite } from './site.js';

const site = await startSite();
const session = await site.browser.newBrowserCDPSession();
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(2)} MB`;

/** Of the page and its workers. */
async function usage() {
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const renderers = processInfo.filter(({ type }) => type === 'renderer');
  const peaks = renderers.map(({ id }) => 1024 * /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1]);
  return { seconds: renderers.reduce((sum, { cpuTime }) => sum + cpuTime, 0), peakBytes: Math.max(...peaks) };
}

async function play(screen, fragment) {
  const visit = await site.visit(fragment, SCREENS[screen]);
  const start = await usage();
  await visit.page.waitForTimeout(25000); // the browser goes on optimising the module for a while
  const [before, first] = [await usage(), await visit.until(() => true)];
  await visit.page.waitForTimeout(10000);
  const [after, last] = [await usage(), await visit.until(() => true)];
  const wall = (last.lastMs - first.lastMs) / 1000 || 10;
  console.log(`${screen} ${fragment}: first picture ${Math.round(first.firstMs)} ms and ${start.seconds.toFixed(2)} CPU s,`,
    `${((last.seconds - first.seconds) / wall).toFixed(2)} of real time,`,
    `${Math.round((last.pictures - first.pictures) / wall)} pictures a second,`,
    `${Math.round(100 * (after.seconds - before.seconds) / wall)}% of a core,`,
    `${((after.seconds - before.seconds) / (last.seconds - first.seconds)).toFixed(2)} CPU s for a second of video,`,
    megabytes(after.peakBytes));
  await visit.close();
}

async function inspect() {
  linelock('run', '-p', 'moving', '-f', '190', '-o', 'large.656');
  const visit = await site.visit('#lesson=1');
  await visit.page.evaluate(() => {
    let last = performance.now();
    globalThis.longestMs = 0;
    setInterval(() => {
      globalThis.longestMs = Math.max(globalThis.longestMs, performance.now() - last);
      last = performance.now();
    }, 10);
  });
  const start = performance.now();
  await visit.drop(resolve('large.656'));
  await visit.shows('#verdict', 'No fault');
  console.log(`205 MB capture: ${Math.round(performance.now() - start)} ms, the page's longest pause`,
    `${Math.round(await visit.page.evaluate(() => globalThis.longestMs))} ms, ${megabytes((await usage()).peakBytes)}`);
  await visit.close();
  rmSync('large.656');
}

const folder = process.env.LINELOCK_SITE;
const sizes = readdirSync(folder).map((name) => gzipSync(readFileSync(join(folder, name))).length);
console.log(`the site with gzip: ${megabytes(sizes.reduce((a, b) => a + b))}`);
await play('laptop', '#lesson=1');
await play('laptop', '#picture=moving&show=picture');
await play('laptop', '#picture=moving&show=picture&encoded');
await play('dense', '#picture=moving&encoded');
await inspect();
await site.stop();
