// The built site in headless Chromium, served from a sub-path on loopback. LINELOCK_SITE is its
// folder, and LINELOCK_NODE_TOOLS the one where package.json has been installed.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { basename, extname, join } from 'node:path';

const { chromium } = createRequire(join(process.env.LINELOCK_NODE_TOOLS, 'package.json'))('playwright-core');

const PREFIX = '/class/video/';
// As on a plain server, .wasm has no type of its own.
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
const FLAGS = ['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking',
  '--disable-component-update', '--disable-sync'];

export const SCREENS = {
  laptop: { viewport: { width: 1366, height: 680 } },
  dense: { viewport: { width: 1440, height: 800 }, deviceScaleFactor: 2 },
  projector: { viewport: { width: 1920, height: 1080 } },
  tablet: { viewport: { width: 820, height: 1100 }, deviceScaleFactor: 2, hasTouch: true },
};

export function linelock(...words) {
  return execFileSync(process.env.LINELOCK, words, { encoding: 'utf8', stdio: 'pipe' });
}

async function serve(request, response) {
  const name = request.url.slice(PREFIX.length) || 'index.html';
  const body = request.url.startsWith(PREFIX) && name === basename(name) &&
    await readFile(join(process.env.LINELOCK_SITE, name)).catch(() => null);
  response.writeHead(body ? 200 : 404, { 'Content-Type': TYPES[extname(name)] ?? 'application/octet-stream' });
  response.end(body || '');
}

/** A tab. `seen` in the page has the last picture's state, and how many pictures have come. */
class Visit {
  problems = [];

  constructor(page, home) {
    this.page = page;
    this.home = home;
    page.on('pageerror', (error) => this.problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && this.problems.push(message.text()));
    page.context().on('request', (request) => {
      if (request.method() !== 'GET' || !request.url().replace(/^blob:/, '').startsWith(new URL(home).origin)) {
        this.problems.push(`a request for ${request.url()}`);
      }
    });
  }

  /** Waits until a function of the state holds, in the page. */
  async until(holds, argument) {
    const deadline = Date.now() + 60_000;
    for (;;) {
      const seen = await this.page.evaluate(() => globalThis.seen);
      if (seen && holds(seen, argument)) {
        return seen;
      }
      assert.ok(Date.now() < deadline, `never true: ${holds}, with ${JSON.stringify({ ...seen, controls: [] })}`);
      await this.page.waitForTimeout(40);
    }
  }

  /** Where a control is drawn. */
  async middleOf(name) {
    const control = this.page.locator('#controls').getByRole('button', { name, exact: typeof name === 'string' });
    const { x, y, width, height } = await control.boundingBox();
    return [x + width / 2, y + height / 2];
  }

  async click(name) {
    await this.page.mouse.click(...await this.middleOf(name));
  }

  async tap(name) {
    await this.page.touchscreen.tap(...await this.middleOf(name));
  }

  /** Drags a file from the desktop onto the window. */
  async drop(path) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: [path], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop']) {
      await session.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
    }
  }

  async paste(text) {
    await this.page.evaluate((each) => navigator.clipboard.writeText(each), text);
    await this.page.keyboard.press('Control+V');
  }

  async shows(selector, text) {
    await this.page.locator(selector).filter({ hasText: text }).waitFor();
  }

  /** Red, green and blue, at fractions of the canvas. */
  pixel(across, down) {
    return this.page.evaluate(([x, y]) => {
      const canvas = document.querySelector('canvas');
      return [...canvas.getContext('2d').getImageData(x * canvas.width, y * canvas.height, 1, 1).data.slice(0, 3)];
    }, [across, down]);
  }

  async close() {
    await this.page.context().close();
    assert.deepEqual(this.problems, []);
  }
}

export async function startSite() {
  const server = createServer(serve);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const home = `http://127.0.0.1:${server.address().port}${PREFIX}`;
  const executablePath = process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  return {
    browser,
    async visit(fragment, screen = SCREENS.laptop) {
      const context = await browser.newContext({ ...screen, permissions: ['clipboard-read', 'clipboard-write'] });
      context.setDefaultTimeout(60_000);
      await context.addInitScript(() => addEventListener('linelock-picture', ({ detail }) => {
        const { pictures = 0, firstMs = performance.now() } = globalThis.seen ?? {};
        globalThis.seen = { ...detail, pictures: pictures + 1, firstMs, lastMs: performance.now() };
      }));
      const visit = new Visit(await context.newPage(), home);
      await visit.page.goto(`${home}index.html${fragment}`);
      await visit.until(() => true);
      return visit;
    },
    async stop() {
      await browser.close();
      server.close();
    },
  };
}
