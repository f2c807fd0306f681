// Asks about the sample: is a formula there, what is a peak, which masses are there, and how much label.

import * as answer from "./answer.js";
import { findingsTable, fitsTable, massesTable, sharesTable } from "./columns.js";
import { byId, typed } from "./dom.js";
import * as sample from "./sample.js";
import { ask, ionPairs, queryOf, size } from "./server.js";
import { Task } from "./task.js";
import * as views from "./views.js";

/**
 * @typedef {object} Question
 * @property {string} route
 * @property {string} name ends its downloads' names
 * @property {string} button
 * @property {import("./columns.js").Tabulate} tabulate
 */

/** @type {Record<string, Question>} by their tabs' values, which each control lists in data-for unless it serves them all */
const QUESTIONS = {
  check: { route: "ask/check", name: "match", button: "Check", tabulate: fitsTable },
  peak: { route: "ask/peak", name: "formulas", button: "Find formulas", tabulate: (rows) => findingsTable(rows, check) },
  masses: { route: "ask/masses", name: "masses", button: "Find masses", tabulate: massesTable },
  label: { route: "ask/fit", name: "label", button: "Fit", tabulate: sharesTable },
};
/** @type {Question} what check becomes with its box ticked */
const SHARES = { route: "ask/fit", name: "shares", button: "Fit the shares", tabulate: sharesTable };

/** @param {string} id */
const input = (id) => typed(id, HTMLInputElement);

const form = typed("question", HTMLFormElement);
const tabs = [...byId("question-tabs").querySelectorAll("button")];
const task = new Task("question-task");
let chosen = "check";

const question = () => (chosen === "check" && input("fit-shares").checked ? SHARES : QUESTIONS[chosen]);

/** The chosen question's controls, as a query. The others are disabled, and so are no part of the form's data. */
function query() {
  /** @type {[string, string][]} */
  const pairs = [];
  new FormData(form).forEach((value, name) => {
    const text = String(value);
    if (name === "ion") pairs.push(...ionPairs(text));
    else if (name !== "candidates") pairs.push([name, text]);
    else for (const line of otherCandidates(text)) pairs.push(["molecule", line]);
  });
  return queryOf(pairs);
}

/** @param {string} text one to a line, which may repeat each other or the molecule */
function otherCandidates(text) {
  const lines = new Set(text.split("\n").map((line) => line.trim()));
  lines.delete(input("ask-molecule").value.trim());
  return lines;
}

/** Drops the answer, and any work on one, as what it was for has changed. */
function forget() {
  task.forget();
  answer.clear();
  byId("ask").textContent = question().button;
}

async function submit() {
  forget();
  const [asked, about] = [question(), sample.current()];
  if (!about) return;
  const found = await task.run("Searching", async ({ signal, show }) => {
    /** @param {number} share */
    const onSent = (share) => show(share < 1 ? share : null, `Searching: ${Math.floor(100 * share)}% of ${size(about.body.size)} is read`);
    const response = await ask(`${asked.route}?${query()}`, { body: about.body, signal, onSent: about.isWholeRun ? onSent : undefined });
    return response.json();
  });
  if (found) answer.show(found, asked.tabulate(found.rows), `${about.name.replace(/(\.\w+)?(\.gz)?$/i, "")}-${asked.name}`);
}

/** A whole run may take minutes, so it waits for the button. */
function submitIfQuick() {
  if (!sample.current()?.isWholeRun && form.checkValidity()) submit();
}

/** @param {string} name of a question */
function choose(name) {
  chosen = name;
  for (const tab of tabs) tab.ariaPressed = String(tab.value === name);
  for (const label of form.querySelectorAll("label")) {
    label.hidden = label.dataset.for?.split(" ").includes(name) === false;
    label.control?.toggleAttribute("disabled", label.hidden);
  }
  forget();
}

/** @param {number} mz of a measured peak */
export function findAt(mz) {
  input("mz").value = mz.toFixed(5);
  choose("peak");
  submit();
  byId("question-task").scrollIntoView({ block: "nearest" });
}

/**
 * Shows one ion against the sample.
 * @param {string} molecule
 * @param {string} ion an adduct, or "" or "M" for the molecule as it is written
 * @param {string} abundance an enrichment in place of the present one
 */
export function check(molecule, ion, abundance = input("ask-abundance").value) {
  input("ask-abundance").value = abundance;
  if (abundance) byId("instrument").setAttribute("open", ""); // so that it binds nothing unseen
  input("ask-molecule").value = molecule;
  input("ask-ion").value = ion === "M" ? "" : ion;
  typed("candidates", HTMLTextAreaElement).value = "";
  input("fit-shares").checked = false;
  views.show("spectrum");
  choose("check");
  submit();
  byId("questions").scrollIntoView();
}

export function listen() {
  for (const tab of tabs) {
    tab.addEventListener("click", () => {
      if (tab.value === chosen) return;
      choose(tab.value);
      submitIfQuick();
    });
  }
  form.addEventListener("input", forget);
  form.addEventListener("change", ({ target }) => {
    if (!(target instanceof Element) || !target.matches("select, [type=checkbox]")) return;
    forget();
    submitIfQuick();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  sample.onChange(() => {
    byId("questions").hidden = !sample.current();
    forget();
  });
  answer.listen();
  choose(chosen);
}
