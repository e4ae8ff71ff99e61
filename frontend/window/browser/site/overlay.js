// Real text and real buttons over the canvas, for screen readers, keyboards and copying. Text from
// files and links only ever goes into text nodes.

const MARKS = { met: ['✓', 'Done:'], unmet: ['✗', 'Not yet:'], hint: ['?', 'Hint:'] };

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** What stands between backquotes is code. */
function withCode(text) {
  return text.split('`').map((part, index) => (index % 2 ? element('code', {}, part) : part));
}

function paragraphElements({ kind, text }) {
  if (kind === 'title') {
    return [element('h2', {}, ...withCode(text))];
  }
  const made = text.split('\n\n').map((part) => element('p', { className: kind }, ...withCode(part)));
  if (MARKS[kind]) {
    const [mark, ariaLabel] = MARKS[kind];
    made[0].prepend(element('span', { className: 'mark', role: 'img', ariaLabel }, mark));
  }
  return made;
}

export class Overlay {
  #stage;
  #lesson = document.getElementById('lesson');
  #controls = document.getElementById('controls');
  #value = document.getElementById('value');
  #spoken = document.getElementById('spoken');
  #last = {};

  constructor(stage) {
    this.#stage = stage;
    this.#listenToValue();
  }

  /** A field of its own brings up a tablet's keyboard. */
  #listenToValue() {
    this.#value.addEventListener('keydown', ({ key }) => {
      if (key === 'Enter') {
        [...this.#value.value].forEach((digit) => this.#stage.send('key', digit));
      }
      if (key === 'Enter' || key === 'Escape') {
        this.#stage.send('key', key);
      }
    });
  }

  #hasChanged(name, value) {
    const text = JSON.stringify(value);
    const hasChanged = text !== this.#last[name];
    this.#last[name] = text;
    return hasChanged;
  }

  #place(target, box) {
    const [left, top, width, height] = box.map((pixels) => `${pixels / this.#stage.density}px`);
    Object.assign(target.style, { left, top, width, height });
  }

  #showLesson({ paragraphs, textBox, scale, menu }) {
    const lesson = this.#lesson;
    lesson.hidden = paragraphs.length === 0 || menu;
    if (this.#hasChanged('place', [textBox, scale, this.#stage.density])) {
      this.#place(lesson, textBox);
      lesson.style.setProperty('--scale', scale / this.#stage.density);
    }
    if (this.#hasChanged('paragraphs', paragraphs)) {
      lesson.replaceChildren(...paragraphs.flatMap(paragraphElements));
      lesson.scrollTop = ['hint', 'solved'].includes(paragraphs.at(-1)?.kind) ? lesson.scrollHeight : 0;
    }
  }

  /** A control keeps its button from one picture to the next, so that it keeps the focus. */
  #showControls(controls) {
    const old = new Map([...this.#controls.children].map((button) => [button.name, button]));
    const buttons = controls.map(({ label, act, argument, on, box }) => {
      const name = `${act} ${argument}`;
      const button = old.get(name) ??
        element('button', { name, onclick: () => this.#stage.send('act', act, argument) });
      old.delete(name);
      button.textContent = label.trim();
      button.ariaCurrent = on ? 'true' : null;
      this.#place(button, box);
      return button;
    });
    const kept = new Set(buttons);
    [...this.#controls.children].filter((button) => !kept.has(button)).forEach((button) => button.remove());
    buttons.forEach((button, index) => {
      if (this.#controls.children[index] !== button) {
        this.#controls.insertBefore(button, this.#controls.children[index] ?? null);
      }
    });
  }

  #showValue({ editing, controls }) {
    const control = editing && controls.find(({ label }) => label === 'Type a value');
    const wasHidden = this.#value.hidden;
    this.#value.hidden = !control;
    if (control && wasHidden) {
      this.#place(this.#value, control.box);
      this.#value.value = '';
      this.#value.focus();
    } else if (!control && !wasHidden) {
      this.#value.blur();
    }
  }

  show(state) {
    this.#showLesson(state);
    if (this.#hasChanged('controls', [state.controls, this.#stage.density])) {
      this.#showControls(state.controls);
    }
    this.#showValue(state);
    const spoken = state.notice || (state.playing ? '' : state.status.replaceAll('`', ''));
    if (this.#hasChanged('spoken', spoken)) {
      this.#spoken.textContent = spoken;
    }
  }
}
