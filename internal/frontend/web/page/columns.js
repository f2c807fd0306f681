// Chooses the columns that the page shows of each answer. Its CSV has all of the command's.

import { chemical, make } from "./dom.js";

/**
 * @typedef {Record<string, any>} Row by the command's names for its columns; an empty cell is null
 * @typedef {import("./dom.js").Column<Row>} Column
 * @typedef {{rows: Row[], columns: (Column | false)[], hint: string}} Table
 * @typedef {(rows: Row[]) => Table} Tabulate
 */

const PERCENT = 100;
const MINUTES = 1 / 60; // in a second

/** @type {(heading: string, name: string, decimals: number, scale?: number) => Column} */
const numbers = (heading, name, decimals, scale = 1) => ({ heading, cell: (row) => (row[name] === null ? "–" : (scale * row[name]).toFixed(decimals)) });

/** @type {(heading: string, name: string) => Column} */
const texts = (heading, name) => ({ heading, cell: (row) => row[name] ?? "", isText: true });

/** @type {Column} */
const IONS = { heading: "Ion", cell: (row) => chemical(row.ion), isText: true };

/** @type {(rows: Row[], name: string) => boolean} */
const hasAny = (rows, name) => rows.some((row) => row[name]);

/** @type {Tabulate} */
export const fitsTable = (rows) => ({
  rows,
  hint: "The score is log₁₀ of how much likelier the peaks are with this ion than by chance.",
  columns: [
    texts("Candidate", "molecule"),
    IONS,
    texts("Verdict", "verdict"),
    numbers("Score", "score", 2),
    numbers("m/z", "mz", 4),
    numbers("Error (ppm)", "ppm", 2),
    numbers("Cosine", "cosine", 3),
    { heading: "Peaks found", cell: (row) => (row.found ? `${row.found} of ${row.found + row.missing}` : "0") },
    hasAny(rows, "scan") && numbers("Time (min)", "rt", 2, MINUTES),
    hasAny(rows, "scan") && texts("Scan", "scan"),
  ],
});

/** @type {(rows: Row[], check: (molecule: string, ion: string) => void) => Table} */
export function findingsTable(rows, check) {
  /** @param {Row} row */
  const checker = (row) => {
    const button = make("button", chemical(row.formula));
    button.addEventListener("click", () => check(row.formula, row.ion));
    return button;
  };
  return {
    rows,
    hint: "Click a formula to check it, and to get its HRMS line.",
    columns: [
      { heading: "Formula", cell: checker, isText: true },
      IONS,
      hasAny(rows, "shift") && { heading: "Peak", cell: (row) => `M${row.shift > 0 ? "+" : ""}${row.shift || ""}` },
      numbers("Error (ppm)", "ppm", 2),
      numbers("RDBE", "rdbe", 1),
      numbers("Score", "score", 2),
      numbers("Probability (%)", "probability", 2, PERCENT),
    ],
  };
}

/** @param {string} charges such as "2 5 6 7", which gives "2, 5–7" */
function chargeRanges(charges) {
  /** @type {number[][]} */
  const ranges = [];
  for (const charge of charges.split(" ").map(Number)) {
    const last = ranges.at(-1);
    if (last?.at(-1) === charge - 1) last[1] = charge;
    else ranges.push([charge]);
  }
  return ranges.map((range) => range.join("–")).join(", ");
}

/** @type {Tabulate} */
export const massesTable = (rows) => ({
  rows,
  hint: "The masses are neutral. A lead under 1 means that the mass may be one isotope off.",
  columns: [
    hasAny(rows, "mass") && numbers("Mass (Da)", "mass", 4),
    numbers("Average (Da)", "average", 2),
    numbers("Intensity (%)", "intensity", 1, PERCENT / rows[0]?.intensity),
    { heading: "Charges", cell: (row) => chargeRanges(row.charges) },
    numbers("Score", "score", 1),
    hasAny(rows, "lead") && numbers("Lead", "lead", 1),
    hasAny(rows, "halogens") && texts("Halogens", "halogens"),
    hasAny(rows, "scan") && numbers("Time (min)", "rt", 2, MINUTES),
  ],
});

/** @type {Tabulate} */
export function sharesTable(rows) {
  const isLabel = "labels" in rows[0];
  // The species that are left out as background would fill the table's top with zeros.
  const first = isLabel ? Math.max(0, rows.findIndex((row) => row.share !== 0)) : 0;
  return {
    rows: rows.slice(first),
    hint: "The shares are of the ions' signal.",
    columns: [
      !isLabel && texts("Candidate", "molecule"),
      rows.some((row) => row.ion !== rows[0].ion) && IONS,
      isLabel && numbers("Labels", "labels", 0),
      numbers("Share (%)", "share", 2, PERCENT),
      numbers("Standard error", "error", 2, PERCENT),
    ],
  };
}
