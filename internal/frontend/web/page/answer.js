// Shows the answer to a question about the sample, and hands out its line, picture and table.

import { byId, chemical, fillTable, save, showNotes, typed } from "./dom.js";

/**
 * @typedef {object} Answer
 * @property {string} sentence
 * @property {string[] | null} hrms
 * @property {import("./server.js").Said[] | null} notes
 * @property {string} svg "" if there is nothing to draw
 * @property {string} csv
 */

const SHOWN_ROWS = 200; // a run may have many thousands of masses
/** A word that is a plain formula or an adduct. In other texts, such as SMILES, a digit may be no count. */
const FORMULA = /((?<=^| )(?:\d*[A-Z[][\w()[\]]*|\[\S+\]\d*[+-])(?=[,.]?(?: |$)))/;

const picture = typed("answer-picture", HTMLImageElement);
/** @type {{svg: Blob, csv: Blob, name: string} | null} */
let downloads = null;

export function clear() {
  downloads = null;
  URL.revokeObjectURL(picture.src);
  picture.removeAttribute("src");
  for (const id of ["answer-sentence", "hrms", "answer-notes", "answer-hint", "answer-table"]) byId(id).replaceChildren();
  byId("answer").hidden = true;
  byId("unasked").hidden = false;
}

/**
 * @param {Answer} answer
 * @param {import("./columns.js").Table} table
 * @param {string} name of its files, with no extension
 */
export function show(answer, { rows, columns, hint }, name) {
  downloads = { svg: new Blob([answer.svg], { type: "image/svg+xml" }), csv: new Blob([answer.csv], { type: "text/csv" }), name };
  byId("answer").hidden = false;
  byId("unasked").hidden = true;
  byId("answer-sentence").replaceChildren(...answer.sentence.split(FORMULA).map((piece, i) => (i % 2 ? chemical(piece) : piece)));
  byId("hrms").textContent = (answer.hrms ?? []).join("\n");
  byId("answer-hrms").hidden = !answer.hrms;
  byId("copy-hrms").textContent = "Copy";
  showNotes("answer-notes", answer.notes);
  picture.hidden = byId("answer-svg").hidden = !answer.svg;
  if (answer.svg) picture.src = URL.createObjectURL(downloads.svg);
  byId("answer-csv").hidden = byId("answer-hint").hidden = rows.length === 0;
  byId("answer-hint").textContent = rows.length > SHOWN_ROWS ? `${hint} These are the first ${SHOWN_ROWS} rows; the CSV has all.` : hint;
  fillTable("answer-table", rows.slice(0, SHOWN_ROWS), columns);
  byId("answer-sentence").scrollIntoView({ block: "nearest" });
}

/** A page that is served over plain HTTP to a network has no clipboard, so the line is then left selected. */
async function copyLine() {
  try {
    await navigator.clipboard.writeText(byId("hrms").textContent ?? "");
    byId("copy-hrms").textContent = "Copied";
  } catch {
    getSelection()?.selectAllChildren(byId("hrms"));
    byId("copy-hrms").textContent = "Press Ctrl+C";
  }
}

export function listen() {
  byId("copy-hrms").addEventListener("click", copyLine);
  for (const format of /** @type {const} */ (["svg", "csv"])) {
    byId(`answer-${format}`).addEventListener("click", () => downloads && save(downloads[format], `${downloads.name}.${format}`));
  }
}
