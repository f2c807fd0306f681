// Offers the menus that say how a list is read, each only when that list needs it.

import { byId, typed } from "./dom.js";
import { advises, escape } from "./server.js";

/** @typedef {{sheets: string[] | null, sheet: string, columns: {value: string, label: string}[] | null}} Choices */

/** The menus' ids are their parameters, which are named as the flags are. */
const COLUMNS = ["formula-column", "adduct-column", "charge-column"];
const OF_A_SHEET = [...COLUMNS, "charge-means", "sequence"];
const ALL = ["sheet", ...OF_A_SHEET];

/** @param {string} name */
const menu = (name) => typed(name, HTMLSelectElement);

/** @type {(name: string, isShown: boolean) => void} */
function reveal(name, isShown) {
  menu(name).parentElement?.toggleAttribute("hidden", !isShown);
}

/** @param {string[]} names */
export function forget(names = ALL) {
  for (const name of names) {
    menu(name).value = "";
    reveal(name, false);
  }
}

/** What is chosen, as the end of a query. */
export const query = () => ALL
  .filter((name) => menu(name).value && !menu(name).parentElement?.hidden)
  .map((name) => `&${name}=${escape(menu(name).value)}`)
  .join("");

/**
 * @param {Choices} choices
 * @param {{advice?: import("./server.js").Advice}[]} messages about the list; one that advises an option calls for its menu
 * @param {boolean} isAllBad the formulas may then be in another column
 */
export function offer({ sheets, sheet, columns }, messages, isAllBad) {
  menu("sheet").replaceChildren(...(sheets ?? []).map((name) => new Option(name, name, false, name === sheet)));
  reveal("sheet", menu("sheet").length > 1);
  for (const name of COLUMNS) {
    const chosen = menu(name).value;
    const options = [{ value: "", label: "Automatic" }, ...(columns ?? []), ...(name === "formula-column" ? [] : [{ value: "none", label: "None" }])];
    menu(name).replaceChildren(...options.map(({ value, label }) => new Option(label, value, false, value === chosen)));
  }
  for (const name of OF_A_SHEET) {
    reveal(name, menu(name).value !== "" || advises(messages, name));
  }
  if (isAllBad && (columns?.length ?? 0) > 1) reveal("formula-column", true);
}

/** @param {() => void} onChange */
export function listen(onChange) {
  byId("list-choices").addEventListener("change", ({ target }) => {
    if (target === menu("sheet")) forget(OF_A_SHEET);
    onChange();
  });
}
