// Shows a compound list, and screens it against the sample.

/** @param {File} _file */
export function open(_file) {}

export function listen() {}
