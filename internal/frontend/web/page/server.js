// Asks the server, and turns each of its refusals into an Error.

import { byId, typed } from "./dom.js";

export const NO_ANSWER = "the server does not answer; is isopeak serve still running?";

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * @param {string} address
 * @param {Blob | string} body
 * @param {AbortSignal} signal
 */
export async function post(address, body, signal) {
  const response = await fetch(address, { method: "POST", body, signal }).catch(() => null);
  if (!response) throw new Error(NO_ANSWER);
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

/** @param {Response} response of the API, whose headers are joined and in ASCII */
export const notesOf = (response) => (response.headers.get("Isopeak-Note") ?? "")
  .split(/, (?=note: |warning: )/)
  .filter(Boolean)
  .map((note) => note.replace(/\\(?:u([0-9a-f]{4})|(["\\]))/g, (_, code, plain) => plain ?? String.fromCharCode(parseInt(code, 16))));

/** @param {number} bytes */
const size = (bytes) => (bytes >= 2 ** 30 ? `${(bytes / 2 ** 30).toPrecision(2)} GB` : `${Math.round(bytes / 2 ** 20)} MB`);

/** Sends one file at a time, with a bar for its progress and a button that cancels it. */
export class Upload {
  /** @type {XMLHttpRequest | null} */ #request = null;
  #kind;

  /** @param {"run" | "list"} kind the route, and the start of its elements' ids */
  constructor(kind) {
    this.#kind = kind;
    byId(`${kind}-cancel`).addEventListener("click", () => this.cancel());
  }

  cancel() {
    this.#request?.abort();
    this.#request = null;
    byId(`${this.#kind}-busy`).hidden = true;
  }

  /**
   * @param {string} query
   * @param {File} file
   * @returns {Promise<Blob | null>} null if it was cancelled
   */
  async send(query, file) {
    this.cancel();
    const request = (this.#request = new XMLHttpRequest());
    const limits = await fetch("limits").then((response) => response.json()).catch(() => null);
    if (request !== this.#request) return null;
    if (!limits) throw new Error(NO_ANSWER);
    if (file.size > limits[this.#kind]) throw new Error(`it is larger than this server's limit of ${size(limits[this.#kind])}; use the command`);

    const [bar, status] = [typed(`${this.#kind}-progress`, HTMLProgressElement), byId(`${this.#kind}-status`)];
    [bar.value, status.textContent, byId(`${this.#kind}-busy`).hidden] = [0, "Reading", false];
    request.upload.onprogress = ({ loaded, total }) => ([bar.value, status.textContent] = [loaded / total, `Read ${size(loaded)} of ${size(total)}`]);
    request.upload.onload = () => {
      bar.removeAttribute("value"); // how much work is left is not known
      status.textContent = "Computing";
    };
    request.onprogress = ({ loaded }) => (status.textContent = `Computed ${size(loaded)}`);
    request.open("POST", `${this.#kind}?${query}`);
    request.responseType = "blob";
    await new Promise((resolve) => {
      request.onloadend = resolve;
      request.send(file);
    });
    if (request !== this.#request) return null;
    byId(`${this.#kind}-busy`).hidden = true;
    if (request.status === 0) throw new Error(`the file has changed, or ${NO_ANSWER}`);
    if (request.status !== 200) throw new Error(JSON.parse(await request.response.text()).error);
    return request.response;
  }
}
