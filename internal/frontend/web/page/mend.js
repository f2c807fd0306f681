// Offers one click that mends a molecule's text or its ion. Nothing is changed without that click.

import { make } from "./dom.js";
import { sequenceReadings } from "./sequence.js";

/**
 * @typedef {object} Answer the handler's, or its refusal, to what the boxes hold
 * @property {string} [error]
 * @property {string} [code]
 * @property {string} [option] at fault
 * @property {string} [text] that could not be read
 * @property {{code: string}[] | null} [notes]
 * @property {{formula: string}[]} [masses]
 *
 * @typedef {{label: string, molecule?: string, ion?: string}} Mend the boxes' new texts
 */

const ADDUCT_AT_END = /[\s,]*(\[\d*M(?:[+-]\S*)?\]\d*[+-]?)\s*$/;
const ONE_CHARGE = /^[+−-]?(\d*)[+−-]?$/;
const NONMETALS = "H D T He B C N O F Ne Si P S Cl Ar As Se Br Kr Te I Xe".split(" ");

/** @param {string} formula */
const hasMetal = (formula) => (formula.match(/[A-Z][a-z]?/g) ?? []).some((symbol) => !NONMETALS.includes(symbol));

/**
 * @param {string} text the molecule
 * @param {string} ion
 * @param {Answer} answer
 * @returns {Mend[]}
 */
function mendsOf(text, ion, answer) {
  /** @param {string} wanted */
  const says = (wanted) => [answer, ...(answer.notes ?? [])].some(({ code }) => code === wanted);
  const isUnread = Boolean(answer.error) && !answer.option && (answer.text === undefined || answer.text.trim() !== ion);
  const adduct = isUnread && ADDUCT_AT_END.exec(text);
  if (adduct) return [{ label: `Use ${adduct[1]} as the adduct`, molecule: text.slice(0, adduct.index), ion: adduct[1] }];

  /** @type {Mend[]} */
  const mends = [];
  if (says("maybe-smiles") && !/^smiles:/i.test(text)) mends.push({ label: "Read it as SMILES", molecule: `smiles:${text}` });
  if (isUnread || says("doubtful-formula")) {
    mends.push(...sequenceReadings(text).map((reading) => ({ label: `Read ${reading.what}`, molecule: reading.text })));
  }
  const charge = ONE_CHARGE.exec(ion);
  const isNegative = /[−-]/.test(ion);
  const mayLackProtons = isNegative && isUnread && answer.text === undefined; // as AuCl4 does
  if (charge && (says("charged-by-protons") || mayLackProtons) && hasMetal(answer.masses?.[0].formula ?? text)) {
    const own = `[M]${Number(charge[1]) > 1 ? charge[1] : ""}${isNegative ? "-" : "+"}`;
    mends.push({ label: `Use ${own}: the charge is the complex's own`, ion: own });
  }
  return mends;
}

/**
 * Serves a molecule's box and its ion's. A click changes them, and sends the event `input`.
 * @param {HTMLInputElement | HTMLTextAreaElement} molecule
 * @param {HTMLInputElement} ion
 * @param {HTMLElement} offers holds the buttons; give it the classes "buttons mends"
 * @returns {(answer: Answer) => Mend[]} shows the offers for an answer; {} clears them
 */
export function mender(molecule, ion, offers) {
  let pasted = ""; // with the line breaks that the box drops, one of which ends a FASTA heading
  molecule.addEventListener("paste", (event) => {
    pasted = /** @type {ClipboardEvent} */ (event).clipboardData?.getData("text/plain") ?? "";
  });

  /** @param {Mend} mend */
  function button(mend) {
    const element = Object.assign(make("button", mend.label), { type: "button" });
    element.addEventListener("click", () => {
      const box = mend.molecule === undefined ? ion : molecule;
      molecule.value = mend.molecule ?? molecule.value;
      ion.value = mend.ion ?? ion.value;
      offers.replaceChildren();
      box.focus();
      box.dispatchEvent(new Event("input", { bubbles: true }));
    });
    return element;
  }

  return (answer) => {
    const isAsPasted = pasted.replace(/\s/g, "") === molecule.value.replace(/\s/g, "");
    const mends = mendsOf((isAsPasted ? pasted : molecule.value).trim(), ion.value.trim(), answer);
    offers.replaceChildren(...mends.map(button));
    return mends;
  };
}
