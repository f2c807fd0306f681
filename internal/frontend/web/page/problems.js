// Shows a list's bad and doubtful rows.

import { byId, fillTable, make, save } from "./dom.js";
import { counted, csvName } from "./listing.js";
import { grouped } from "./pages.js";

/** @import { Answer, List } from "./listing.js" */

/** @param {Answer<unknown>} answer */
export const issuesOf = (answer) => [...(answer.badRows ?? []), ...(answer.warnings ?? [])];

/** @param {Answer<unknown>} answer */
export const tally = (answer) => `${counted(answer.rows, "row")}, ${grouped(answer.bad)} left out, ${counted(answer.warned, "warning")}.`;

export function forget() {
  byId("list-problems").hidden = true;
  byId("list-bad-csv").onclick = null;
  byId("list-issues").replaceChildren();
}

/**
 * @param {List} list
 * @param {Answer<unknown>} answer
 * @param {string} what was computed, as a row may have masses and yet too many peaks
 */
export function show(list, answer, what) {
  const issues = issuesOf(answer);
  byId("list-problems").hidden = issues.length === 0;
  byId("list-issue-count").textContent = `For the ${what}: ${tally(answer)}${issues.length < answer.bad + answer.warned ? " Only the first are listed." : ""}`;
  byId("list-bad-csv").hidden = answer.bad === 0;
  byId("list-bad-csv").onclick = () => save(answer.allBad, csvName(list, "bad-rows"));
  fillTable("list-issues", issues, [
    { heading: "Line", cell: (row) => Object.assign(make("span", `Line ${row.line}`), { className: "whole" }), isText: true },
    { heading: "Name", cell: (row) => row.name, isText: true },
    { heading: "Molecule", cell: (row) => row.molecule, isText: true },
    { heading: "Problem", cell: (row) => `${row.kind === "warning" ? "Warning" : "Left out"}: ${row.text}`, isText: true },
  ]);
}
