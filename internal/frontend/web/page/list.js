// Turns a compound list into a table of peaks to download.

import { byId, fillTable, onChoice } from "./dom.js";
import { sentence, showNotes } from "./report.js";
import { messageOf, Upload } from "./server.js";
import * as settings from "./settings.js";

/**
 * @typedef {{line: number, name: string, molecule: string, says: string}} Issue
 * @typedef {{rows: number, bad: number, warned: number, notes: string[] | null, badRows: Issue[] | null, warnings: Issue[] | null, error?: string}} Log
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
  const issues = [
    ...(log.badRows ?? []).map((issue) => ({ ...issue, says: `Left out: ${issue.says}` })),
    ...(log.warnings ?? []).map((issue) => ({ ...issue, says: `Warning: ${issue.says}` })),
  ];
  byId("list-count").textContent = `${file.name}: ${counted(log.rows, "row")}, ${log.bad.toLocaleString("en")} left out, ${counted(log.warned, "warning")}.` +
    (issues.length < log.bad + log.warned ? " Only the first are listed." : "");
  showNotes("list-notes", log.notes);
  fillTable("list-issues", issues, [
    { heading: "Line", cell: (row) => String(row.line) },
    { heading: "Name", cell: (row) => row.name, isText: true },
    { heading: "Molecule", cell: (row) => row.molecule, isText: true },
    { heading: "Problem", cell: (row) => row.says, isText: true },
  ]);
  byId("list-result").hidden = false;
}

/** @param {File} file */
export async function open(file) {
  list = file;
  byId("list-again").hidden = false;
  byId("list-result").hidden = true;
  byId("list-error").textContent = "";
  byId("list").scrollIntoView({ block: "nearest" });
  try {
    const answer = await upload.send(settings.query(null, (name) => name !== "molecule"), file);
    if (!answer) return;
    const [table, log] = await parted(answer);
    if (log.error) throw new Error(log.error);
    show(file, table, log);
    byId("list").scrollIntoView({ block: "nearest" });
  } catch (error) {
    byId("list-error").textContent = `${file.name}: ${sentence(messageOf(error))}`;
  }
}

export function listen() {
  onChoice("list-choose", "list-file", open);
  byId("list-again").addEventListener("click", () => list && open(list));
}
