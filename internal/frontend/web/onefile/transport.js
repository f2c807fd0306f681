// The single file's transport, which has the contract of the page's own. It carries each request to a worker.
//
// WebAssembly cannot be interrupted, so work is cancelled by ending its worker. Each worker therefore
// holds one request at a time, and no other is lost with it.

/** Enough for two long tasks and a pattern beside them, with one being cancelled. */
const MOST_WORKERS = 4;
/** Cancelled work may go on for this long, since most ends sooner than a new worker starts. */
const GRACE_MS = 300;
/** A worker never gives memory back, so one that has grown to this is replaced. */
const MOST_IDLE_BYTES = 512 * 2 ** 20;

const NO_MEMORY = "the browser has run out of memory; ask for less, use a smaller file, or use the isopeak command";
const NO_START = "this browser cannot run the page, which needs WebAssembly; use a recent Chrome, Edge, Firefox or Safari";

/**
 * @typedef {import("../page/transport.js").Sending} Sending
 * @typedef {Sending & {address: string, resolve: (response: Response) => void, reject: (error: unknown) => void}} Job
 */

/** @type {(id: string) => string} gives a part that tools/release/page.py put in the file */
const embedded = (id) => document.getElementById(id)?.textContent ?? "";

async function compile() {
  const text = atob(embedded("embedded-handler"));
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const code = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(code).arrayBuffer());
}

const compiled = compile();
const script = URL.createObjectURL(new Blob([embedded("embedded-worker")], { type: "text/javascript" }));
/** @type {Set<Runner>} */ const runners = new Set();
/** @type {Set<Job>} the oldest first */ const waiting = new Set();

/** @param {Uint8Array} bytes as HTTP sends them */
function headersOf(bytes) {
  const lines = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("").split("\r\n").filter(Boolean);
  const headers = new Headers();
  for (const line of lines) headers.append(line.slice(0, line.indexOf(":")), line.slice(line.indexOf(":") + 1));
  return headers;
}

/** A worker, and the job that it holds. */
class Runner {
  isStarting = true;
  /** @type {Job | null} */ job = null;
  /** @type {{ticket: string, json: string} | null} */ progress = null;
  /** @type {Blob[]} */ #pieces = [];
  #worker = new Worker(script);

  constructor() {
    this.#worker.onmessage = ({ data }) => this.#hear(data);
    this.#worker.onmessageerror = () => this.#fail("");
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.#fail(event.message ?? "");
    };
    compiled.then((module) => this.#worker.postMessage({ module })).catch((error) => this.#fail(String(error)));
  }

  /** @param {Job} job */
  take(job) {
    this.job = job;
    const { address, body } = job;
    this.#worker.postMessage({ method: body === undefined ? "GET" : "POST", address, body: body instanceof Blob ? body : new Blob([body ?? ""]) });
  }

  /** @param {any} message from worker.js */
  #hear(message) {
    switch (message.kind) {
      case "ready":
        this.isStarting = false;
        return dispatch();
      case "sent":
        return this.job?.signal?.aborted || this.job?.onSent?.(message.share);
      case "progress":
        return (this.progress = message);
      case "piece":
        return this.#pieces.push(new Blob([message.piece]));
      case "end":
        this.job?.resolve(new Response(new Blob(this.#pieces), { status: message.status, headers: headersOf(message.header) }));
        this.job = this.progress = null;
        this.#pieces = [];
        return message.memoryBytes > MOST_IDLE_BYTES ? this.end() : dispatch();
      case "failed":
        return this.#fail(message.printed);
    }
  }

  /** @param {string} printed the program's last words */
  #fail(printed) {
    const otherwise = this.isStarting ? NO_START : `the calculation broke off: ${printed.split("\n")[0]}`;
    const error = new Error(/out of memory|cannot allocate/i.test(printed) ? NO_MEMORY : otherwise);
    this.job?.reject(error);
    if (this.isStarting) { // another would fare no better
      for (const job of waiting) job.reject(error);
      waiting.clear();
    }
    this.end();
  }

  end() {
    this.#worker.terminate();
    this.#worker.onmessage = null;
    runners.delete(this);
    dispatch();
  }
}

/** Gives the waiting jobs to idle workers, and starts another if some are left. */
function dispatch() {
  for (const job of waiting) {
    const idle = [...runners].find((runner) => !runner.isStarting && !runner.job);
    if (!idle) break;
    waiting.delete(job);
    idle.take(job);
  }
  const isOneStarting = [...runners].some((runner) => runner.isStarting);
  if (waiting.size > 0 && !isOneStarting && runners.size < MOST_WORKERS) runners.add(new Runner());
}

/** @param {Job} job */
function cancel(job) {
  job.reject(job.signal?.reason);
  waiting.delete(job);
  setTimeout(() => [...runners].find((runner) => runner.job === job)?.end(), GRACE_MS);
}

/**
 * Answers for a worker that is too busy to be asked, from what it last told.
 * @param {string | null} ticket
 */
function progressOf(ticket) {
  const told = [...runners].find((runner) => runner.progress?.ticket === ticket)?.progress;
  return new Response(told?.json ?? "null", { headers: { "Content-Type": "application/json" } });
}

/**
 * Gives the answer, whatever its status.
 * @param {string} address relative to the page
 * @param {Sending} sending
 * @returns {Promise<Response>}
 */
export function send(address, sending = {}) {
  return new Promise((resolve, reject) => {
    sending.signal?.throwIfAborted();
    const { href, pathname, searchParams } = new URL(address, "http://localhost/");
    if (pathname === "/progress") return resolve(progressOf(searchParams.get("ticket")));
    const job = { ...sending, address: href, resolve, reject };
    sending.signal?.addEventListener("abort", () => cancel(job));
    waiting.add(job);
    dispatch();
  });
}
