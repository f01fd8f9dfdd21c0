// The worker runs the command check once. It gives it as much of WASI preview 1
// as it needs: arguments, a clock, two output streams and some files to read.
"use strict";

const OK = 0, EBADF = 8, ENOENT = 44, ENOSYS = 52, EROFS = 69;
const DIRECTORY = 3, REGULAR_FILE = 4;
const ROOT = 3; // the descriptor of the one directory
const CREATE = 1;
const BYTES_PER_REPORT = 1 << 18;

class Exit {
  constructor(status) { this.status = status; }
}

// An OpenFile reads a file, which is {name, content}, and tells the page how far it has come.
class OpenFile {
  position = 0;
  nextReport = 0;

  constructor(file) { this.file = file; }

  read(target) {
    const { name, content } = this.file;
    const bytes = new Uint8Array(content).subarray(this.position, this.position + target.length);
    if (this.position >= this.nextReport || bytes.length === 0) {
      postMessage({ progress: { name, share: this.position / content.byteLength } });
      this.nextReport = this.position + BYTES_PER_REPORT;
    }
    target.set(bytes);
    this.position += bytes.length;
    return bytes.length;
  }
}

// system returns the WASI functions. They append to output[1] and output[2].
function system(args, files, output, memory) {
  const view = () => new DataView(memory().buffer);
  const bytes = (at, length) => new Uint8Array(memory().buffer, at, length);
  const put32 = (at, value) => view().setUint32(at, value, true);
  const get32 = (at) => view().getUint32(at, true);
  const buffers = (at, count) => Array.from({ length: count }, (_, i) => bytes(get32(at + 8 * i), get32(at + 8 * i + 4)));
  const named = (at, length) => files.get(new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes(at, length)));
  const words = ["check", ...args].map((word) => new TextEncoder().encode(word + "\0"));
  const open = new Map();
  let nextDescriptor = ROOT + 1;

  const putStat = (at, file) => {
    bytes(at, 64).fill(0);
    view().setUint8(at + 16, REGULAR_FILE);
    view().setBigUint64(at + 32, BigInt(file.content.byteLength), true);
    return OK;
  };

  return {
    args_sizes_get(count, size) {
      put32(count, words.length);
      put32(size, words.reduce((sum, word) => sum + word.length, 0));
      return OK;
    },
    args_get(pointers, at) {
      words.forEach((word, i) => {
        put32(pointers + 4 * i, at);
        bytes(at, word.length).set(word);
        at += word.length;
      });
      return OK;
    },
    environ_sizes_get(count, size) {
      put32(count, 0);
      put32(size, 0);
      return OK;
    },
    clock_time_get(_clock, _precision, at) {
      view().setBigUint64(at, BigInt(Math.round((performance.timeOrigin + performance.now()) * 1e3)) * 1000n, true);
      return OK;
    },
    random_get(at, length) { // seeds Go's maps; no challenge comes from here
      crypto.getRandomValues(bytes(at, length));
      return OK;
    },
    poll_oneoff(_subscriptions, _events, _count, ready) { // Go looks at the clock, and asks again
      put32(ready, 0);
      return OK;
    },
    sched_yield: () => OK,
    proc_exit(status) { throw new Exit(status); },

    fd_prestat_get(fd, at) {
      if (fd !== ROOT) return EBADF;
      put32(at, 0);
      put32(at + 4, "/".length);
      return OK;
    },
    fd_prestat_dir_name(_fd, at) {
      view().setUint8(at, "/".charCodeAt(0));
      return OK;
    },
    fd_fdstat_get(fd, at) {
      bytes(at, 24).fill(0);
      view().setUint8(at, fd === ROOT ? DIRECTORY : REGULAR_FILE);
      return OK;
    },
    fd_filestat_get: (fd, at) => (open.has(fd) ? putStat(at, open.get(fd).file) : EBADF),
    path_filestat_get(_fd, _flags, path, length, at) {
      const file = named(path, length);
      return file ? putStat(at, file) : ENOENT;
    },
    path_open(_fd, _lookup, path, length, flags, _rights, _inherited, _fdflags, at) {
      const file = named(path, length);
      if (flags & CREATE) return EROFS;
      if (!file) return ENOENT;
      open.set(nextDescriptor, new OpenFile(file));
      put32(at, nextDescriptor++);
      return OK;
    },
    fd_close: (fd) => (open.delete(fd) ? OK : EBADF),
    fd_read(fd, at, count, done) {
      if (!open.has(fd)) return EBADF;
      put32(done, open.get(fd).read(buffers(at, count)[0])); // a read may be short
      return OK;
    },
    fd_write(fd, at, count, done) {
      if (!output[fd]) return EBADF;
      const parts = buffers(at, count).map((part) => part.slice());
      output[fd].push(...parts);
      put32(done, parts.reduce((sum, part) => sum + part.length, 0));
      return OK;
    },
  };
}

// link answers every import of the module. WebAssembly passes addresses as
// signed numbers, which they are not above 2 GiB.
function link(module, functions) {
  const imports = {};
  for (const { name } of WebAssembly.Module.imports(module)) {
    const call = functions[name] ?? (() => ENOSYS);
    imports[name] = (...values) => call(...values.map((v) => (typeof v === "number" ? v >>> 0 : v)));
  }
  return { wasi_snapshot_preview1: imports };
}

onmessage = ({ data: { module, args, files } }) => {
  const output = { 1: [], 2: [] };
  let instance, status, crash;
  try {
    instance = new WebAssembly.Instance(module, link(module, system(args, files, output, () => instance.exports.memory)));
    instance.exports._start();
  } catch (thrown) {
    if (thrown instanceof Exit) status = thrown.status;
    else crash = String(thrown);
  }
  postMessage({ status, crash, stdout: output[1], stderr: output[2] });
};
