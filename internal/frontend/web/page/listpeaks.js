// Computes every row's peaks when they are asked for, and hands them over as CSV.

import { byId, save, showNotes } from "./dom.js";
import { compute, csvName, queryFor } from "./listing.js";
import * as problems from "./problems.js";
import { Task } from "./task.js";

/** @import { Loaded } from "./listing.js" */

/** What an empty box stands for. */
const USUAL = new Map([["threshold", "0.01%"], ["cover", "99.9%"], ["top", "1000"], ["resolution", "60k"], ["fwhm", "0.7"]]);

const task = new Task("list-peaks-task");
/** @type {Loaded | null} */
let source = null;
let showsProblems = false; // the list's problems are those of the peaks

/** @param {string} name */
const field = (name) => /** @type {HTMLInputElement | HTMLSelectElement} */ (byId(`list-${name}`));
const widthOption = () => (field("analyzer").value === "quadrupole" ? "fwhm" : "resolution");

/** @returns {[string, string][]} */
function settings() {
  const [sticks, cut] = [field("sticks").value, field("cut").value];
  const usualCut = cut === "threshold" ? "" : USUAL.get(cut); // with none, FASTA gets nominal peaks
  /** @type {[string, string][]} */
  const pairs = [["sticks", sticks], [cut, field("amount").value.trim() || (usualCut ?? "")]];
  if (sticks !== "centroids") return pairs;
  pairs.push([widthOption(), field("width").value.trim() || (USUAL.get(widthOption()) ?? "")]);
  if (widthOption() === "resolution") pairs.push(["analyzer", field("analyzer").value]);
  return pairs;
}

/** Makes the controls that depend on others agree with them. */
function tidy() {
  for (const name of ["analyzer", "width"]) field(name).parentElement?.toggleAttribute("hidden", field("sticks").value !== "centroids");
  const widthName = widthOption() === "fwhm" ? "Peak width (m/z)" : "Resolving power";
  if (byId("list-width-name").textContent !== widthName) field("width").value = ""; // a width is never read as a resolving power
  byId("list-width-name").textContent = widthName;
  field("width").setAttribute("placeholder", USUAL.get(widthOption()) ?? "");
  field("amount").setAttribute("placeholder", USUAL.get(field("cut").value) ?? "");
}

function forget() {
  task.forget();
  showNotes("list-peaks-notes", null);
  if (source && showsProblems) problems.show(source.list, source.masses, "masses");
  showsProblems = false;
}

async function download() {
  if (!source) return;
  const { list, masses } = source;
  forget();
  const answer = await task.run("Computing", (work) => compute(`list?${queryFor(list, settings())}`, list.file, work));
  if (!answer) return;
  const name = csvName(list, "peaks");
  const hasRows = answer.bad < answer.rows;
  if (hasRows) save(answer.table, name);
  showsProblems = answer.bad !== masses.bad || answer.warned !== masses.warned;
  if (showsProblems) problems.show(list, answer, "peaks");
  const text = `${hasRows ? `Saved ${name}` : "No row has peaks"}: ${problems.tally(answer)}${showsProblems ? " See “Rows with problems” above." : ""}`;
  const newNotes = (answer.notes ?? []).filter((note) => !masses.notes?.some((known) => known.text === note.text));
  showNotes("list-peaks-notes", [{ kind: "note", code: "saved", text }, ...newNotes]);
}

/** @param {Loaded | null} next */
export function offer(next) {
  source = next;
  forget();
}

export function listen() {
  byId("list-peaks").addEventListener("input", ({ target }) => {
    if (target === field("cut")) field("amount").value = "";
    tidy();
    forget();
  });
  byId("list-peaks").addEventListener("submit", (event) => {
    event.preventDefault();
    download();
  });
  tidy();
}
