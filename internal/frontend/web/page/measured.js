// Takes a measured spectrum that is pasted, chosen or dropped. The server reads it.

import { byId, onChoice, sentence, typed } from "./dom.js";
import { showFits, showNotes } from "./report.js";
import { messageOf, Upload } from "./server.js";
import * as settings from "./settings.js";

const box = typed("spectrum", HTMLTextAreaElement);
const upload = new Upload("run");
const MOST_BYTES = 8 << 20; // of what is sent at every change; a larger run is searched once
const PACKED_RUN = /\.(mzml|mzxml|mgf)\.gz$/i;

/** @type {Blob | null} */
let file = null;
/** @type {File | null} a run that is too large to keep; file is then one of its spectra */
let run = null;
let changed = () => {};

export const spectrum = () => file ?? box.value.trim();

/** Only the points around a large run's best candidate are kept. */
export const isCut = () => run !== null;

/** The other candidates, each once. */
function others() {
  const lines = (spectrum() || run ? typed("candidates", HTMLTextAreaElement).value : "").split("\n").map((line) => line.trim());
  return [...new Set(lines)].filter((line) => line && line !== typed("molecule", HTMLInputElement).value.trim());
}

/** The other candidates, as the end of a query. */
export const candidates = (name = "candidate") => others().map((text) => `&${name}=${settings.escape(text)}`).join("");

/** @type {(content: Blob | null, name: string, from?: File | null) => void} */
function use(content, name, from = null) {
  upload.cancel();
  [file, run] = [content, from];
  byId("file-name").textContent = name;
  byId("file-error").textContent = "";
  byId("clear").hidden = byId("analysis").hidden = !spectrum() && !run;
  byId("run-again").hidden = !run;
  byId("run-result").hidden = true;
  changed();
}

/** @param {File} chosen */
async function search(chosen) {
  use(null, chosen.name, chosen);
  byId("measured").scrollIntoView({ block: "nearest" });
  const answer = await upload.send(settings.forMatching() + candidates(), chosen);
  if (!answer) return;
  const found = JSON.parse(await answer.text());
  const best = new Blob([found.scanned, found.spectrum]);
  if (best.size > MOST_BYTES) throw new Error("its spectrum is larger than the limit of 8 MB; use isopeak match");
  use(best, [chosen.name, found.scan].filter(Boolean).join(", "), chosen);
  showFits("run-fits", found.fits);
  showNotes("run-notes", found.notes);
  byId("run-result").hidden = false;
}

/** @param {File} chosen */
export async function open(chosen) {
  try {
    if (chosen.size === 0) throw new Error("it is empty");
    box.value = "";
    if (chosen.size > MOST_BYTES || PACKED_RUN.test(chosen.name)) return await search(chosen);
    use(new Blob([await chosen.arrayBuffer()]), chosen.name); // the file may change later
  } catch (error) {
    byId("file-error").textContent = `${chosen.name}: ${sentence(messageOf(error))}`;
  }
}

/** @param {() => void} onChange */
export function listen(onChange) {
  changed = onChange;
  box.addEventListener("input", () => use(null, ""));
  byId("clear").addEventListener("click", () => {
    box.value = "";
    use(null, "");
    box.focus();
  });
  byId("run-again").addEventListener("click", () => run && open(run));
  onChoice("choose", "file", open);
}
