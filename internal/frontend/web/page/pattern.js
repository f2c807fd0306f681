// Keeps the Pattern view in step with its settings.

import * as address from "./address.js";
import { byId, save, typed } from "./dom.js";
import * as gestures from "./gestures.js";
import { mender } from "./mend.js";
import { showMessages } from "./messages.js";
import { Plot } from "./plot.js";
import { fileName, hideScene, showKey, showScene } from "./report.js";
import { ask, messageOf, queryOf, ionPairs } from "./server.js";
import * as settings from "./settings.js";
import { pictureOf } from "./svg.js";
import { Task } from "./task.js";
import { send } from "./transport.js";
import * as views from "./views.js";

/** @import { Fault } from "./messages.js" */
/** @import { Scene } from "./report.js" */
/** @import { Range } from "./settings.js" */

const FIRST_QUERY = "molecule=C8H10N4O2&resolution=auto";

const plot = new Plot(byId("plot"));
const task = new Task("pattern-task");
const offerMends = mender(typed("molecule", HTMLInputElement), typed("ion", HTMLInputElement), byId("mends"));

/** @type {Range | null} */
let range = null;
/** @type {Scene | null} the present settings' whole pattern, once it has been seen */
let overview = null;
/** @type {Scene | null} */
let shown = null;
let version = 0; // of the settings
let timer = 0;
let isWheeling = false;

/** @param {boolean} isBusy while it is, what is shown is of older settings, and cannot be saved */
function setBusy(isBusy) {
  byId("result").ariaBusy = String(isBusy);
  for (const id of ["csv", "svg"]) typed(id, HTMLButtonElement).disabled = isBusy;
}

/** @type {(query: string, signal: AbortSignal) => Promise<Scene | Fault>} */
async function sceneOf(query, signal) {
  try {
    return await (await send(`view?${query}`, { body: "", signal })).json();
  } catch (error) {
    return { error: messageOf(error) };
  }
}

/** @param {Scene | Fault | undefined} answer there is none if the work was cancelled */
function show(answer) {
  const fault = answer && "error" in answer ? answer : null;
  shown = answer && !("error" in answer) ? answer : null;
  if (shown) {
    overview = range ? overview : shown;
    showScene(shown, typed("sticks", HTMLSelectElement).value);
    plot.show(shown, range && overview);
    queueMicrotask(() => gestures.point(plot, plot.marked));
  } else {
    hideScene();
  }
  showMessages(fault, shown?.notes ?? []);
  const isOfMolecule = offerMends(answer ?? {}).some((mend) => mend.molecule !== undefined);
  byId(isOfMolecule ? "molecule-notes" : "ion-notes").after(byId("mends"));
}

async function refresh() {
  const [asked, query] = [version, settings.query(range)];
  address.update(query);
  const answer = await task.run("Calculating", ({ signal }) => sceneOf(query, signal));
  if (asked !== version) return;
  show(answer);
  setBusy(false);
}

/** @param {number} delay in milliseconds, for more changes to come */
function changed(delay) {
  version++;
  setBusy(true);
  clearTimeout(timer);
  timer = setTimeout(refresh, delay);
}

/** @param {Range | null} wanted */
function zoomTo(wanted) {
  const width = wanted ? wanted[1] - wanted[0] : 0;
  if (wanted && (width < Math.max(1e-6, 1e-10 * wanted[1]) || wanted[1] <= 0 || wanted[1] > 1e11)) return;
  const digits = Math.max(0, Math.ceil(4 - Math.log10(width)));
  range = wanted && [Number(Math.max(0, wanted[0]).toFixed(digits)), Number(wanted[1].toFixed(digits))];
  plot.frame(range ?? (overview ? [overview.low, overview.high] : plot.range));
  byId("tip").replaceChildren();
  address.record(settings.query(range), isWheeling ? "wheel" : null);
  changed(80);
}

/** @param {Event} event */
function edited({ target, isTrusted }) {
  if (target === byId("cut")) settings.resetCut();
  if (["molecule", "ion", "abundance"].some((id) => target === byId(id))) range = null; // the peaks move
  overview = null;
  settings.tidy();
  const isTyped = isTrusted && target instanceof HTMLInputElement; // and not set by a mend
  address.record(settings.query(range), isTyped ? target : null, shown === null);
  changed(100);
}

function openAddress() {
  [range, overview] = [settings.restore(location.search || FIRST_QUERY), null];
  settings.tidy();
  changed(0);
}

/** @param {string} query */
function open(query) {
  address.record(query, null);
  openAddress();
}

/** @type {(text: string, ion: string, abundance?: string) => void} draws a molecule of another view */
export function draw(text, ion, abundance = "") {
  views.show("pattern");
  const query = queryOf([["molecule", text], ...ionPairs(ion), ["abundance", abundance], ["resolution", "auto"]]);
  address.amend(query); // so that one Back returns to that view
  openAddress();
}

async function saveTable() {
  const scene = shown;
  if (!scene) return;
  const table = await task.run("Writing the CSV", async ({ signal }) => (await ask(scene.csv, { signal })).blob());
  if (table) save(table, `${fileName(scene)}.csv`);
}

const repaintKey = () => showKey(shown?.series ?? []);

function savePicture() {
  if (!shown) return;
  gestures.point(plot, null);
  save(pictureOf(plot.chart, byId("title"), byId("ion-key"), repaintKey), `${fileName(shown)}.svg`);
}

export function listen() {
  byId("settings").addEventListener("submit", (event) => event.preventDefault());
  byId("settings").addEventListener("input", edited);
  byId("examples").addEventListener("click", (event) => {
    if (!(event.target instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    open(event.target.search.slice(1));
  });
  byId("csv").addEventListener("click", saveTable);
  byId("svg").addEventListener("click", savePicture);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaintKey);
  // A wheel's event passes these two on its way to the plot's own listener, and back.
  byId("result").addEventListener("wheel", () => (isWheeling = true), { capture: true, passive: true });
  byId("result").addEventListener("wheel", () => (isWheeling = false), { passive: true });
  gestures.listen(plot, zoomTo);
  address.listen(openAddress);
  openAddress();
}
