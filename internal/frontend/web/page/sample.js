// Holds the user's spectrum or run, which the Spectrum and List views ask about.

/**
 * @typedef {object} Sample
 * @property {string} name the file's, or "Pasted peaks"
 * @property {Blob} body what a question sends: one spectrum, or all of a run
 * @property {boolean} isWholeRun no time is picked, so body is the run, which may be very large
 * @property {string} place such as "at 2.31 min (scan 657)", or "" for a file of one spectrum
 */

/** @type {Sample | null} */
let sample = null;
/** @type {(() => void)[]} */
const listeners = [];

export const current = () => sample;

/** @param {() => void} listener is told when every answer about the sample has gone stale */
export const onChange = (listener) => void listeners.push(listener);

/** @param {Sample | null} next */
export function set(next) {
  sample = next;
  for (const listener of listeners) listener();
}
