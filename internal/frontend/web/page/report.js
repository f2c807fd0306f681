// Shows everything but the plot.

import { byId, chemical, fillTable, make, sentence, showNotes } from "./dom.js";

/**
 * @typedef {{mz: number, relative: number, probability?: number, isotopes?: string, share?: number}} Point
 * @typedef {{name: string, sticks: Point[] | null, curve: Point[] | null, peaks: number, covered: number}} Series
 * @typedef {{formula: string, ion?: string, monoisotopic: number, average: number, most_abundant: number}} Mass
 * @typedef {{molecule: string, ion: string, rt?: number | null, scan?: string, verdict: string, score: number, ppm: number | null, cosine: number, found: number, missing: number}} Fit
 * @typedef {import("./server.js").Said} Said
 * @typedef {{error: string, option?: string, text?: string, position?: number, reason?: string, suggestion?: string}} Fault
 *
 * @typedef {object} Scene the answer of /view
 * @property {string} title
 * @property {string} axis
 * @property {number} low
 * @property {number} high
 * @property {Series[]} series
 * @property {Series | null} measured
 * @property {Point[]} [missing] expected peaks that were not measured
 * @property {Point[] | null} centroids
 * @property {string} clusters those that the sticks are confined to, or ""
 * @property {string} width a sentence on the peaks' width, if the user chose none
 * @property {number[]} tallest the probability of each series' tallest stick
 * @property {number} magnified how many times taller than their scale the sticks are drawn
 * @property {(Point & {ion: string})[]} table
 * @property {Mass[]} masses
 * @property {Fit[] | null} fits
 * @property {Said[] | null} notes
 * @property {string} spectrumError
 * @property {string} csv
 */

/** @param {number} x */
export const rounded = (x) => (x < 1e-4 ? x.toExponential(3) : x.toPrecision(4));

/**
 * What a stick is made of: of a merged one, its tallest isotopologue and that one's share.
 * @param {Point} stick
 * @param {boolean} isFine
 */
export function isotopesOf(stick, isFine) {
  const isotopes = stick.isotopes ? chemical(stick.isotopes) : "monoisotopic";
  if (isFine) return isotopes;
  return stick.share ? make("span", isotopes, ` (${(100 * stick.share).toPrecision(3)}%)`) : "";
}

/** @param {Scene} scene */
const legend = (scene) => [
  scene.width,
  scene.series[0].curve && "A stick is as tall as the peak that it would give alone, and the labels are of merged peaks.",
  scene.clusters && `The sticks are the fine structure of ${scene.clusters.replace("..", " to ")}.`,
  scene.missing && "A red ring marks a peak that the spectrum lacks.",
  scene.measured && "Click a measured peak to find its formulas.",
].filter(Boolean).join(" ");

/**
 * @param {Scene} scene
 * @param {string} sticks what they are; "" for isotopologues
 */
export function showScene(scene, sticks) {
  const several = scene.series.length > 1;
  const ion = several && { heading: "Ion", cell: (/** @type {{ion?: string}} */ row) => chemical(row.ion ?? ""), isText: true };
  document.title = `${scene.title} · isopeak`;
  byId("title").replaceChildren(chemical(scene.title));
  showNotes("notes", scene.notes);
  byId("csv").setAttribute("href", scene.csv);
  byId("csv").setAttribute("download", `${fileName(scene)}.csv`);
  byId("legend").textContent = legend(scene);

  const total = scene.series.reduce((sum, series) => sum + series.peaks, 0);
  const covered = Math.floor(1e6 * Math.min(...scene.series.map((series) => series.covered)) + 1e-6) / 1e4;
  byId("count").textContent = `${total.toLocaleString("en")} ${total === 1 ? "peak covers" : "peaks cover"} ${covered}% of the probability.` +
    (scene.clusters ? ` They are of ${scene.clusters.replace("..", " to ")} alone, and relative to the tallest there.` : "") +
    (scene.table.length < total ? ` These are the ${scene.table.length} tallest in view; the CSV has them all.` : "");
  fillTable("peaks", scene.table, [
    ion,
    { heading: scene.axis, cell: (row) => row.mz.toFixed(6) },
    { heading: "Relative (%)", cell: (row) => rounded(row.relative) },
    { heading: "Probability", cell: (row) => rounded(row.probability ?? 0) },
    (!sticks || scene.table.some((row) => row.share)) && { heading: sticks ? "Largest part" : "Isotopes", cell: (row) => isotopesOf(row, !sticks), isText: true },
  ]);
  fillTable("masses", scene.masses, [
    ion || { heading: "Formula", cell: (row) => chemical(row.formula), isText: true },
    { heading: "Monoisotopic", cell: (row) => row.monoisotopic.toFixed(6) },
    { heading: "Average", cell: (row) => row.average.toFixed(4) },
    { heading: "Most abundant", cell: (row) => row.most_abundant.toFixed(6) },
  ]);
}

/** @param {Scene} scene */
export const fileName = (scene) => scene.title.replace(/[^\w+[\]-]+/g, "_");

/** The controls, by the options that they set. */
const CONTROLS = new Map([
  ["adduct", "ion"], ["charge", "ion"], ["resolution", "resolution"], ["fwhm", "resolution"], ["abundance", "abundance"],
  ["top", "amount"], ["cover", "amount"], ["threshold", "amount"],
]);

/**
 * @param {Fault | null} fault
 * @param {string} molecule as typed
 */
export function showFault(fault, molecule) {
  const blamed = fault?.text === undefined ? CONTROLS.get(fault?.option ?? "") : fault.text === molecule ? "molecule" : "ion";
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
    lines.push(make("p", sentence(words)));
  }
  byId("error").replaceChildren(...lines);
}
