// Shows everything but the plot.

import { byId, chemical, fillTable, make } from "./dom.js";

/**
 * @typedef {{mz: number, relative: number, probability?: number, isotopes?: string}} Point
 * @typedef {{name: string, sticks: Point[] | null, curve: Point[] | null, peaks: number, covered: number}} Series
 * @typedef {{formula: string, ion?: string, monoisotopic: number, average: number, most_abundant: number}} Mass
 * @typedef {{ion: string, score: number, ppm: number | null, cosine: number, found: number, missing: number}} Fit
 * @typedef {{error: string, text?: string, position?: number, reason?: string, suggestion?: string}} Fault
 *
 * @typedef {object} Scene the answer of /view
 * @property {string} title
 * @property {string} axis
 * @property {number} low
 * @property {number} high
 * @property {Series[]} series
 * @property {Series | null} measured
 * @property {Point[] | null} centroids
 * @property {(Point & {ion: string})[]} table
 * @property {Mass[]} masses
 * @property {Fit[] | null} fits
 * @property {string[] | null} notes
 * @property {string} spectrumError
 * @property {string} csv
 */

/** @param {number} x */
export const rounded = (x) => (x < 1e-4 ? x.toExponential(3) : x.toPrecision(4));

/** @param {Point} stick of the fine structure */
export const isotopesOf = (stick) => (stick.isotopes ? chemical(stick.isotopes) : "monoisotopic");

/** @param {string} text */
const sentence = (text) => text.replace(/^(?:note: |--[a-z-]+: )?([a-z]+ )?/, (_, word = "") => word.charAt(0).toUpperCase() + word.slice(1));

/**
 * @param {Scene} scene
 * @param {string} sticks what they are; "" for isotopologues
 */
export function showScene(scene, sticks) {
  const several = scene.series.length > 1;
  const ion = several && { heading: "Ion", cell: (/** @type {{ion?: string}} */ row) => chemical(row.ion ?? ""), isText: true };
  document.title = `${scene.title} · isopeak`;
  byId("title").replaceChildren(chemical(scene.title));
  byId("notes").replaceChildren(...(scene.notes ?? []).map((note) => make("li", sentence(note.replace(/^warning/, "Warning")))));
  byId("csv").setAttribute("href", scene.csv);
  byId("csv").setAttribute("download", `${fileName(scene)}.csv`);
  byId("legend").textContent = scene.series[0].curve ?
    "The sticks and the profile are each in percent of their own tallest, and the labels are centroids." : "";

  const total = scene.series.reduce((sum, series) => sum + series.peaks, 0);
  const covered = Math.floor(1e6 * Math.min(...scene.series.map((series) => series.covered)) + 1e-6) / 1e4;
  byId("count").textContent = `${total.toLocaleString("en")} ${total === 1 ? "peak covers" : "peaks cover"} ${covered}% of the probability.` +
    (scene.table.length < total ? ` These are the ${scene.table.length} tallest in view; the CSV has them all.` : "");
  fillTable("peaks", scene.table, [
    ion,
    { heading: scene.axis, cell: (row) => row.mz.toFixed(6) },
    { heading: "Relative (%)", cell: (row) => rounded(row.relative) },
    { heading: "Probability", cell: (row) => rounded(row.probability ?? 0) },
    !sticks && { heading: "Isotopes", cell: isotopesOf, isText: true },
  ]);
  fillTable("masses", scene.masses, [
    ion || { heading: "Formula", cell: (row) => chemical(row.formula), isText: true },
    { heading: "Monoisotopic", cell: (row) => row.monoisotopic.toFixed(6) },
    { heading: "Average", cell: (row) => row.average.toFixed(4) },
    { heading: "Most abundant", cell: (row) => row.most_abundant.toFixed(6) },
  ]);
  fillTable("fits", scene.fits ?? [], [
    ion,
    { heading: "Score", cell: (row) => row.score.toFixed(2) },
    { heading: "Error (ppm)", cell: (row) => row.ppm?.toFixed(2) ?? "–" },
    { heading: "Cosine", cell: (row) => row.cosine.toFixed(5) },
    { heading: "Found", cell: (row) => String(row.found) },
    { heading: "Missing", cell: (row) => String(row.missing) },
  ]);
  byId("score-hint").hidden = !scene.fits;
  byId("spectrum-error").textContent = sentence(scene.spectrumError);
}

/** @param {Scene} scene */
export const fileName = (scene) => scene.title.replace(/[^\w+[\]-]+/g, "_");

/** The controls, by the flags that errors name. */
const CONTROLS = new Map([
  ["adduct", "ion"], ["charge", "ion"], ["resolution", "resolution"], ["fwhm", "resolution"], ["abundance", "abundance"],
  ["top", "amount"], ["cover", "amount"], ["threshold", "amount"],
]);

/**
 * @param {Fault | null} fault
 * @param {string} molecule as typed
 */
export function showFault(fault, molecule) {
  const flag = fault?.error.match(/^(?:--)?([a-z]+)(?::| must)/)?.[1] ?? "";
  const blamed = fault?.text === undefined ? CONTROLS.get(flag) : fault.text === molecule ? "molecule" : "ion";
  for (const id of ["molecule", ...CONTROLS.values()]) byId(id).setAttribute("aria-invalid", String(id === blamed));
  document.body.classList.toggle("stale", fault !== null);

  const lines = [];
  if (fault?.text) {
    const characters = [...fault.text];
    const at = fault.position ?? 0;
    const margin = 60;
    const before = (at > margin ? "…" : "") + characters.slice(Math.max(0, at - margin), at).join("");
    lines.push(make("code", before, make("mark", characters[at] ?? " "), characters.slice(at + 1, at + margin).join("")));
  }
  if (fault) {
    const words = fault.reason ? [fault.reason, fault.suggestion].filter(Boolean).join("; ") : fault.error;
    lines.push(make("p", sentence(words.replace(/; ask for fewer with --top.*/, "; choose a stricter cut-off, or merged sticks").replace(/(?<= )--(?=[a-z])/g, ""))));
  }
  byId("error").replaceChildren(...lines);
}
