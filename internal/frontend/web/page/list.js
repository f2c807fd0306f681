// Turns a compound list into a table of peaks to download.

import * as choices from "./choices.js";
import { byId, fillTable, onChoice, sentence } from "./dom.js";
import { showNotes } from "./report.js";
import { messageOf, Refusal, Upload } from "./server.js";
import * as settings from "./settings.js";

/**
 * @typedef {import("./server.js").Said} Said
 * @typedef {Said & {line: number, name: string, molecule: string}} Issue
 *
 * @typedef {object} Log
 * @property {number} rows
 * @property {number} bad
 * @property {number} warned
 * @property {Said[] | null} notes
 * @property {Issue[] | null} badRows
 * @property {Issue[] | null} warnings
 * @property {choices.Choices} choices
 * @property {string} [error]
 */

const MOST_LOG_BYTES = 4 << 20; // the server lists 1,000 issues at most
const upload = new Upload("list");

/** @type {File | null} */
let list = null;

/**
 * Parts the server's answer at its last zero byte.
 * @param {Blob} answer
 * @returns {Promise<[Blob, Log]>}
 */
async function parted(answer) {
  const tail = new Uint8Array(await answer.slice(-MOST_LOG_BYTES).arrayBuffer());
  const end = tail.lastIndexOf(0);
  return [answer.slice(0, end - tail.length, "text/csv"), JSON.parse(new TextDecoder().decode(tail.subarray(end + 1)))];
}

/** @type {(n: number, thing: string) => string} */
const counted = (n, thing) => `${n.toLocaleString("en")} ${thing}${n === 1 ? "" : "s"}`;

/** @type {(file: File, table: Blob, log: Log) => void} */
function show(file, table, log) {
  const link = byId("list-csv");
  URL.revokeObjectURL(link.getAttribute("href") ?? "");
  link.setAttribute("href", URL.createObjectURL(table));
  link.setAttribute("download", `${file.name.replace(/\.\w+(\.gz)?$/, "")}-peaks.csv`);
  link.hidden = log.bad === log.rows;
  const issues = [...(log.badRows ?? []), ...(log.warnings ?? [])];
  byId("list-count").textContent = `${file.name}: ${counted(log.rows, "row")}, ${log.bad.toLocaleString("en")} left out, ${counted(log.warned, "warning")}.` +
    (issues.length < log.bad + log.warned ? " Only the first are listed." : "");
  showNotes("list-notes", log.notes);
  fillTable("list-issues", issues, [
    { heading: "Line", cell: (row) => `Line ${row.line}` },
    { heading: "Name", cell: (row) => row.name, isText: true },
    { heading: "Molecule", cell: (row) => row.molecule, isText: true },
    { heading: "Problem", cell: (row) => `${row.kind === "warning" ? "Warning" : "Left out"}: ${row.text}`, isText: true },
  ]);
  byId("list-result").hidden = false;
}

async function compute() {
  const file = list;
  if (!file) return;
  byId("list-again").hidden = false;
  byId("list-result").hidden = true;
  byId("list-error").textContent = "";
  byId("list").scrollIntoView({ block: "nearest" });
  try {
    const answer = await upload.send(settings.query(null, (name) => name !== "molecule") + choices.query(), file);
    if (!answer) return;
    const [table, log] = await parted(answer);
    if (log.error) throw new Error(log.error);
    const issues = [...(log.badRows ?? []), ...(log.warnings ?? [])];
    choices.offer(log.choices, [...(log.notes ?? []), ...issues], log.bad === log.rows);
    show(file, table, log);
  } catch (error) {
    if (error instanceof Refusal && error.choices) choices.offer(error.choices, [error], false);
    byId("list-error").textContent = `${file.name}: ${sentence(messageOf(error))}`;
  }
  byId("list").scrollIntoView({ block: "nearest" });
}

/** @param {File} file */
export function open(file) {
  list = file;
  choices.forget();
  compute();
}

export function listen() {
  onChoice("list-choose", "list-file", open);
  byId("list-again").addEventListener("click", compute);
  choices.listen(compute);
}
