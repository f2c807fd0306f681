// Asks the server, and turns each of its refusals into an Error.

import { byId, typed } from "./dom.js";

/**
 * @typedef {{option: string, value?: string}[]} Advice the settings that may help
 * @typedef {{kind: string, code: string, text: string, advice?: Advice}} Said a note, a warning or a row's error, in the page's words
 */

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

/** @type {(response: Response) => Said[]} a header's several values come joined by commas */
export const notesOf = (response) => JSON.parse(`[${response.headers.get("Isopeak-Remark") ?? ""}]`);

/** @type {(messages: {advice?: Advice}[], option: string) => boolean} */
export const advises = (messages, option) => messages.some(({ advice }) => advice?.some((setting) => setting.option === option));

/** @param {number} bytes */
const size = (bytes) => (bytes >= 2 ** 30 ? `${(bytes / 2 ** 30).toPrecision(2)} GB` : `${Math.ceil(bytes / 2 ** 20)} MB`);

/** @param {number} share */
const percent = (share) => `${Math.floor(100 * share)}%`;

const FOLLOW_EVERY = 250; // milliseconds

/** The server's refusal of a file. That of a list may say what there is to choose from. */
export class Refusal extends Error {
  /** @param {{error: string, advice?: Advice, choices?: import("./choices.js").Choices}} answer */
  constructor(answer) {
    super(answer.error);
    this.advice = answer.advice;
    this.choices = answer.choices;
  }
}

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
   * @param {number | null} share null if it is not known
   * @param {string} words
   */
  #show(share, words) {
    const bar = typed(`${this.#kind}-progress`, HTMLProgressElement);
    if (share === null) bar.removeAttribute("value");
    else bar.value = share;
    byId(`${this.#kind}-status`).textContent = words;
  }

  /**
   * Shows how far the server has come with a list, until its request ends.
   * @param {XMLHttpRequest} request
   * @param {string} ticket
   */
  async #follow(request, ticket) {
    const isRunning = () => request === this.#request && request.readyState !== XMLHttpRequest.DONE;
    while (isRunning()) {
      const done = await fetch(`progress?ticket=${ticket}`).then((response) => response.json()).catch(() => null);
      if (done && isRunning()) this.#show(done.share, `${percent(done.share)}, ${done.rows.toLocaleString("en")} rows`);
      await new Promise((resolve) => setTimeout(resolve, FOLLOW_EVERY));
    }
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

    const total = size(file.size);
    const ticket = Math.random().toString(36).slice(2);
    const isList = this.#kind === "list";
    this.#show(0, "Reading");
    byId(`${this.#kind}-busy`).hidden = false;
    // The server searches a run as it comes, so the share that is sent is the share that is done.
    request.upload.onprogress = ({ loaded }) => this.#show(loaded / file.size, `${percent(loaded / file.size)} of ${total} read`);
    request.upload.onload = () => {
      this.#show(null, isList ? "Opening" : "Scoring");
      if (isList) this.#follow(request, ticket);
    };
    request.open("POST", `${this.#kind}?${query}${isList ? `&ticket=${ticket}` : ""}`);
    request.responseType = "blob";
    await new Promise((resolve) => {
      request.onloadend = resolve;
      request.send(file);
    });
    if (request !== this.#request) return null;
    byId(`${this.#kind}-busy`).hidden = true;
    if (request.status === 0) throw new Error(`the file has changed, or ${NO_ANSWER}`);
    if (request.status !== 200) throw new Refusal(JSON.parse(await request.response.text()));
    return request.response;
  }
}
