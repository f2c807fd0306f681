// Runs one piece of work at a time, and shows its progress, its error or that it was cancelled, beside what started it.

import { byId, make, sentence } from "./dom.js";
import { messageOf } from "./server.js";

/**
 * @typedef {object} Work what a running task is given
 * @property {AbortSignal} signal
 * @property {(share: number | null, words: string) => void} show the share is null if it is not known
 */

export class Task {
  /** @type {AbortController | null} */ #running = null;
  #box;
  #bar = document.createElement("progress");
  #words = Object.assign(make("span"), { className: "hint" });

  /** @param {string} id of an empty element, in which the task shows itself */
  constructor(id) {
    this.#box = Object.assign(byId(id), { className: "task", role: "status", ariaBusy: "false" });
  }

  /** Stops the work and clears any message, as what it was for has changed. */
  forget() {
    this.#running?.abort();
    this.#end();
  }

  /** @param {HTMLElement} [message] */
  #end(message) {
    this.#running = null;
    this.#box.replaceChildren(...(message ? [message] : []));
    this.#box.ariaBusy = "false";
    message?.scrollIntoView({ block: "nearest" });
  }

  /**
   * Gives the work's result, or undefined if it failed, was cancelled or was overtaken.
   * @template T
   * @param {string} words such as "Searching"
   * @param {(work: Work) => Promise<T>} work
   * @returns {Promise<T | undefined>}
   */
  async run(words, work) {
    this.forget();
    const running = (this.#running = new AbortController());
    const cancel = Object.assign(make("button", "Cancel"), { type: "button" });
    cancel.addEventListener("click", () => {
      running.abort();
      this.#end(Object.assign(make("p", "Cancelled."), { className: "hint" }));
    });
    /** @type {Work["show"]} */
    const show = (share, text) => {
      if (running.signal.aborted) return;
      if (share === null) this.#bar.removeAttribute("value");
      else this.#bar.value = share;
      this.#words.textContent = this.#bar.ariaLabel = text;
    };
    show(null, words);
    this.#box.replaceChildren(Object.assign(make("div", this.#bar, this.#words, cancel), { className: "buttons busy" }));
    this.#box.ariaBusy = "true";
    try {
      const result = await work({ signal: running.signal, show });
      if (running.signal.aborted) return undefined;
      this.#end();
      return result;
    } catch (error) {
      if (!running.signal.aborted) this.#end(Object.assign(make("p", sentence(messageOf(error))), { className: "error", role: "alert" }));
      return undefined;
    }
  }
}
