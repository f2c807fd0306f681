// Puts each of the Pattern view's errors, notes and offers under the control that it is about.

import { byId, make, sentence, showNotes, typed } from "./dom.js";

/**
 * @typedef {import("./server.js").Said} Said
 * @typedef {import("./server.js").Advice} Advice
 * @typedef {{error: string, code?: string, option?: string, advice?: Advice, text?: string, position?: number, reason?: string, suggestion?: string}} Fault
 */

/** The controls, by the options that they set and by the codes of notes. Anything else is about the molecule. */
const CONTROLS = new Map([
  ["adduct", "ion"], ["charge", "ion"], ["charged-by-protons", "ion"],
  ["resolution", "resolution"], ["fwhm", "resolution"], ["analyzer", "resolution"],
  ["top", "amount"], ["cover", "amount"], ["threshold", "amount"], ["tallest-only", "amount"],
  ["abundance", "abundance"], ["enrichment-reach", "abundance"],
]);
const IDS = ["molecule", ...new Set(CONTROLS.values())];

/** @param {{code?: string, option?: string, advice?: Advice, text?: string}} message */
function controlOf({ code, option, advice, text }) {
  const holder = text ? IDS.find((id) => typed(id, HTMLInputElement).value.includes(text)) : undefined;
  const advised = (advice ?? []).map((setting) => CONTROLS.get(setting.option)).find(Boolean);
  return CONTROLS.get(option ?? "") ?? holder ?? CONTROLS.get(code ?? "") ?? advised ?? "molecule";
}

/**
 * The text that could not be read, with a mark where it goes wrong.
 * @param {string} text
 * @param {number} at in characters
 */
function marked(text, at) {
  const margin = 60; // characters on each side
  const characters = [...text];
  const before = (at > margin ? "…" : "") + characters.slice(Math.max(0, at - margin), at).join("");
  return make("code", before, make("mark", characters[at] ?? " "), characters.slice(at + 1, at + margin).join(""));
}

/**
 * @param {Fault | null} fault
 * @param {Said[]} notes
 */
export function showMessages(fault, notes) {
  const blamed = fault && controlOf(fault);
  for (const id of IDS) {
    byId(id).setAttribute("aria-invalid", String(id === blamed));
    byId(id).setAttribute("aria-describedby", id === blamed ? "error" : `${id}-notes`);
    showNotes(`${id}-notes`, notes.filter((note) => controlOf(note) === id));
  }
  const box = byId("error");
  box.replaceChildren();
  if (!fault) return;
  byId(`${blamed}-notes`).before(box);
  if (fault.text) box.append(marked(fault.text, fault.position ?? 0));
  box.append(make("p", sentence(fault.reason ? [fault.reason, fault.suggestion].filter(Boolean).join("; ") : fault.error)));
  box.scrollIntoView({ block: "nearest" });
}
