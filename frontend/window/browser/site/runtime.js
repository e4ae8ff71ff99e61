// Inside a worker: an instance of the program. Its only files are the vectors that come with it, and
// those that the page gives it.
import createProgram from './linelock.js';

const BLOCK_BYTES = 1 << 20;
// A larger file is read where it lies. It then cannot be mapped into memory, as a .t42 file must.
const COPIED_BYTES_MAX = 32 << 20;

/** Each read of a Blob is slow however short it is, so this reads ahead. */
function readInBlocks(node) {
  const reader = new FileReaderSync();
  let start = 0;
  let block = new Uint8Array(0);
  const read = (stream, heap, offset, length, position) => {
    let done = 0;
    while (done < length && position + done < node.size) {
      const at = position + done;
      if (at < start || at >= start + block.length) {
        start = at;
        block = new Uint8Array(reader.readAsArrayBuffer(node.contents.slice(at, at + BLOCK_BYTES)));
      }
      const part = block.subarray(at - start, at - start + length - done);
      heap.set(part, offset + done);
      done += part.length;
    }
    return done;
  };
  node.stream_ops = { ...node.stream_ops, read };
}

/** Puts a file into the present folder. It replaces one of the same name. */
export function addFile({ FS }, file) {
  const folder = `/given/${FS.readdir('/given').length}`;
  FS.mkdir(folder);
  if (file.size <= COPIED_BYTES_MAX) {
    FS.writeFile(`${folder}/${file.name}`, new Uint8Array(new FileReaderSync().readAsArrayBuffer(file)));
  } else {
    FS.mount(FS.filesystems.WORKERFS, { files: [file] }, folder);
    readInBlocks(FS.lookupPath(`${folder}/${file.name}`).node);
  }
  if (FS.readdir('.').includes(file.name)) {
    FS.unlink(file.name);
  }
  FS.symlink(`${folder}/${file.name}`, file.name);
  return `${folder}/${file.name}`;
}

/** The names of the files that the program has written into the present folder. */
export function writtenFiles({ FS }) {
  return FS.readdir('.').filter((name) => !name.startsWith('.') && FS.isFile(FS.lstat(name).mode));
}

export async function startProgram(module, files, settings) {
  const program = await new Promise((resolve, reject) => {
    createProgram({
      ...settings,
      thisProgram: 'linelock',
      stdin: () => null,
      instantiateWasm(imports, receive) {
        WebAssembly.instantiate(module, imports).then(receive).catch(reject);
        return {};
      },
    }).then(resolve, reject);
  });
  // The program looks for its vectors beside itself.
  program.FS.writeFile('/program/linelock', '');
  program.FS.symlink('/program/linelock', '/proc/self/exe');
  // Emscripten copies a descriptor by opening its name again. For a file that is written without a
  // name, that leaves a hidden file behind, and takes away the permissions of the finished one.
  program.FS.ignorePermissions = true;
  program.FS.mkdir('/given');
  program.FS.mkdir('/files');
  program.FS.chdir('/files');
  files.forEach((file) => addFile(program, file));
  return program;
}
