// Shows a pattern's title, key and tables.

import { byId, chemical, fillTable, make } from "./dom.js";

/**
 * @typedef {{mz: number, relative: number, probability?: number, isotopes?: string, share?: number}} Point
 * @typedef {{name: string, sticks: Point[] | null, curve: Point[] | null, peaks: number, covered: number}} Series
 * @typedef {{formula: string, ion?: string, monoisotopic: number, average: number, most_abundant: number}} Mass
 * @typedef {import("./server.js").Said} Said
 *
 * @typedef {object} Scene the answer of /view
 * @property {string} title
 * @property {string} axis
 * @property {number} low
 * @property {number} high
 * @property {Series[]} series
 * @property {Point[] | null} centroids
 * @property {string} clusters those that the sticks are confined to, or ""
 * @property {string} width a sentence on the peaks' width, if the user chose none
 * @property {number[]} tallest the probability of each series' tallest stick
 * @property {number} magnified how many times taller than their scale the sticks are drawn
 * @property {(Point & {ion: string})[]} table
 * @property {Mass[]} masses
 * @property {(Point & {ion: string})[] | null} cited with an enrichment, each ion's tallest stick
 * @property {Said[] | null} notes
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
].filter(Boolean).join(" ");

/**
 * Says which mass a paper should give.
 * @param {Scene} scene
 */
function adviceOnCiting({ cited }) {
  if (!cited) return ["A paper's HRMS “calcd” is the ion's monoisotopic value, or the most abundant where that peak is too faint to see."];
  const masses = cited.flatMap(({ mz, ion }, i) => [i ? ", " : "", make("b", mz.toFixed(6)), ...(cited.length > 1 ? [" for ", chemical(ion)] : [])]);
  return ["With this enrichment, a paper's HRMS “calcd” is the tallest peak: ", ...masses, "."];
}

/**
 * Names the ions' colours, if there are several.
 * @param {Series[]} series
 */
export function showKey(series) {
  const palette = getComputedStyle(document.documentElement).getPropertyValue("--ions").trim().split(" ");
  const entries = series.map(({ name }, i) => {
    const swatch = make("i");
    swatch.style.backgroundColor = palette[i % palette.length];
    return make("li", swatch, chemical(name));
  });
  byId("ion-key").replaceChildren(...(series.length > 1 ? entries : []));
}

/** @param {boolean} isDrawn */
function reveal(isDrawn) {
  byId("drawing").hidden = byId("pattern-tables").hidden = !isDrawn;
  byId("no-pattern").hidden = isDrawn;
}

/** Takes away the plot, the tables and the downloads. */
export function hideScene() {
  reveal(false);
  document.title = "isopeak";
  for (const id of ["title", "ion-key", "tip", "legend", "count", "peaks", "masses", "cite"]) byId(id).replaceChildren();
}

/**
 * @param {Scene} scene
 * @param {string} sticks what they are; "" for isotopologues
 */
export function showScene(scene, sticks) {
  const several = scene.series.length > 1;
  const ion = several && { heading: "Ion", cell: (/** @type {{ion?: string}} */ row) => chemical(row.ion ?? ""), isText: true };
  reveal(true);
  if (!byId("pattern-view").hidden) document.title = `${scene.title} · isopeak`;
  byId("title").replaceChildren(chemical(scene.title));
  showKey(scene.series);
  byId("cite").replaceChildren(...adviceOnCiting(scene));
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
    { heading: scene.cited ? "Unlabelled" : "Monoisotopic", cell: (row) => row.monoisotopic.toFixed(6) },
    { heading: "Average", cell: (row) => row.average.toFixed(4) },
    { heading: "Most abundant", cell: (row) => row.most_abundant.toFixed(6) },
  ]);
}

/** @param {Scene} scene */
export const fileName = (scene) => scene.title.replaceAll("%", "pct").replace(/[^\w+[\].=-]+/g, "_");
