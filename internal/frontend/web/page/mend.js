// Offers one click that mends a molecule's text. Nothing is changed without that click.

import { byId, make, typed } from "./dom.js";

const molecule = typed("molecule", HTMLInputElement);
const ADDUCT_AT_END = /[\s,]*(\[\d*M(?:[+-]\S*)?\]\d*[+-]?)\s*$/;

/** @type {(label: string, mend: () => void) => HTMLElement} */
function offer(label, mend) {
  const button = Object.assign(make("button", label), { type: "button" });
  button.addEventListener("click", () => {
    mend();
    molecule.focus();
    molecule.dispatchEvent(new Event("input", { bubbles: true }));
  });
  return button;
}

/**
 * @param {{error?: string, code?: string, notes?: {code: string}[] | null}} answer of /view
 */
export function offerMends(answer) {
  const text = molecule.value.trim();
  const adduct = answer.error ? ADDUCT_AT_END.exec(text) : null;
  const offers = [];
  if (adduct) {
    offers.push(offer(`Use ${adduct[1]} as the adduct`, () => {
      typed("ion", HTMLInputElement).value = adduct[1];
      molecule.value = text.slice(0, adduct.index);
    }));
  } else if (!/^smiles:/i.test(text) && [answer, ...(answer.notes ?? [])].some(({ code }) => code === "maybe-smiles")) {
    offers.push(offer("Read it as SMILES", () => (molecule.value = `smiles:${text}`)));
  }
  byId("mends").replaceChildren(...offers);
}
