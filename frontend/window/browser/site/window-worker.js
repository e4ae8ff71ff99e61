// Runs one viewer, off the page's thread. See shell.h for the calls.
import { Glyphs } from './glyphs.js';
import { addFile, startProgram, writtenFiles } from './runtime.js';

// The page answers each picture once it has shown it. A hidden page does not, and so the work stops.
const PICTURES_AHEAD = 2;

let program;
let handle;
let size;
let timer;
let picturesAhead = 0;
let lastTime = 0;
let isPlaying = false;
let hasActed = false; // since the last picture, whose controls may then be out of date
const downloaded = new Set();

function call(name, result, ...values) {
  const types = values.map((value) => (typeof value === 'string' ? 'string' : 'number'));
  return program.ccall(`browser_${name}`, result, types, values);
}

function sendDownloads() {
  for (const name of writtenFiles(program).filter((each) => !downloaded.has(each))) {
    downloaded.add(name);
    self.postMessage({ type: 'download', file: new File([program.FS.readFile(name)], name) });
    program.FS.truncate(name, 0); // it stays, so that the next gets another name
  }
}

function step() {
  const now = performance.now();
  const { width, height, scale } = size;
  const seconds = isPlaying ? (now - lastTime) / 1000 : 0;
  const address = call('step', 'number', handle, seconds, width, height, scale);
  lastTime = now;
  hasActed = false;
  if (address) {
    const pixels = program.HEAPU8.slice(address, address + 4 * width * height).buffer;
    const state = JSON.parse(call('state', 'string', handle));
    state.memoryBytes = program.HEAPU8.length;
    isPlaying = state.playing;
    picturesAhead++;
    self.postMessage({ type: 'picture', pixels, width, height, state }, [pixels]);
    sendDownloads();
  }
}

let hasNews = true;

/** Steps when there is news or when more is due, and otherwise sets no timer at all. */
function schedule() {
  clearTimeout(timer);
  const idle = hasNews ? 0 : call('idle_seconds', 'number', handle);
  if (idle >= 0 && picturesAhead < PICTURES_AHEAD) {
    timer = setTimeout(guarded(() => {
      hasNews = false;
      step();
      schedule();
    }), Math.ceil(idle * 1000 - (performance.now() - lastTime)));
  }
}

const handlers = {
  async open(message) {
    const ignore = () => {};
    size = message.size;
    program = await startProgram(message.module, message.files,
      { glyphs: new Glyphs(), print: ignore, printErr: ignore });
    handle = call('open', 'number', JSON.stringify(message.words), message.isCapture);
    const failure = call('failure', 'string', handle);
    if (failure) {
      self.postMessage({ type: 'failed', message: failure });
      return;
    }
    self.postMessage({ type: 'opened', chips: JSON.parse(call('chips', 'string', handle)) });
    schedule();
  },
  shown() {
    picturesAhead--;
    schedule();
  },
  resize(message) {
    size = message.size;
    handlers.event({ name: 'move', values: [-1, -1] });
  },
  film({ file }) {
    handlers.event({ name: 'open_file', values: [addFile(program, file)] });
  },
  event({ name, values }) {
    if (hasActed && (name === 'act' || (name === 'button' && values[0]))) {
      step();
    }
    call(name, null, handle, ...values);
    hasActed ||= name !== 'move';
    if (!hasNews || name !== 'move') {
      hasNews = true;
      schedule();
    }
  },
};

function guarded(work) {
  return async (...values) => {
    try {
      await work(...values);
    } catch (error) {
      self.postMessage({ type: 'failed', message: `The emulator stopped: ${error.message ?? error}` });
    }
  };
}

self.onmessage = guarded(({ data }) => handlers[data.type](data));
