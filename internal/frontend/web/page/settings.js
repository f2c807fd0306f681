// Moves settings between the form and a query. A + in a query is a plus.

import { byId } from "./dom.js";
import { escape, ionPairs } from "./server.js";

/** @typedef {[number, number]} Range of m/z */

const CUTS = new Map([["threshold", "0.01%"], ["cover", "99.9%"], ["top", "1000"]]);
const PLAIN = ["molecule", "sticks", "abundance"];

/** @param {string} id */
const field = (id) => /** @type {HTMLInputElement | HTMLSelectElement} */ (byId(id));

/** Such an analyzer has a peak width, in place of a resolving power. */
const hasWidth = () => field("analyzer").value === "quadrupole";
let hadWidth = false;
let wereSticksSet = false; // by the analyzer, and not by the user

/** A width that the user has not chosen. The server draws a usual one. */
const AUTO = "auto";

/**
 * Fills the form, and returns the zoom.
 * @param {string} query
 * @returns {Range | null}
 */
export function restore(query) {
  const values = new URLSearchParams(query.replaceAll("+", "%2B"));
  for (const name of PLAIN) field(name).value = values.getAll(name).join(",");
  field("resolution").value = values.get("fwhm") ?? values.getAll("resolution").join(",");
  field("analyzer").value = values.has("fwhm") ? "quadrupole" : (values.get("analyzer") ?? "");
  [hadWidth, wereSticksSet] = [hasWidth(), false];
  field("ion").value = [...values.getAll("adduct"), ...values.getAll("charge")].join(", ");
  field("cut").value = [...CUTS.keys()].find((name) => values.has(name)) ?? "threshold";
  field("amount").value = values.get(field("cut").value) ?? "";
  const [low, high] = (values.get("plot-range") ?? "").split("..").map(Number);
  return low >= 0 && high > low ? [low, high] : null;
}

/** Follows a change to or from a quadrupole, which never shows fine structure. */
function followAnalyzer() {
  const sticks = field("sticks");
  field("resolution").value = AUTO; // a width is never read as a resolving power
  if (wereSticksSet && sticks.value === "nominal") sticks.value = "";
  wereSticksSet = hasWidth() && sticks.value === "";
  if (wereSticksSet) sticks.value = "nominal";
}

/** Makes the controls that depend on others agree with them. */
export function tidy() {
  if (hasWidth() !== hadWidth) followAnalyzer();
  hadWidth = hasWidth();
  byId("width-name").textContent = hasWidth() ? "Peak width (m/z)" : "Resolving power";
  const cut = field("cut").value;
  byId("amount").setAttribute("placeholder", CUTS.get(cut) ?? "");
}

/** Starts a new kind of cut-off from its usual value. */
export function resetCut() {
  const cut = field("cut").value;
  field("amount").value = cut === "threshold" ? "" : (CUTS.get(cut) ?? "");
}

/** @param {Range | null} range */
export function query(range) {
  /** @type {[string, string][]} */
  const pairs = PLAIN.map((name) => [name, field(name).value]);
  const width = field("resolution").value.trim();
  if (hasWidth()) pairs.push(["fwhm", width]);
  else if (width) pairs.push(["resolution", width], ["analyzer", field("analyzer").value]);
  pairs.push(...ionPairs(field("ion").value));
  const cut = field("cut").value;
  pairs.push([cut, field("amount").value.trim() || (cut === "threshold" ? "" : (CUTS.get(cut) ?? ""))]);
  if (range) pairs.push(["plot-range", range.join("..")]);
  return pairs
    .filter(([name, value]) => name === "molecule" || value.trim())
    .map(([name, value]) => `${name}=${escape(name === "molecule" ? value : value.trim())}`)
    .join("&");
}
