// The site, used as a person would. It runs in an empty folder.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { after, test } from 'node:test';
import { gzipSync } from 'node:zlib';

import { linelock, SCREENS, startSite } from './site.js';

const site = await startSite();
after(() => site.stop());

const TABLE = 'static const struct reg init[] = {\n  { 0x03, 0x09 },\n  { 0x0a, 0x00 },\n  { 0x0d, 0x47 },\n};\n';

function visiting(name, fragment, work, screen) {
  test(name, async () => {
    const visit = await site.visit(fragment, screen);
    await work(visit, visit.page);
    await visit.close();
  });
}

function assertNear(got, wanted) {
  assert.ok(got.every((value, i) => Math.abs(value - wanted[i]) <= 6), `${got} is not ${wanted}`);
}

async function download(visit, key) {
  const coming = visit.page.waitForEvent('download');
  await visit.page.keyboard.press(key);
  return readFileSync(await (await coming).path());
}

test('the download is under 2 MB compressed', () => {
  const folder = process.env.LINELOCK_SITE;
  const sizes = readdirSync(folder).map((name) => gzipSync(readFileSync(join(folder, name))).length);
  assert.ok(sizes.reduce((a, b) => a + b) < 2e6);
});

visiting('a lesson is real text, turns its pages, and rests while paused', '#lesson=1', async (visit, page) => {
  const { title } = await visit.until(() => true);
  assert.equal(title, 'Anatomy of a line');
  const heading = await page.locator('#lesson h2').textContent();
  await page.getByRole('button', { name: 'Next' }).press('Enter');
  await page.waitForURL(/#lesson=1&page=2$/);
  assert.notEqual(await page.locator('#lesson h2').textContent(), heading);
  const { pictures, seconds } = await visit.until(() => true);
  await page.waitForTimeout(500);
  assert.equal((await visit.until(() => true)).pictures, pictures);

  await page.keyboard.press('r');
  await visit.until((seen) => seen.seconds > seconds + 0.039);
  await page.keyboard.press('R');
  await visit.until((seen) => seen.seconds === seconds);
});

visiting('every lesson, exercise, chip and view opens', '', async (visit, page) => {
  const names = linelock('view', '--lessons').concat(linelock('view', '--exercises')).trim().split('\n');
  for (const name of names.map((line) => line.replace(/^ *\d+ +/, ''))) {
    await page.keyboard.press('m');
    await page.getByRole('button', { name, exact: true }).press('Enter');
    await visit.until((seen) => seen.title === name && !seen.menu);
  }
  const chips = (await page.locator('#chip option').allTextContents()).slice(1);
  assert.ok(chips.length >= 8);
  for (const [index, chip] of chips.entries()) {
    await page.selectOption('#chip', chip);
    await visit.until((seen) => seen.chip === chip && !seen.flags.exercise);
    await page.keyboard.press(`${index % 7 + 1}`);
    await visit.until((seen) => seen.controls[index % 7].on);
  }
});

visiting('an exercise is solved by mouse and keys, and its link holds the work', '#exercise=1', async (visit, page) => {
  await visit.click('Hint');
  await visit.shows('#lesson .hint', 'outside in');
  for (const [register, bit] of [[/^03h/, 'Bit 3'], [/^02h/, 'Bit 0']]) {
    await visit.click(register);
    await visit.click(bit);
  }
  await visit.click(/^00h/);
  await visit.click('Type a value');
  await page.locator('#value').fill('02');
  await page.keyboard.press('Enter');
  await visit.shows('#lesson', 'Solved');
  await page.waitForURL(/edit=03=09\+02=00\+00=02/);
  await page.reload();
  await visit.shows('#lesson', 'Solved');
});

visiting('a tablet is sharp, turns, and works by touch', '#exercise=swapped', async (visit, page) => {
  const isSharp = () => page.waitForFunction(() => {
    const canvas = document.querySelector('canvas');
    return Math.abs(canvas.width - 2 * canvas.clientWidth) <= 1;
  });
  await isSharp();
  await visit.tap('Registers');
  await visit.tap(/^0Bh/);
  await visit.tap('Bit 7');
  await visit.shows('#lesson', 'Solved');

  const [x, y] = await visit.middleOf(/^0Bh/);
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints });
  await touch('touchStart', { x, y });
  await touch('touchMove', { x, y: y - 100 });
  await touch('touchEnd');
  await visit.until((seen) => !seen.controls.some(({ label }) => label.startsWith('00h')));
  await page.setViewportSize({ width: 1100, height: 760 });
  await isSharp();
}, SCREENS.tablet);

visiting('a link gives the chip, its writes and the view', '#chip=tvp5150a&writes=03=09+0B=80&show=picture', async (visit, page) => {
  await visit.until((seen) => seen.chip === 'tvp5150a' && seen.seconds > 0.3);
  const [red, , blue] = await visit.pixel(0.36, 0.5); // yellow, with its hue turned right round
  assert.ok(blue > 240 && red < 170, `red ${red}, blue ${blue}`);
  await page.keyboard.press(' ');
  await page.waitForURL(/writes=03=09\+0B=80&at=frame=\d+/);
  await page.getByRole('button', { name: 'Copy link' }).click();
  await visit.shows('#copy', 'Copied');
  const { seconds } = await visit.until(() => true);
  await page.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await page.reload();
  await visit.until((seen) => seen.seconds === seconds && !seen.playing);
});

visiting('a screenshot and a vector are downloads', '#chip=tvp5150am1&edit=09=A0', async (visit) => {
  assert.equal((await download(visit, 's')).toString('latin1', 1, 4), 'PNG');
  writeFileSync('saved.json', await download(visit, 'v'));
  assert.match(linelock('run', 'saved.json', '--log'), /write 09=A0/);
});

visiting('a dropped capture gets its verdict beside the raster', '', async (visit, page) => {
  linelock('run', '-s', 'ntsc', '-f', '3', '-o', 'good.656');
  await visit.drop(resolve('good.656'));
  await visit.shows('#verdict', 'No fault');
  assert.equal((await page.locator('#report div').allTextContents()).join('\n'), linelock('inspect', 'good.656').trimEnd());
  await visit.until((seen) => seen.title === 'good.656' && seen.rows === 480);

  linelock('run', '-f', '3', '--fault', 'code-error,amount=2', '-o', 'bad.hex');
  await visit.drop(resolve('bad.hex'));
  await visit.shows('#verdict', 'has faults');
  await page.locator('#options').fill('--no-such-flag');
  await page.keyboard.press('Enter');
  await visit.shows('#report', 'no-such-flag');
});

visiting('a pasted table is explained and shown, and has a link', '', async (visit, page) => {
  await visit.paste(TABLE);
  await visit.shows('#report', /write 0A=00 +Colour saturation/);
  await page.waitForURL(/table=/);
  await page.reload();
  await visit.shows('#verdict', 'Replayed');
  await visit.until((seen) => seen.seconds > 0.3);
  assertNear(await visit.pixel(0.25, 0.5), [170, 170, 170]); // yellow's luma is 162
});

visiting('a dropped picture becomes the signal', '#chip=tvp5150am1', async (visit, page) => {
  const png = await page.evaluate(() => {
    const context = Object.assign(document.createElement('canvas'), { width: 64, height: 48 }).getContext('2d');
    context.fillStyle = 'rgb(200 120 40)';
    context.fillRect(0, 0, 64, 48);
    return context.canvas.toDataURL().split(',')[1];
  });
  writeFileSync('orange.png', Buffer.from(png, 'base64'));
  await visit.until((seen) => seen.seconds > 0.3);
  await visit.drop(resolve('orange.png'));
  const { seconds } = await visit.until((seen) => seen.flags.show === 'picture');
  await visit.until((seen) => seen.seconds > seconds + 0.2);
  assertNear(await visit.pixel(0.5, 0.5), [200, 120, 40]);
});

visiting('teletext, a sigrok session and a large capture are read', '', async (visit, page) => {
  linelock('run', '--vbi', 'teletext-b=Hello', '-f', '2', '-o', 'page.t42', '-o', 'short.656');
  await visit.drop(resolve('page.t42'));
  await visit.until((seen) => seen.flags.show === 'vbi');

  execFileSync('sigrok-cli', ['-I', 'binary:numchannels=8:samplerate=27000000', '-i', 'short.656', '-o', 'session.sr']);
  await visit.drop(resolve('session.sr'));
  await visit.shows('#report', '625 lines at 50 Hz');
  await visit.until((seen) => seen.title === 'session.sr');

  linelock('run', '-p', 'stamp', '-f', '32', '-o', 'large.656');
  await visit.drop(resolve('large.656'));
  await visit.shows('#report', 'large.656: 34560000 bytes');
  assert.equal(await page.locator('#verdict').textContent(), 'No fault was found');
});

visiting('bad links and files give a message, stay text, and spoil nothing', '#output=x.656', async (visit, page) => {
  const markup = '<b id="made">bold</b>';
  await visit.shows('#problem', '"output" is not one of the keys');
  await page.goto(`${visit.home}index.html#chip=${encodeURIComponent(markup)}`);
  await visit.shows('#problem', markup);
  await page.goto(`${visit.home}index.html#at=frame=999999`);
  await page.locator('#waiting').waitFor();

  writeFileSync('lesson.json', JSON.stringify({ chip: 'tvp5150am1', steps: [{ lesson: markup, text: markup }] }));
  await visit.drop(resolve('lesson.json'));
  await visit.shows('#lesson h2', markup);
  for (const [name, bytes, selector, text] of [
    ['broken.png', 'no picture', '#problem', 'cannot read this picture'],
    ['broken.y4m', 'YUV4MPEG2 W0', '#problem', 'broken.y4m'],
    ['broken.json', '{ "chip": ', '#report', 'broken.json:1'],
    ['empty.656', '', '#report', 'empty'],
  ]) {
    writeFileSync(name, bytes);
    await visit.drop(resolve(name));
    await visit.shows(selector, text);
  }
  assert.equal(await page.locator('#made').count(), 0);
  await page.goto(`${visit.home}index.html#lesson=2`);
  await visit.until((seen) => seen.flags.lesson === '2');
});
