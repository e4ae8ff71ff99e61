// The panel beside the window, which runs `inspect`, `replay` or `test` in a worker of its own.

const SAVED = 'replayed-run.json';

// For each exit status.
const VERDICTS = {
  inspect: ['No fault was found', 'This capture has faults', 'It could not be read'],
  replay: ['Replayed', 'The chip answers otherwise than the log', 'It could not be replayed'],
  test: ['Its checks pass', 'A check fails', 'It could not be run'],
};

/** Splits at spaces, except within quotes. */
export function splitFlags(text) {
  return (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export class ToolPanel {
  #module;
  #cancel = () => {};
  #panel = document.getElementById('tool');
  #table = document.getElementById('table');
  #command = document.getElementById('command');
  #options = document.getElementById('options');
  #verdict = document.getElementById('verdict');
  #report = document.getElementById('report');
  #file = null;

  /** `onRun` gets a job, { command, options } with `file` or `table`, whenever the user asks for one. */
  constructor(module, onRun) {
    this.#module = module;
    this.#panel.querySelector('form').addEventListener('submit', (event) => {
      event.preventDefault();
      onRun(this.job);
    });
    this.#command.addEventListener('change', () => onRun(this.job));
    this.#table.addEventListener('paste', () => setTimeout(() => onRun(this.job)));
    document.getElementById('close').addEventListener('click', () => this.close());
  }

  /** What the panel holds, or null if it is closed. */
  get job() {
    const subject = this.#file ? { file: this.#file } : { table: this.#table.value };
    return this.#panel.hidden ? null : { command: this.#command.value, options: this.#options.value, ...subject };
  }

  close() {
    this.#cancel();
    this.#panel.hidden = true;
  }

  show({ command, options = '', file = null, table = '' }) {
    this.#cancel();
    this.#panel.hidden = false;
    this.#file = file;
    this.#table.hidden = file !== null;
    this.#table.value = table;
    this.#command.value = command;
    this.#options.value = options;
    document.getElementById('subject').textContent = file?.name ?? 'Pasted text';
    this.#tell('', '', []);
  }

  invite() {
    if (!this.job || this.#file) {
      this.show({ command: 'replay' });
    }
    this.#table.select();
  }

  #tell(verdict, className, lines) {
    Object.assign(this.#verdict, { textContent: verdict, className });
    this.#report.replaceChildren(...lines.map((textContent) => (
      Object.assign(document.createElement('div'), { textContent }))));
    this.#report.scrollTop = 0;
  }

  /** Gives { status, vector }, where `vector` repeats a replay; or null if a later job came first. */
  run(command, file, flags) {
    const worker = new Worker(new URL('tool-worker.js', import.meta.url), { type: 'module' });
    const saving = command === 'replay' ? ['--save-vector', SAVED] : [];
    this.#tell('Working…', '', []);
    return new Promise((resolve) => {
      const finish = (result) => {
        worker.terminate();
        resolve(result);
      };
      const report = ({ status, lines, vector }) => {
        const verdict = flags.includes('--help') ? 'Help' : VERDICTS[command][Math.min(status, 2)];
        this.#tell(verdict, status ? 'bad' : 'good', lines.filter((line) => !line.includes(SAVED) && line !== 'Files'));
        finish({ status, vector: vector && new File([vector], SAVED) });
      };
      this.#cancel = () => finish(null);
      worker.onmessage = ({ data }) => report(data);
      worker.onerror = ({ message }) => report({ status: 2, lines: [`The program stopped: ${message}`] });
      worker.postMessage({
        module: this.#module, files: [file], saved: SAVED, words: [command, ...flags, ...saving, '--', file.name],
      });
    });
  }
}
