// The address's fragment: KEY=VALUE&..., where most keys are flags of `linelock view`. Only those
// below are taken, and none of them names a file to write.

// What is opened.
const BOARD = ['chip', 'address', 'writes', 'use', 'standard', 'picture', 'vbi', 'fault', 'noise-mv',
  'jitter-clocks'];
const SWITCHES = ['encoded', 's-video', 'monochrome', 'no-signal', 'quick-start'];
const TOOL = ['table', 'options'];
// Where in it. The viewer keeps these up to date.
const PLACE = ['lesson', 'exercise', 'page', 'edit', 'at', 'show', 'on', 'channel', 'point', 'label'];

/** Gives [key, value] pairs in their order. Throws if the link has an unknown key. */
export function readLink(fragment) {
  const pairs = [...new URLSearchParams(fragment.replace(/^#/, ''))];
  const known = [...PLACE, ...BOARD, ...SWITCHES, ...TOOL];
  const [unknown] = pairs.find(([key]) => !known.includes(key)) ?? [];
  if (unknown !== undefined) {
    throw new Error(`"${unknown.slice(0, 40)}" is not one of the keys: ${known.join(', ')}`);
  }
  return pairs;
}

export function writeLink(pairs) {
  const readable = (value) => encodeURIComponent(value)
    .replace(/%(3D|2C|3A|40)/g, decodeURIComponent).replaceAll('%20', '+')
    .replace(/[()]/g, (bracket) => `%${bracket.charCodeAt(0).toString(16)}`); // forums cut links there
  return pairs.map(([key, value]) => (SWITCHES.includes(key) ? key : `${key}=${readable(value)}`)).join('&');
}

export const valueOf = (pairs, name) => pairs.find(([key]) => key === name)?.[1];
export const placeOf = (pairs) => pairs.filter(([key]) => PLACE.includes(key));
export const originOf = (pairs) => pairs.filter(([key]) => !PLACE.includes(key));

export function flagsOf(pairs) {
  return pairs.filter(([key]) => !TOOL.includes(key)).map(([key, value]) => (
    SWITCHES.includes(key) ? `--${key}` : `--${key === 'writes' ? 'write' : key}=${value}`));
}
