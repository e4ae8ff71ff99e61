// Runs one command, and sends back its status, its lines and the vector that it saved, if any.
import { startProgram, writtenFiles } from './runtime.js';

const LINES_MAX = 5000;

self.onmessage = async ({ data: { module, files, words, saved } }) => {
  const lines = [];
  let count = 0;
  let status = 0;
  const print = (line) => ++count <= LINES_MAX && lines.push(line);
  const quit = (code, reason) => {
    status = code;
    throw reason;
  };
  try {
    const program = await startProgram(module, files, { print, printErr: print, quit });
    program.callMain(words);
    if (count > LINES_MAX) {
      lines.push(`(${count - LINES_MAX} more lines are not shown.)`);
    }
    const vector = writtenFiles(program).includes(saved) ? program.FS.readFile(saved) : null;
    self.postMessage({ status, lines, vector });
  } catch (error) {
    self.postMessage({ status: 2, lines: [...lines, `The program stopped: ${error.message ?? error}`] });
  }
};
