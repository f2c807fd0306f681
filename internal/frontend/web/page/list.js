// Keeps the List view in step with its file and settings, and shows the rows' masses.

import * as choices from "./choices.js";
import { byId, chemical, onChoice, save, sentence, showNotes, typed } from "./dom.js";
import { adductOf, compute, csvName, queryFor } from "./listing.js";
import * as listPeaks from "./listpeaks.js";
import { Pages, rowButton } from "./pages.js";
import * as pattern from "./pattern.js";
import * as problems from "./problems.js";
import * as screening from "./screening.js";
import { messageOf, Refusal } from "./server.js";
import { Task } from "./task.js";
import * as views from "./views.js";

/** @import { Answer, List } from "./listing.js" */
/** @typedef {{line: number, name: string, formula: string, ion: string, monoisotopic: number, average: number, most_abundant: number, molecule: string}} Row */

const TYPING_PAUSE = 400; // milliseconds

/** @type {File | null} */
let file = null;
let timer = 0;

/** @param {string} id */
const typedIn = (id) => typed(id, HTMLInputElement).value.trim();

const task = new Task("list-task");
/** @type {Pages<Row>} */
const pages = new Pages("list-rows", (row) => [row.name, row.formula, row.molecule, row.ion],
  (row) => pattern.draw(row.molecule, adductOf(row), typedIn("list-abundance")));

/** Drops every table and download, as what they were computed from has changed. */
function forget() {
  clearTimeout(timer);
  task.forget();
  screening.offer(null);
  listPeaks.offer(null);
  problems.forget();
  pages.clear();
  showNotes("list-notes", null);
  byId("list-count").textContent = "";
  byId("list-result").hidden = byId("list-again").hidden = true;
  byId("list-masses-csv").onclick = null;
}

/** @type {(list: List, masses: Answer<Row>) => void} */
function show(list, masses) {
  const isAllBad = masses.bad === masses.rows;
  const hasNames = masses.shown.some((row) => row.name);
  choices.offer(masses.choices, [...(masses.notes ?? []), ...problems.issuesOf(masses)], isAllBad);
  byId("list-count").textContent = `${list.file.name}: ${problems.tally(masses)}`;
  showNotes("list-notes", masses.notes);
  byId("list-again").hidden = true;
  byId("list-result").hidden = isAllBad;
  byId("list-masses-csv").onclick = () => save(masses.table, csvName(list, "masses"));
  problems.show(list, masses, "masses");
  screening.offer({ list, masses });
  listPeaks.offer({ list, masses });
  pages.show(masses.shown, masses.ions, [
    hasNames && { heading: "Name", cell: (row) => row.name, isText: true },
    { heading: "Formula", cell: (row) => rowButton(chemical(row.formula)), isText: true },
    { heading: "Ion", cell: (row) => Object.assign(chemical(row.ion), { className: "whole" }), isText: true },
    // That of an enriched molecule would be the unlabelled one's, which may not be in its pattern.
    !list.abundance && { heading: "Monoisotopic", cell: (row) => row.monoisotopic.toFixed(6) },
    { heading: "Average", cell: (row) => row.average.toFixed(4) },
    { heading: "Most abundant", cell: (row) => row.most_abundant.toFixed(6) },
  ]);
}

async function refresh() {
  forget();
  if (!file) return;
  const list = { file, ion: typedIn("list-ion"), abundance: typedIn("list-abundance"), choices: choices.query() };
  byId("list-again").hidden = false; // it is left after an error or Cancel
  /** @type {Answer<Row> | undefined} */
  const masses = await task.run(`Reading ${file.name}`, (work) => compute(`list/masses?${queryFor(list)}`, list.file, work).catch((error) => {
    if (error instanceof Refusal && error.choices && !work.signal.aborted) choices.offer(error.choices, [error], false);
    throw new Error(`${list.file.name}: ${sentence(messageOf(error))}`);
  }));
  if (masses) show(list, masses);
}

/** @param {File} chosen */
export function open(chosen) {
  file = chosen;
  choices.forget();
  views.show("list");
  refresh();
}

export function listen() {
  onChoice("list-choose", "list-file", open);
  byId("list-again").addEventListener("click", refresh);
  byId("list-settings").addEventListener("submit", (event) => event.preventDefault());
  byId("list-settings").addEventListener("input", () => {
    forget();
    timer = setTimeout(refresh, TYPING_PAUSE);
  });
  choices.listen(refresh);
  screening.listen();
  listPeaks.listen();
}
