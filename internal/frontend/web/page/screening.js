// Screens the list against the sample.

import { byId, chemical, make, save, showNotes } from "./dom.js";
import { adductOf, counted, csvName, parted, percent, queryFor, stem } from "./listing.js";
import { Pages, rowButton } from "./pages.js";
import * as problems from "./problems.js";
import * as questions from "./questions.js";
import * as sample from "./sample.js";
import { ask, checkSize, size } from "./server.js";
import { Task } from "./task.js";
import * as views from "./views.js";

/** @import { Answer, Loaded } from "./listing.js" */

/**
 * @typedef {object} Hit a row of isopeak match --list
 * @property {string} name
 * @property {string} prefix
 * @property {string} molecule
 * @property {string} formula
 * @property {string} ion
 * @property {string} verdict
 * @property {string} note
 * @property {number} mz
 * @property {number} score
 * @property {number | null} ppm
 * @property {number | null} intensity
 * @property {number | null} [rt] in seconds
 */

/** @type {Loaded | null} */
let suspects = null;

const task = new Task("screen-task");
/** @type {Pages<Hit>} */
const pages = new Pages("screen-rows", (hit) => [hit.name, hit.molecule, hit.formula, hit.ion, hit.verdict, hit.note],
  (hit) => questions.check(hit.prefix + hit.molecule, adductOf(hit), suspects?.list.abundance));

/** @param {sample.Sample} searched */
const nameOf = ({ name, place }) => `${name} ${place}`.trim();

/** Drops the result, as the list or the sample has changed. */
function forget() {
  const searched = sample.current();
  task.forget();
  pages.clear();
  showNotes("screen-notes", null);
  if (suspects) problems.show(suspects.list, suspects.masses, "masses");
  byId("screen-result").hidden = byId("screen-csv").hidden = true;
  byId("screen-csv").onclick = null;
  byId("screen").hidden = !searched;
  byId("screen-no-sample").hidden = searched !== null;
  Object.assign(byId("screen-summary"), { className: "", textContent: searched ? `Not searched yet: ${nameOf(searched)}.` : "" });
}

/** @param {Hit[]} hits */
function columnsFor(hits) {
  const MOST_LETTERS = 40; // of a sequence or a SMILES
  /** @param {Hit} hit */
  const title = ({ name, molecule }) => name || (molecule.length > MOST_LETTERS ? `${molecule.slice(0, MOST_LETTERS)}…` : molecule);
  /** @type {(import("./dom.js").Column<Hit> | false)[]} */
  const columns = [
    { heading: "Compound", cell: (hit) => rowButton(title(hit)), isText: true },
    { heading: "Ion", cell: (hit) => Object.assign(chemical(hit.ion), { className: "whole" }), isText: true },
    { heading: "Verdict", cell: (hit) => Object.assign(make("span", hit.verdict), { className: `whole ${hit.verdict.replace(" ", "-")}` }), isText: true },
    { heading: "m/z", cell: (hit) => hit.mz.toFixed(5) },
    { heading: "ppm", cell: (hit) => hit.ppm?.toFixed(2) ?? "" },
    { heading: "Score", cell: (hit) => hit.score.toFixed(2) },
    { heading: "Intensity", cell: (hit) => hit.intensity?.toPrecision(3) ?? "" },
    hits.some((hit) => typeof hit.rt === "number") && { heading: "Time (min)", cell: (hit) => (typeof hit.rt === "number" ? (hit.rt / 60).toFixed(2) : "") },
    hits.some((hit) => hit.note) && { heading: "Note", cell: (hit) => hit.note, isText: true },
  ];
  return columns;
}

async function screen() {
  const searched = sample.current();
  if (!suspects || !searched) return;
  const { list } = suspects;
  forget();
  /** @type {Answer<Hit> | undefined} */
  const answer = await task.run("Searching", async ({ signal, show }) => {
    await checkSize(searched.body, "run");
    const body = new Blob([list.file, searched.body]);
    // A run is searched as it comes, so the share that is sent is the share that is done.
    const onSent = (/** @type {number} */ share) => (share < 1 ? show(share, `${percent(share)} of ${size(body.size)} read`) : show(null, "Scoring"));
    return parted(await ask(`list/screen?${queryFor(list, [["list-bytes", String(list.file.size)]])}`, { body, signal, onSent }));
  });
  if (!answer) return;
  const unsearched = answer.bad ? ` ${counted(answer.bad, "bad row")} could not be searched for.` : "";
  Object.assign(byId("screen-summary"), { className: "answered", textContent: `In ${nameOf(searched)}, ${answer.summary}.${unsearched}` });
  const neutral = (answer.warnings ?? []).filter(({ code }) => code === "unnamed-ion").slice(-1);
  showNotes("screen-notes", [...neutral.map((said) => ({ ...said, text: `line ${said.line}: ${said.text}` })), ...(answer.searchNotes ?? [])]);
  problems.show(list, answer, "screening");
  byId("screen").hidden = true;
  byId("screen-result").hidden = byId("screen-csv").hidden = false;
  byId("screen-csv").onclick = () => save(answer.table, csvName(list, `in-${stem(searched.name)}`));
  pages.show(answer.shown, answer.ions, columnsFor(answer.shown));
}

/** @param {Loaded | null} next */
export function offer(next) {
  suspects = next;
  forget();
}

export function listen() {
  sample.onChange(forget);
  byId("screen").addEventListener("click", screen);
  byId("screen-load").addEventListener("click", (event) => {
    event.preventDefault();
    views.show("spectrum");
  });
}
