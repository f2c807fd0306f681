// Finds the formulas of a measured peak, and fits a label or the candidates' shares.

import { byId, chemical, fillTable, make, sentence, typed } from "./dom.js";
import { candidates, isCut, spectrum } from "./measured.js";
import { showNotes } from "./report.js";
import { advises, messageOf, notesOf, post } from "./server.js";
import * as settings from "./settings.js";

/**
 * @typedef {{formula: string, ion: string, ppm: number, score: number | null, probability: number | null, shift: number}} Finding
 * @typedef {{molecule: string, ion: string, labels?: number, share: number | null, error: number | null}} Share
 */

/** @param {string} id */
const input = (id) => typed(id, HTMLInputElement);

/** @param {number | null} share */
const percent = (share) => (share === null ? "–" : (100 * share).toFixed(2));

/** @type {Map<string, AbortController>} */
const running = new Map();

/** @param {string} name of a form, and the start of its elements' ids */
function forget(name) {
  running.get(name)?.abort();
  byId(`${name}-result`).hidden = true;
  byId(`${name}-error`).textContent = "";
  byId(name).ariaBusy = "false";
  if (name === "find") byId("found").replaceChildren();
}

/** Drops the fit, which was of other settings. */
export const forgetFit = () => forget("fit");

/** Drops all that was found in another spectrum. */
export function forgetAll() {
  ["find", "fit"].forEach(forget);
  input("count-all").checked = false;
  byId("count-all-offer").hidden = true;
}

/** @type {(name: string, work: (signal: AbortSignal) => Promise<void>) => void} */
function onSubmit(name, work) {
  byId(name).addEventListener("submit", async (event) => {
    event.preventDefault();
    forget(name);
    const controller = new AbortController();
    running.set(name, controller);
    byId(name).ariaBusy = "true";
    const failure = await work(controller.signal).then(() => "", messageOf);
    if (controller.signal.aborted) return;
    byId(`${name}-error`).textContent = sentence(failure);
    if (name === "find" && failure) byId("found").textContent = sentence(failure); // the form may be out of sight
    byId(`${name}-result`).hidden = failure !== "";
    byId(name).ariaBusy = "false";
  });
}

/** @param {Finding} finding */
function chooser(finding) {
  const button = Object.assign(make("button", chemical(finding.formula)), { type: "button", className: "link", title: "Draw it" });
  button.addEventListener("click", () => {
    [input("molecule").value, input("ion").value] = [finding.formula, finding.ion === "M" ? "" : finding.ion];
    input("molecule").dispatchEvent(new Event("input", { bubbles: true }));
  });
  return button;
}

/** @param {AbortSignal} signal */
async function find(signal) {
  const atoms = input("atoms").value.trim();
  const query = [`mz=${settings.escape(input("mz").value.trim())}`, atoms && `atoms=${settings.escape(atoms)}`, settings.forMatching(false)];
  const response = await post(`find?${query.filter(Boolean).join("&")}`, spectrum(), signal);
  /** @type {Finding[]} */
  const findings = await response.json();
  showNotes("find-notes", notesOf(response));
  const jump = make("button", `Formulas for m/z ${input("mz").value}: ${findings.length || "none"} ↓`); // the table may be out of sight
  jump.className = "link";
  jump.addEventListener("click", () => byId("find").scrollIntoView());
  byId("found").replaceChildren(jump);
  fillTable("findings", findings, [
    { heading: "Formula", cell: chooser, isText: true },
    { heading: "Ion", cell: (row) => chemical(row.ion), isText: true },
    findings.some((row) => row.shift) && { heading: "Peak", cell: (row) => `M${row.shift > 0 ? "+" : ""}${row.shift || ""}` },
    { heading: "Error (ppm)", cell: (row) => row.ppm.toFixed(2) },
    { heading: "Score", cell: (row) => row.score?.toFixed(2) ?? "–" },
    { heading: "Probability (%)", cell: (row) => percent(row.probability) },
  ]);
}

const CUT_RUN = {
  kind: "warning",
  code: "run-cut",
  text: "only the peaks around the best candidate are kept from this run, so one that lies elsewhere gets no share",
};

/** @param {AbortSignal} signal */
async function fit(signal) {
  const label = input("label").value.trim();
  const countsAll = label !== "" && input("count-all").checked;
  const parts = label ? `&label=${settings.escape(label)}${countsAll ? "&min-labels=0" : ""}` : candidates("molecule");
  const address = `fit?${settings.forMatching()}${parts}`;
  const [table, picture] = await Promise.all([post(address, spectrum(), signal), post(`${address}&format=svg`, spectrum(), signal)]);
  /** @type {[Share[], Blob]} */
  const [shares, svg] = await Promise.all([table.json(), picture.blob()]);
  if (!label && shares.length < 2) throw new Error("shares need two ions or more; list other candidates, or name a label");
  const image = typed("fit-picture", HTMLImageElement);
  URL.revokeObjectURL(image.src);
  image.src = URL.createObjectURL(svg);
  showNotes("fit-notes", !label && isCut() ? [CUT_RUN, ...notesOf(table)] : notesOf(table));
  byId("count-all-offer").hidden = !countsAll && !advises(notesOf(table), "min-labels");
  // The species that are left out as background would fill the table's top with zeros.
  const first = label ? Math.max(0, shares.findIndex((row) => row.share !== 0)) : 0;
  fillTable("shares", shares.slice(first), [
    !label && { heading: "Candidate", cell: (row) => row.molecule, isText: true },
    shares.some((row) => row.ion !== shares[0].ion) && { heading: "Ion", cell: (row) => chemical(row.ion), isText: true },
    label !== "" && { heading: "Labels", cell: (row) => String(row.labels) },
    { heading: "Share (%)", cell: (row) => percent(row.share) },
    { heading: "Standard error", cell: (row) => percent(row.error) },
  ]);
}

/** @param {number} mz of a measured peak */
export function findAt(mz) {
  input("mz").value = mz.toFixed(5);
  typed("find", HTMLFormElement).requestSubmit();
}

export function listen() {
  onSubmit("find", find);
  onSubmit("fit", fit);
  input("label").addEventListener("input", () => {
    byId("fit-button").textContent = input("label").value.trim() ? "Fit the label" : "Fit the candidates' shares";
  });
  byId("count-all").addEventListener("change", () => typed("fit", HTMLFormElement).requestSubmit());
}
