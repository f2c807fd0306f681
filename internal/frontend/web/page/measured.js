// Draws one whole measured spectrum, and zooms it.

import { byId } from "./dom.js";
import * as gestures from "./gestures.js";
import { Plot } from "./plot.js";

/** @import { Range } from "./settings.js" */
/**
 * @typedef {[number, number][]} Points each a place and a height, by place
 * @typedef {{id: string, minutes: number | null, mode: string, text: string, peaks: Points, profile: Points}} Spectrum
 */

const COLUMNS = 1500; // the places that a plot can tell apart
const ONE_GESTURE = 400; // milliseconds; zooms that follow faster, as a wheel's do, are one step for Back

const plot = new Plot(byId("measured-plot"));

/** @type {{spectrum: Spectrum, whole: Range, tallest: number, key: number} | null} the key marks its zooms in the history */
let shown = null;
let lastZoom = 0;

/** @param {Points} points */
export const tallestOf = (points) => points.reduce((most, [, height]) => Math.max(most, height), 0);

/**
 * Keeps each column's highest point, and a curve's lowest too, in percent of the tallest.
 * @param {Points} points
 * @param {Range} range
 * @param {number} tallest
 * @param {boolean} isCurve
 */
export function thinned(points, [low, high], tallest, isCurve) {
  /** @type {Map<number, {least: [number, number], most: [number, number]}>} */
  const columns = new Map();
  for (const [i, point] of points.entries()) {
    const isNearView = (points[i + 1] ?? point)[0] >= low && (points[i - 1] ?? point)[0] <= high;
    if (!isNearView) continue;
    const place = Math.floor(((point[0] - low) / (high - low)) * COLUMNS);
    const column = columns.get(place);
    if (!column) columns.set(place, { least: point, most: point });
    else if (point[1] > column.most[1]) column.most = point;
    else if (point[1] <= column.least[1]) column.least = point;
  }
  return [...columns.values()]
    .flatMap(({ least, most }) => (isCurve ? [least, most].sort((a, b) => a[0] - b[0]) : [most]))
    .map(([mz, height]) => ({ mz, relative: (100 * height) / (tallest || 1) }));
}

/** @param {Range | null} wanted */
function draw(wanted) {
  if (!shown) return;
  const { spectrum: { peaks, profile }, whole, tallest } = shown;
  const range = wanted ?? whole;
  plot.showMeasured([{ name: "", sticks: thinned(peaks, range, tallest, false), curve: thinned(profile, range, tallest, true) }], "m/z", range);
  plot.tip.replaceChildren();
}

/** @param {Range | null} wanted */
function zoomTo(wanted) {
  const narrowest = 1e-7; // of the m/z, which is less than any peak's width
  if (!shown) return;
  /** @type {Range} */
  const range = wanted ? [Math.max(wanted[0], shown.whole[0]), Math.min(wanted[1], shown.whole[1])] : shown.whole;
  if (range[1] - range[0] < narrowest * range[1] || String(range) === String(plot.range)) return;
  const state = { measured: { key: shown.key, range } };
  if (Date.now() - lastZoom < ONE_GESTURE) history.replaceState(state, "");
  else history.pushState(state, "");
  lastZoom = Date.now();
  draw(range);
}

/**
 * @param {Spectrum} spectrum
 * @param {string} caption
 */
export function show(spectrum, caption) {
  Object.assign(byId("measured"), { hidden: false, inert: false });
  byId("measured-caption").textContent = caption;
  if (spectrum === shown?.spectrum) return;
  const points = spectrum.profile.length ? spectrum.profile : spectrum.peaks;
  const [low, high] = [points[0][0], points[points.length - 1][0]];
  const margin = Math.max(0.5, 0.03 * (high - low));
  shown = { spectrum, whole: [Math.max(0, low - margin), high + margin], tallest: tallestOf(points), key: Math.random() };
  draw(null);
}

/** Keeps the plot's room while another spectrum is on its way. */
export function dim() {
  byId("measured").inert = true;
}

export function hide() {
  byId("measured").hidden = true;
  shown = null;
}

/** @param {(mz: number) => void} choose is told of a click on a peak */
export function listen(choose) {
  gestures.listen(plot, zoomTo, choose, "measured");
  addEventListener("popstate", ({ state }) => {
    lastZoom = 0;
    draw(shown && state?.measured?.key === shown.key ? state.measured.range : null);
  });
}
