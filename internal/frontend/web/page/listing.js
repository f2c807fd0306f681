// Sends a compound list to the handler, and parts its answer.

import { grouped } from "./pages.js";
import { ask, checkSize, ionPairs, queryOf } from "./server.js";

/**
 * @typedef {import("./server.js").Said} Said
 * @typedef {Said & {line: number, name: string, molecule: string}} Issue
 *
 * @typedef {object} List a file, and how the user wants it read
 * @property {File} file
 * @property {string} ion for the rows that name none
 * @property {string} abundance
 * @property {string} choices the menus, as the end of a query
 */

/**
 * @template Row
 * @typedef {object} Answer
 * @property {Blob} table as CSV
 * @property {Blob} allBad the bad rows, as CSV
 * @property {Row[]} shown the start of a table of masses or fits
 * @property {number} ions the rows of all of that table
 * @property {number} rows of the list
 * @property {number} bad
 * @property {number} warned
 * @property {Said[] | null} notes
 * @property {Issue[] | null} badRows the first
 * @property {Issue[] | null} warnings the first
 * @property {import("./choices.js").Choices} choices
 * @property {string} [summary] of a screening
 * @property {Said[]} [searchNotes]
 */

/** @typedef {{list: List, masses: Answer<unknown>}} Loaded a list that has been read */

const FOLLOW_EVERY = 250; // milliseconds

/** @param {number} share */
export const percent = (share) => `${Math.floor(100 * share)}%`;

/** @type {(n: number, thing: string) => string} */
export const counted = (n, thing) => `${grouped(n)} ${thing}${n === 1 ? "" : "s"}`;

/** @param {string} name */
export const stem = (name) => name.replace(/\.\w+(\.gz)?$/, "");

/** @type {(list: List, what: string) => string} */
export const csvName = ({ file, abundance }, what) =>
  `${[stem(file.name), abundance.replace(/[^\w.]+/g, "_").replace(/_$/, ""), what].filter(Boolean).join("-")}.csv`;

/** @type {(list: List, more?: [string, string][]) => string} */
export const queryFor = ({ ion, abundance, choices }, more = []) => queryOf([...ionPairs(ion), ["abundance", abundance], ...more]) + choices;

/** @type {(row: {ion: string}) => string} as a box of adducts takes it */
export const adductOf = ({ ion }) => (ion === "M" ? "" : ion);

/**
 * Parts an answer, in which the log follows the last zero byte.
 * @template Row
 * @param {Response} response
 * @returns {Promise<Answer<Row>>}
 */
export async function parted(response) {
  const answer = await response.blob();
  let tail = new Uint8Array();
  while (!tail.includes(0)) {
    if (tail.length === answer.size) throw new Error("the answer is cut short; try again");
    tail = new Uint8Array(await answer.slice(-Math.max(1 << 20, 4 * tail.length)).arrayBuffer());
  }
  const zero = tail.lastIndexOf(0);
  const log = JSON.parse(new TextDecoder().decode(tail.subarray(zero + 1)));
  if (log.error) throw new Error(log.error);
  const end = answer.size - tail.length + zero;
  return { ...log, table: answer.slice(0, end - log.badBytes, "text/csv"), allBad: answer.slice(end - log.badBytes, end, "text/csv") };
}

/**
 * Has a list computed, and shows how far that has come.
 * @template Row
 * @param {string} address with a query
 * @param {File} file
 * @param {import("./task.js").Work} work
 * @returns {Promise<Answer<Row>>}
 */
export async function compute(address, file, { signal, show }) {
  await checkSize(file, "list");
  const ticket = Math.random().toString(36).slice(2);
  let isRunning = true;
  const follow = async () => {
    if (!isRunning) return;
    const done = await ask(`progress?ticket=${ticket}`).then((response) => response.json()).catch(() => null);
    if (done && isRunning) show(done.share, `${percent(done.share)}, ${counted(done.rows, "row")}`); // the answer may have overtaken it
    setTimeout(follow, FOLLOW_EVERY);
  };
  setTimeout(follow, FOLLOW_EVERY);
  try {
    return await parted(await ask(`${address}&ticket=${ticket}`, { body: file, signal }));
  } finally {
    isRunning = false;
  }
}
