// Keys, the mouse and fingers.

const TAP_PIXELS = 8;
const PIXELS_A_NOTCH = 100;
const ZOOM_A_NOTCH = 1.35; // as viewer_wheel() has it
const NAMED_KEYS = ['ArrowLeft', 'ArrowRight', 'ArrowUp', 'ArrowDown', 'PageUp', 'PageDown', 'Home',
  'Enter', 'Backspace', 'Escape'];

/** Tab and the browser's shortcuts stay the browser's, and so do the keys of a field or a button. */
function listenToKeys(stage) {
  addEventListener('keydown', (event) => {
    const { key, target } = event;
    const isShortcut = event.metaKey || (event.ctrlKey !== event.altKey); // both make AltGr
    const isTheirs = target.closest('input, textarea, select, aside') ||
      (target.closest('button, a') && (key === 'Enter' || key === ' '));
    if (!isShortcut && !isTheirs && (key.length === 1 || NAMED_KEYS.includes(key))) {
      event.preventDefault();
      stage.send('key', key);
    }
  });
}

/** A tap is a click. One finger pans or scrolls, and two zoom. */
class Fingers {
  #stage;
  #places = new Map();
  #start = null; // of what may still be a tap

  constructor(stage) {
    this.#stage = stage;
  }

  #spread() {
    const [a, b = a] = this.#places.values();
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, distance: Math.hypot(a.x - b.x, a.y - b.y) };
  }

  down(id, place) {
    this.#places.set(id, place);
    this.#start = this.#places.size === 1 ? place : null;
    const { x, y } = this.#spread();
    this.#stage.send('move', x, y);
  }

  move(id, place) {
    const reach = TAP_PIXELS * this.#stage.density;
    const start = this.#start;
    if (!this.#places.has(id) || (start && Math.hypot(place.x - start.x, place.y - start.y) < reach)) {
      return;
    }
    const before = this.#spread();
    this.#places.set(id, place);
    this.#start = null;
    const after = this.#spread();
    this.#stage.send('swipe', after.x - before.x, after.y - before.y);
    if (before.distance > 0 && after.distance > 0) {
      this.#stage.send('wheel', Math.log(after.distance / before.distance) / Math.log(ZOOM_A_NOTCH));
    }
  }

  up(id, isCancelled) {
    if (this.#places.delete(id) && this.#start && !isCancelled) {
      this.#stage.send('button', 1);
      this.#stage.send('button', 0);
    }
    this.#start = null;
  }
}

export function listenToInput(stage, canvas) {
  const fingers = new Fingers(stage);
  const placeOf = (event) => ({ x: event.offsetX * stage.density, y: event.offsetY * stage.density });
  const moveTo = ({ x, y }) => stage.send('move', x, y);
  const on = (type, touch, mouse) => canvas.addEventListener(type, (event) => {
    (event.pointerType === 'touch' ? touch : mouse)(event);
  });
  on('pointerdown', (event) => fingers.down(event.pointerId, placeOf(event)), (event) => {
    if (event.button === 0) {
      canvas.setPointerCapture(event.pointerId);
      moveTo(placeOf(event));
      stage.send('button', 1);
    }
  });
  on('pointermove', (event) => fingers.move(event.pointerId, placeOf(event)), (event) => moveTo(placeOf(event)));
  on('pointerup', (event) => fingers.up(event.pointerId, false), () => stage.send('button', 0));
  on('pointercancel', (event) => fingers.up(event.pointerId, true), () => stage.send('button', 0));
  on('pointerleave', () => {}, () => moveTo({ x: -1, y: -1 }));
  canvas.addEventListener('wheel', (event) => {
    // A touchpad's pinch comes as small steps with Ctrl.
    const pixels = event.deltaY * (event.deltaMode ? 33 : 1) * (event.ctrlKey && Math.abs(event.deltaY) < 50 ? 4 : 1);
    event.preventDefault();
    stage.send('wheel', -pixels / PIXELS_A_NOTCH);
  }, { passive: false });
  listenToKeys(stage);
}
