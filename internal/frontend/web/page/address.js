// Keeps the pattern's query in the address, so that a link restores it and Back undoes a change.

const PAUSE = 1000; // milliseconds without a key or a turn of the wheel, which end a burst

/** @type {{source: unknown, at: number} | null} what made the newest entry, while more may be added to it */
let burst = null;
let known = location.search;

/** @param {string} query */
const addressOf = (query) => `?${query}${location.hash}`;

/**
 * Gives a change an entry in the history, unless it continues a burst.
 * @param {string} query
 * @param {unknown} source the box that is typed in, or the wheel; null for a single step
 * @param {boolean} isUnfinished the newest entry is half typed, so no pause ends its burst
 */
export function record(query, source, isUnfinished = false) {
  const at = performance.now();
  const continues = source !== null && burst !== null && burst.source === source && (isUnfinished || at - burst.at < PAUSE);
  if (!continues && known === `?${query}`) return;
  if (!continues) history.pushState(null, "", addressOf(query));
  burst = { source, at };
  known = location.search;
}

/**
 * Brings a burst's entry up to date. Browsers refuse to do that at every turn of a wheel.
 * @param {string} query
 */
export function update(query) {
  if (burst) amend(query);
}

/** @param {string} query replaces that of the newest entry */
export function amend(query) {
  history.replaceState(history.state, "", addressOf(query));
  known = location.search;
}

/** @param {() => void} open is called when Back or Forward leads to another query, and not merely to another view */
export function listen(open) {
  addEventListener("popstate", () => {
    burst = null;
    if (location.search === known) return;
    known = location.search;
    open();
  });
}
