// Runs main.go in a worker, for one request at a time. Go's wasm_exec.js comes before this script.
/* global Go, FileReaderSync */

/** @type {Blob} */ let body;
/** @type {(method: string, address: string, size: number) => void} */ let answer;
/** @type {WebAssembly.Memory} */ let memory;

/** What main.go calls. */
const host = {
  /** @param {typeof answer} handler */
  ready(handler) {
    answer = handler;
    postMessage({ kind: "ready" });
  },
  /** @type {(offset: number, length: number) => Uint8Array | null} */
  read(offset, length) {
    try {
      const piece = new FileReaderSync().readAsArrayBuffer(body.slice(offset, offset + length));
      postMessage({ kind: "sent", share: (offset + length) / body.size });
      return new Uint8Array(piece);
    } catch {
      return null;
    }
  },
  /** @type {(ticket: string, json: string) => void} */
  progress: (ticket, json) => postMessage({ kind: "progress", ticket, json }),
  /** @type {(piece: Uint8Array) => void} */
  write: (piece) => postMessage({ kind: "piece", piece }, [piece.buffer]),
  /** @type {(status: number, header: Uint8Array) => void} */
  end: (status, header) => postMessage({ kind: "end", status, header, memoryBytes: memory.buffer.byteLength }),
};

/** @param {WebAssembly.Module} module */
async function start(module) {
  let printed = "";
  /** @type {(fd: number, text: Uint8Array) => number} */
  const writeSync = (_, text) => {
    printed += new TextDecoder().decode(text);
    return text.length;
  };
  Object.assign(Reflect.get(self, "fs"), { writeSync });
  Object.assign(self, { host });
  const go = new Go();
  go.exit = () => postMessage({ kind: "failed", printed });
  try {
    const instance = await WebAssembly.instantiate(module, go.importObject);
    memory = /** @type {WebAssembly.Memory} */ (instance.exports.mem);
    await go.run(instance);
  } catch (error) {
    postMessage({ kind: "failed", printed: String(error) });
  }
}

onmessage = ({ data }) => {
  if (data.module) return start(data.module);
  body = data.body;
  return answer(data.method, data.address, body.size);
};
