// Opens the user's spectrum or run, and shows it.

import * as sample from "./sample.js";

/** @param {File} file */
export function open(file) {
  sample.set({ name: file.name, body: file, isWholeRun: false, place: "" });
}

/** @param {(mz: number) => void} _choose is told of a click on a peak */
export function listen(_choose) {}
