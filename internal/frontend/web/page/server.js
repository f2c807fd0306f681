// Asks the handler, and turns each of its refusals into an Error.

import { send } from "./transport.js";

/**
 * @typedef {{option: string, value?: string}[]} Advice the settings that may help
 * @typedef {{kind: string, code: string, text: string, advice?: Advice}} Said a note, a warning or a row's error, in the page's words
 */

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** The handler's refusal. That of a list may say what there is to choose from. */
export class Refusal extends Error {
  /** @param {{error: string, code?: string, option?: string, advice?: Advice, choices?: import("./choices.js").Choices}} answer */
  constructor(answer) {
    super(answer.error);
    this.code = answer.code;
    this.option = answer.option;
    this.advice = answer.advice;
    this.choices = answer.choices;
  }
}

/**
 * @param {string} address
 * @param {import("./transport.js").Sending} [sending]
 */
export async function ask(address, sending) {
  const response = await send(address, sending);
  if (!response.ok) throw new Refusal(await response.json());
  return response;
}

/** @param {string} text */
export const escape = (text) => encodeURIComponent(text.toWellFormed()).replace(/%(3A|2C|40)/g, (code) => decodeURIComponent(code));

/**
 * Writes a query of the pairs that have a value.
 * @param {[string, string][]} pairs
 */
export const queryOf = (pairs) => pairs.filter(([, value]) => value.trim()).map(([name, value]) => `${name}=${escape(value.trim())}`).join("&");

/**
 * Reads a box of adducts and charges.
 * @param {string} text such as "[M+H]+, 2..4"
 * @returns {[string, string][]}
 */
export const ionPairs = (text) => text.split(",").map((ion) => [/[a-z]/i.test(ion) ? "adduct" : "charge", ion]);

/** @type {(response: Response) => Said[]} a header's several values come joined by commas */
export const notesOf = (response) => JSON.parse(`[${response.headers.get("Isopeak-Remark") ?? ""}]`);

/** @type {(messages: {advice?: Advice}[], option: string) => boolean} */
export const advises = (messages, option) => messages.some(({ advice }) => advice?.some((setting) => setting.option === option));

/** @param {number} bytes */
export const size = (bytes) => (bytes >= 2 ** 30 ? `${(bytes / 2 ** 30).toPrecision(2)} GB` : `${Math.ceil(bytes / 2 ** 20)} MB`);

/**
 * Refuses a file that is too large, before it is sent.
 * @param {Blob} file
 * @param {"run" | "list"} kind
 */
export async function checkSize(file, kind) {
  const limit = (await (await ask("limits")).json())[kind];
  if (file.size > limit) throw new Error(`it is ${size(file.size)}, and the page's limit is ${size(limit)}; use the isopeak command`);
}
