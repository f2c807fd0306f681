// Asks about the sample: is a formula there, what is a peak, which masses are there, and how much label.

/** @param {number} _mz of a measured peak */
export function findAt(_mz) {}

/** @type {(molecule: string, ion: string) => void} */
export function check(_molecule, _ion) {}

export function listen() {}
