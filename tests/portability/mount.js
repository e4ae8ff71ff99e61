// Gives hash-vectors, under Node, the present folder's vectors: as `vectors`, and where the program
// looks for its own.
/* global FS, Module, NODEFS */
Module.preRun = () => {
  FS.mkdirTree('/program/share/linelock/vectors');
  FS.mount(NODEFS, { root: 'vectors' }, '/program/share/linelock/vectors');
  FS.writeFile('/program/linelock', '');
  FS.symlink('/program/linelock', '/proc/self/exe');
  FS.chdir('/program/share/linelock');
};
