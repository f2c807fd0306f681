// Shows one of the page's three views. The address's fragment names it, so that its query stays the pattern's.

import { byId } from "./dom.js";

const VIEWS = /** @type {const} */ (["pattern", "spectrum", "list"]);

/** @typedef {typeof VIEWS[number]} View */

/** @returns {View} */
export const current = () => VIEWS.find((view) => location.hash === `#${view}`) ?? "pattern";

function follow() {
  for (const view of VIEWS) {
    byId(`${view}-view`).hidden = view !== current();
    byId(`${view}-tab`).ariaCurrent = view === current() ? "page" : null;
  }
}

/** @param {View} view */
export function show(view) {
  if (view !== current()) history.pushState(null, "", `#${view}`);
  follow();
}

export function listen() {
  for (const view of VIEWS) {
    byId(`${view}-tab`).addEventListener("click", (event) => {
      event.preventDefault();
      show(view);
    });
  }
  addEventListener("popstate", follow);
  follow();
}
