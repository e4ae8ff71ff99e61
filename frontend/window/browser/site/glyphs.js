// Draws characters in the browser's fonts, for typeface.c.

const SANS = '"DejaVu Sans", system-ui, sans-serif';
const MONO = '"DejaVu Sans Mono", ui-monospace, Menlo, Consolas, monospace';
// The weight and the fonts of each `family` of typeface.h.
const FAMILIES = [['normal', SANS], ['bold', SANS], ['normal', MONO], ['bold', MONO]];

export class Glyphs {
  #context = new OffscreenCanvas(256, 256).getContext('2d', { willReadFrequently: true });
  #width = 1;
  #height = 1;

  /** Draws one, and gives its left, top, width, height and advance, as typeface.h has them. */
  measure(family, pixels, character) {
    const context = this.#context;
    const [weight, fonts] = FAMILIES[family];
    const text = String.fromCodePoint(character);
    context.font = `${weight} ${pixels}px ${fonts}`;
    const ink = context.measureText(text);
    const left = Math.ceil(ink.actualBoundingBoxLeft) + 1;
    const ascent = Math.ceil(ink.actualBoundingBoxAscent) + 1;
    const middle = Math.round(context.measureText('H').actualBoundingBoxAscent / 2);
    this.#width = Math.max(1, left + Math.ceil(ink.actualBoundingBoxRight) + 1);
    this.#height = Math.max(1, ascent + Math.ceil(ink.actualBoundingBoxDescent) + 1);
    context.clearRect(0, 0, this.#width, this.#height);
    context.fillStyle = 'white';
    context.fillText(text, left, ascent);
    return [-left, middle - ascent, this.#width, this.#height, Math.round(ink.width)];
  }

  /** A byte for each pixel of the last one. */
  coverage() {
    const { data } = this.#context.getImageData(0, 0, this.#width, this.#height);
    return data.filter((_, index) => index % 4 === 3);
  }
}
