// Keeps the Pattern view in step with its settings.

import { byId, save, typed } from "./dom.js";
import * as gestures from "./gestures.js";
import { offerMends } from "./mend.js";
import { Plot } from "./plot.js";
import { fileName, showFault, showScene } from "./report.js";
import { ask, messageOf, queryOf, ionPairs } from "./server.js";
import * as settings from "./settings.js";
import { send } from "./transport.js";
import * as views from "./views.js";

/** @import { Scene } from "./report.js" */
/** @import { Range } from "./settings.js" */

const molecule = typed("molecule", HTMLInputElement);
const plot = new Plot(byId("plot"));

/** @type {Range | null} */
let range = null;
/** @type {Scene | null} the present settings' whole pattern, once it has been seen */
let overview = null;
/** @type {{scene: Scene, query: string} | null} the last that was good */
let shown = null;
let version = 0; // of the settings
let timer = 0;
let isFetching = false;

/** Fetches the latest settings' scene. One request runs at a time, so typing cannot swamp the server. */
async function refresh() {
  if (isFetching) return;
  isFetching = true;
  const [asked, query] = [version, settings.query(range)];
  let answer;
  try {
    answer = await (await send(`view?${query}`, { body: "" })).json();
  } catch (error) {
    answer = { error: messageOf(error) };
  }
  isFetching = false;
  if (asked !== version) return refresh();
  history.replaceState(null, "", `?${query}${location.hash}`);
  showFault("error" in answer ? answer : null, molecule.value);
  offerMends(answer);
  if (!("error" in answer)) {
    shown = { scene: answer, query };
    overview = range ? overview : answer;
    plot.show(answer, range && overview);
    showScene(answer, typed("sticks", HTMLSelectElement).value);
    queueMicrotask(() => gestures.point(plot, plot.marked));
  }
  byId("result").ariaBusy = "false";
}

/** @param {number} delay in milliseconds */
function changed(delay) {
  version++;
  byId("result").ariaBusy = "true";
  settings.tidy();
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
  changed(80);
}

/** @param {string} query */
function open(query) {
  [range, overview] = [settings.restore(query), null];
  changed(0);
}

/** @type {(text: string, ion: string, abundance?: string) => void} draws a molecule of another view */
export function draw(text, ion, abundance = "") {
  const query = queryOf([["molecule", text], ...ionPairs(ion), ["abundance", abundance], ["resolution", "auto"]]);
  history.pushState(null, "", `?${query}`);
  views.show("pattern");
  open(query);
}

async function savePicture() {
  if (!shown) return;
  const { scene, query } = shown;
  save(await (await ask(`view?${query}&format=svg`, { body: "" })).blob(), `${fileName(scene)}.svg`);
}

export function listen() {
  byId("settings").addEventListener("submit", (event) => event.preventDefault());
  byId("settings").addEventListener("input", ({ target }) => {
    if (target === byId("cut")) settings.resetCut();
    if (["molecule", "ion", "abundance"].some((id) => target === byId(id))) range = null; // the peaks move
    overview = null;
    changed(100);
  });
  byId("examples").addEventListener("click", (event) => {
    if (!(event.target instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    history.pushState(null, "", event.target.search);
    open(event.target.search);
  });
  byId("svg").addEventListener("click", savePicture);
  addEventListener("popstate", () => open(location.search));
  gestures.listen(plot, zoomTo, () => {});
  open(location.search || "molecule=C8H10N4O2&resolution=auto");
}
