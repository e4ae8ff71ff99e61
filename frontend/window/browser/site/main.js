// The page: what to open for a link, a file or pasted text, and the address that leads back to it.
import { listenToInput } from './input.js';
import { flagsOf, originOf, placeOf, readLink, valueOf, writeLink } from './link.js';
import { Overlay } from './overlay.js';
import { filmOf } from './picture.js';
import { Stage } from './stage.js';
import { splitFlags, ToolPanel } from './tools.js';

const LINKED_TABLE_MAX = 16000; // characters
const LOG_BYTES_MAX = 16 << 20;
const ADDRESS_DELAY_MS = 200;

const byId = (id) => document.getElementById(id);
const canvas = document.querySelector('canvas');
const chipMenu = byId('chip');

let stage;
let overlay;
let panel;
let state = null; // of the last picture; see state.c
let origin = []; // the link's pairs that say what is open; null if that is a file, which no link holds
let addressTimer;
let attempts = 0;

// ---- Messages and the address ----

function complain(message) {
  byId('problem').hidden = !message;
  byId('problem').querySelector('p').textContent = message;
}

/** Does what the user asked for, and shows why if it fails. */
async function attempt(work) {
  attempts++;
  complain('');
  try {
    await work();
  } catch (error) {
    complain(error.message);
  }
}

/** The fragment for what is on show, or null if it needs a file. */
function presentLink() {
  const isLesson = state.flags.lesson || state.flags.exercise;
  const needsFile = !isLesson && !origin;
  return needsFile ? null : writeLink([...(isLesson ? [] : origin), ...Object.entries(state.flags)]);
}

function addressOf(fragment) {
  return `${location.href.split('#')[0]}${fragment ? '#' : ''}${fragment ?? ''}`;
}

function onPicture(next) {
  const isMoved = JSON.stringify(next.flags) !== JSON.stringify(state?.flags);
  if (next.chip !== state?.chip) {
    chipMenu.value = next.chip ?? '';
  }
  if (next.failed && next.notice !== state?.notice) {
    complain(next.notice);
  }
  if (isMoved) {
    clearTimeout(addressTimer);
    addressTimer = setTimeout(() => history.replaceState(null, '', addressOf(presentLink())), ADDRESS_DELAY_MS);
  }
  state = next;
  document.title = `${state.title} - linelock`;
  canvas.style.cursor = state.clickable ? 'pointer' : '';
  overlay.show(state);
  dispatchEvent(new CustomEvent('linelock-picture', { detail: state }));
}

function onDownload(file) {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(file), download: file.name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function onWaiting(isWaiting) {
  Object.assign(byId('waiting'), { hidden: !isWaiting, textContent: 'Working…' });
}

async function copyLink() {
  const fragment = state && presentLink();
  if (fragment === null) {
    throw new Error('A link cannot hold a file or a long text. Save a vector instead, and send that.');
  }
  await (navigator.clipboard?.writeText(addressOf(fragment)) ?? Promise.reject()).catch(() => {
    throw new Error(`The browser does not let this page copy. The link is ${addressOf(fragment)}`);
  });
  byId('copy').textContent = 'Copied';
  setTimeout(() => { byId('copy').textContent = 'Copy link'; }, 1500);
}

// ---- Opening ----

/** False if something else was opened meanwhile. */
async function openWindow(request, pairs) {
  clearTimeout(addressTimer);
  const chips = await stage.open(request);
  if (chips) {
    clearTimeout(addressTimer);
    origin = pairs;
    state = null;
    chipMenu.append(...chips.slice(chipMenu.length - 1).map((name) => new Option(name)));
  }
  return chips !== null;
}

const chipPairs = () => (chipMenu.value ? [['chip', chipMenu.value]] : []);

/** `board` and `place` are a link's pairs. A flag of the user's own replaces the menu's chip. */
async function replay(job, file, board, place) {
  const flags = splitFlags(job.options);
  const namesChip = flags.some((flag) => /^(--chip|-c)/.test(flag));
  const pairs = board.filter(([key]) => !['table', 'options'].includes(key) && !(namesChip && key === 'chip'));
  const result = await panel.run('replay', file, [...flagsOf(pairs), ...flags]);
  if (result?.vector) {
    const words = [...flagsOf(place.length ? place : [['show', 'picture']]), '--', result.vector.name];
    const isLinked = !job.file && job.table.length <= LINKED_TABLE_MAX;
    const own = [...(job.options ? [['options', job.options]] : []), ['table', job.table]];
    await openWindow({ words, files: [result.vector] }, isLinked ? [...pairs, ...own] : null);
  }
  return result;
}

/** Shows a job's report beside its window. Gives its exit status, or undefined if it was replaced. */
async function runJob({ options = '', ...rest }, board = chipPairs(), place = []) {
  const job = { options, ...rest };
  const file = job.file ?? new File([job.table], 'pasted');
  panel.show(job);
  if (job.command === 'replay') {
    return (await replay(job, file, board, place))?.status;
  }
  const isCapture = job.command === 'inspect';
  const flags = splitFlags(job.options);
  const words = [...(isCapture ? flags : []), '--', file.name];
  // If the window cannot open it, the report says why.
  const opening = openWindow({ words, files: [file], isCapture }, null).catch(() => {});
  const result = await panel.run(job.command, file, flags);
  await opening;
  return result?.status;
}

async function openLink(fragment) {
  try {
    const pairs = readLink(fragment);
    const table = valueOf(pairs, 'table');
    if (table === undefined) {
      panel.close();
      await openWindow({ words: flagsOf(pairs) }, originOf(pairs));
    } else {
      await runJob({ command: 'replay', table, options: valueOf(pairs, 'options') }, originOf(pairs), placeOf(pairs));
    }
  } catch (error) {
    throw new Error(`This link cannot be followed: ${error.message}`, { cause: error });
  } finally {
    if (!stage.isOpen && byId('waiting').hidden) {
      await openWindow({ words: [] }, []);
    }
  }
}

async function openFile(given) {
  const file = new File([given], given.name.replaceAll('/', '_') || 'file', { type: given.type });
  const ending = file.name.split('.').at(-1).toLowerCase();
  if (ending === 'y4m' || /^image\/(?!x-)/.test(file.type)) {
    stage.playFilm(ending === 'y4m' ? file : await filmOf(file, state?.rows ?? 576));
    origin = null;
  } else if (/^(mp4|mkv|mov|avi|webm)$/.test(ending)) {
    throw new Error(`${file.name}: convert a film first, with: ffmpeg -i FILM film.y4m`);
  } else if (/^(t42|tti|scc)$/.test(ending)) {
    const standard = ending === 'scc' ? 'ntsc' : 'pal';
    panel.close();
    await openWindow({ words: flagsOf([...chipPairs(), ['standard', standard], ['vbi', file.name], ['show', 'vbi']]), files: [file] }, null);
  } else if (/^jsonc?$/.test(ending)) {
    await runJob({ command: 'test', file });
  } else {
    await openCaptureOrLog(file, /^(c|h|cpp|hpp|cc|ino|sh|py|v|sv|vhdl?|log)$/.test(ending));
  }
}

/** Captures and bus logs come in the same kinds of file. If neither reading works, the first explains. */
async function openCaptureOrLog(file, isLikelyLog) {
  const board = chipPairs();
  const own = attempts;
  const run = (command) => own === attempts && runJob({ command, file }, board);
  const isUnread = await run(isLikelyLog ? 'replay' : 'inspect') === 2;
  if (isUnread && !isLikelyLog && file.size <= LOG_BYTES_MAX && await run('replay') === 2) {
    await run('inspect');
  }
}

// ---- Starting ----

function listenForFiles() {
  const take = (files) => files.length > 0 && attempt(() => openFile(files[0]));
  byId('open').addEventListener('click', () => byId('file').click());
  byId('file').addEventListener('change', ({ target }) => {
    take([...target.files]);
    target.value = '';
  });
  addEventListener('dragover', (event) => {
    if (event.dataTransfer.types.includes('Files')) {
      event.preventDefault();
      document.body.classList.add('dropping');
    }
  });
  addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || document.body.classList.remove('dropping'));
  addEventListener('drop', (event) => {
    document.body.classList.remove('dropping');
    if (take(event.dataTransfer.files)) {
      event.preventDefault();
    }
  });
  addEventListener('paste', ({ target, clipboardData }) => {
    const table = clipboardData.getData('text/plain');
    if (!target.closest?.('input, textarea') && !take(clipboardData.files) && table.trim()) {
      attempt(() => runJob({ command: 'replay', table }));
    }
  });
}

function chooseChip() {
  chipMenu.blur();
  if (panel.job?.command === 'replay' && (panel.job.file || panel.job.table)) {
    return runJob(panel.job);
  }
  const fragment = writeLink([...chipPairs(), ['show', state?.flags.show ?? 'raster']]);
  history.pushState(null, '', addressOf(fragment));
  return openLink(fragment);
}

async function start() {
  const response = await fetch(new URL('linelock.wasm', import.meta.url));
  if (!response.ok) {
    throw new Error(`linelock.wasm could not be loaded: ${response.status} ${response.statusText}`);
  }
  // Not every server gives the media type that compileStreaming() insists on.
  const module = await WebAssembly.compileStreaming(
    new Response(response.body, { headers: { 'Content-Type': 'application/wasm' } }));
  stage = new Stage(module, canvas, { onPicture, onDownload, onWaiting, onFailure: complain });
  overlay = new Overlay(stage);
  panel = new ToolPanel(module, (job) => attempt(() => runJob(job)));
  listenToInput(stage, canvas);
  listenForFiles();
  byId('paste').addEventListener('click', () => panel.invite());
  byId('copy').addEventListener('click', () => attempt(copyLink));
  chipMenu.addEventListener('change', () => attempt(chooseChip));
  addEventListener('hashchange', () => attempt(() => openLink(location.hash)));
  onWaiting(false);
  await openLink(location.hash);
}

byId('problem').querySelector('button').addEventListener('click', () => complain(''));
attempt(start);
