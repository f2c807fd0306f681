// Makes up a spectrum, for a visitor who has none.

import { ask, queryOf } from "./server.js";

export const EXAMPLE_NAME = "Made-up example: caffeine, C8H10N4O2, and a peptide";

/** @type {[molecule: string, adduct: string, height: number][]} */
const IONS = [
  ["C8H10N4O2", "[M+H]+", 1e6], ["C8H10N4O2", "[M+Na]+", 2.4e5],
  ["peptide:DRVYIHPF", "[M+2H]2+", 5.5e5], ["peptide:DRVYIHPF", "[M+3H]3+", 3e5],
];
const MASS_ERROR = 0.6e-6; // of the m/z, at most
const HEIGHT_ERROR = 0.02; // of the height, at most

/**
 * Gives a peak list, with errors like an instrument's that are the same each time.
 * @param {AbortSignal} signal
 */
export async function example(signal) {
  /** @type {string[]} */
  const lines = [];
  for (const [molecule, adduct, height] of IONS) {
    const query = queryOf([["molecule", molecule], ["adduct", adduct], ["resolution", "30000"], ["threshold", "0.002"]]);
    /** @type {{mz: number, relative: number}[]} */
    const peaks = await (await ask(`api/v1/peaks?${query}`, { signal })).json();
    for (const { mz, relative } of peaks) {
      const [shift, gain] = [MASS_ERROR * Math.sin(lines.length), HEIGHT_ERROR * Math.cos(2 * lines.length)];
      lines.push(`${(mz * (1 + shift)).toFixed(5)}\t${Math.round((height * relative * (1 + gain)) / 100)}`);
    }
  }
  return lines.sort((a, b) => parseFloat(a) - parseFloat(b)).join("\n");
}
