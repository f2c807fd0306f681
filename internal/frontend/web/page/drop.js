// Hands each dropped file to the view that reads its kind, which the handler tells from its content.

import { byId, make } from "./dom.js";
import { ask } from "./server.js";
import * as views from "./views.js";

/** @typedef {"spectrum" | "list"} Kind */
/** @typedef {Record<Kind, (file: File) => void>} Openers */

const START_BYTES = 1 << 20; // more than the handler looks at

/**
 * @param {File} file
 * @returns {Promise<Kind | "either">}
 */
async function kindOf(file) {
  try {
    return await (await ask("kind", { body: file.slice(0, START_BYTES) })).json();
  } catch {
    return "either"; // the view that gets it says what is wrong
  }
}

/**
 * Offers the files for which there was no room.
 * @param {{file: File, kind: Kind}[]} spare
 * @param {Openers} open
 */
function offer(spare, open) {
  const buttons = spare.map(({ file, kind }) => {
    const button = make("button", `Open ${file.name}`);
    button.addEventListener("click", () => {
      views.show(kind);
      open[kind](file);
    });
    return button;
  });
  byId("dropped").replaceChildren(...(spare.length ? ["The page holds one spectrum and one list at a time.", ...buttons] : []));
}

/**
 * @param {File[]} files
 * @param {(Kind | "either")[]} kinds
 * @param {Openers} open
 */
function take(files, kinds, open) {
  /** @type {Kind[]} a file of either kind goes where no other does, or else to the view that is shown */
  const wanted = views.current() === "list" ? ["list", "spectrum"] : ["spectrum", "list"];
  const dropped = files.map((file, i) => {
    const kind = kinds[i] === "either" ? (wanted.find((one) => !kinds.includes(one)) ?? wanted[0]) : kinds[i];
    kinds[i] = kind;
    return { file, kind };
  });
  const taken = wanted.flatMap((kind) => dropped.find((one) => one.kind === kind) ?? []);
  views.show(kinds.includes("list") ? "list" : "spectrum"); // a list is screened there against the spectrum
  for (const { file, kind } of taken) open[kind](file);
  offer(dropped.length > taken.length ? dropped : [], open);
}

/**
 * @param {(file: File) => void} openSpectrum
 * @param {(file: File) => void} openList
 */
export function listen(openSpectrum, openList) {
  let drops = Promise.resolve(); // they are taken in their order
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      const files = type === "drop" ? [...event.dataTransfer.files] : [];
      if (!files.length) return;
      drops = drops.then(async () => take(files, await Promise.all(files.map(kindOf)), { spectrum: openSpectrum, list: openList }));
    });
  }
}
