// What the C code takes from JavaScript. Emscripten builds this into linelock.js.
/* global Module, mergeInto, LibraryManager */
mergeInto(LibraryManager.library, {
  // See typeface.c, and site/glyphs.js.
  browser_measure_glyph: function (family, pixels, character, metrics) {
    Module.HEAP32.set(Module.glyphs.measure(family, pixels, character), metrics >> 2);
  },
  browser_copy_glyph: function (coverage) {
    Module.HEAPU8.set(Module.glyphs.coverage(), coverage);
  },

  // A page has no other programs, and no shared libraries.
  posix_spawnp: function () {
    const ENOENT = 44;
    return ENOENT;
  },
  dladdr: function () {
    return 0;
  },
});
