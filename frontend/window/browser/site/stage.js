// The canvas, and the worker that draws on it. Whatever is opened gets a new worker, which takes over
// only once it has opened. So nothing that fails or takes too long can spoil what is on show.

const PIXELS_MAX = 3840 * 2400; // beyond this, the browser stretches the picture

/** How much larger than usual things should be: a large window is likely to be read from afar. */
export function zoom() {
  const room = Math.min(innerWidth / 1400, innerHeight / 840);
  return Math.max(1, Math.floor(room * 8) / 8);
}

export class Stage {
  #module;
  #canvas;
  #listeners;
  #worker = null;
  #opening = null;
  #size = { width: 1280, height: 800, scale: 1 };

  /** `listeners` has onPicture(state), onDownload(file), onFailure(message) and onWaiting(bool). */
  constructor(module, canvas, listeners) {
    this.#module = module;
    this.#canvas = canvas;
    this.#listeners = listeners;
    this.#measure();
    const observer = new ResizeObserver(([entry]) => this.#measure(entry.devicePixelContentBoxSize?.[0]));
    try {
      observer.observe(canvas, { box: 'device-pixel-content-box' });
    } catch {
      observer.observe(canvas); // Safari has no such box
    }
  }

  /** The canvas's pixels to a CSS pixel. */
  get density() {
    return this.#size.width / Math.max(1, this.#canvas.clientWidth);
  }

  get isOpen() {
    return this.#worker !== null;
  }

  #measure(exact) {
    const box = this.#canvas.getBoundingClientRect();
    const rough = [box.width * devicePixelRatio, box.height * devicePixelRatio];
    // Under device emulation, the exact size is in the pixels of the real screen.
    const fits = exact && Math.abs(exact.inlineSize - rough[0]) < 2;
    const [width, height] = fits ? [exact.inlineSize, exact.blockSize] : rough;
    const share = Math.min(1, Math.sqrt(PIXELS_MAX / (width * height)));
    this.#size = {
      width: Math.max(200, Math.round(width * share)),
      height: Math.max(140, Math.round(height * share)),
      scale: devicePixelRatio * share * zoom(),
    };
    document.documentElement.style.setProperty('--zoom', zoom());
    this.#worker?.postMessage({ type: 'resize', size: this.#size });
  }

  /** Gives the chips' names once it is open, or null if a later call came first. */
  open({ words, files = [], isCapture = false }) {
    this.#opening?.cancel();
    const worker = new Worker(new URL('window-worker.js', import.meta.url), { type: 'module' });
    this.#listeners.onWaiting(true);
    return new Promise((resolve, reject) => {
      const settle = () => {
        this.#opening = null;
        this.#listeners.onWaiting(false);
      };
      const fail = (message) => {
        worker.terminate();
        if (worker === this.#worker) {
          this.#worker = null;
          this.#listeners.onFailure(message);
        } else if (worker === this.#opening?.worker) {
          settle();
          reject(new Error(message));
        }
      };
      const handlers = {
        opened: ({ chips }) => {
          settle();
          this.#worker?.terminate();
          this.#worker = worker;
          worker.postMessage({ type: 'resize', size: this.#size });
          resolve(chips);
        },
        failed: ({ message }) => fail(message),
        picture: (message) => this.#show(worker, message),
        download: ({ file }) => this.#listeners.onDownload(file),
      };
      const cancel = () => {
        worker.terminate();
        resolve(null);
      };
      this.#opening = { worker, cancel };
      worker.onmessage = ({ data }) => {
        if (worker === this.#worker || worker === this.#opening?.worker) {
          handlers[data.type](data);
        }
      };
      worker.onerror = (event) => fail(event.message ?? 'This browser cannot run the emulator.');
      worker.postMessage({ type: 'open', module: this.#module, files, words, isCapture, size: this.#size });
    });
  }

  #show(worker, { pixels, width, height, state }) {
    const canvas = this.#canvas;
    if (canvas.width !== width || canvas.height !== height) {
      canvas.width = width;
      canvas.height = height;
    }
    canvas.getContext('2d', { alpha: false })
      .putImageData(new ImageData(new Uint8ClampedArray(pixels), width, height), 0, 0);
    this.#listeners.onPicture(state);
    requestAnimationFrame(() => worker.postMessage({ type: 'shown' }));
  }

  /** Calls browser_NAME of shell.h. */
  send(name, ...values) {
    this.#worker?.postMessage({ type: 'event', name, values });
  }

  /** Makes a Y4M file the chip's signal. */
  playFilm(file) {
    this.#worker?.postMessage({ type: 'film', file });
  }
}
