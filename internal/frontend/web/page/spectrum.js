// Opens the user's spectrum or run, and lets a part of it be picked. The handler reads it.

import * as chromatogram from "./chromatogram.js";
import { byId, make, onChoice, sentence, showNotes, typed } from "./dom.js";
import { example, EXAMPLE_NAME } from "./example.js";
import * as measured from "./measured.js";
import * as sample from "./sample.js";
import { ask, checkSize, messageOf, queryOf, size } from "./server.js";
import { Task } from "./task.js";

/** @import { Spectrum } from "./measured.js" */
/** @import { Work } from "./task.js" */
/**
 * @typedef {object} Reading the answer of /sample
 * @property {Spectrum[]} spectra a pick's, one for each mode; or else the file's strongest, if any is searched unasked
 * @property {import("./server.js").Said[] | null} notes
 * @property {number} searched how many spectra a question about the whole file looks at
 * @property {import("./chromatogram.js").Trace[] | null} traces of a run
 * @property {{id: string, name: string}[] | null} records of any other file of several spectra
 */

const TYPING_PAUSE = 250; // milliseconds

const box = typed("spectrum", HTMLTextAreaElement);
const pickBox = typed("pick", HTMLInputElement);
const recordMenu = typed("record", HTMLSelectElement);
const modeMenu = typed("mode", HTMLSelectElement);
const task = new Task("sample-task");

/** @type {{name: string, body: Blob, contents: Reading} | null} */
let opened = null;
let timer = 0;

/** @type {(n: number, one: string, many: string) => string} */
const counted = (n, one, many) => `${n.toLocaleString("en")} ${n === 1 ? one : many}`;

/**
 * @param {string} name
 * @param {Blob} body
 * @param {[string, string][]} pick
 * @param {Work} work
 * @returns {Promise<Reading>}
 */
async function read(name, body, pick, { signal, show }) {
  /** @param {number} share */
  const onSent = (share) => show(share < 1 ? share : null, share < 1 ? `Reading: ${Math.floor(100 * share)}% of ${size(body.size)}` : "Finding the peaks");
  try {
    if (body.size === 0) throw new Error("it is empty");
    await checkSize(body, "run");
    return await (await ask(`sample?${queryOf(pick)}`, { body, signal, onSent })).json();
  } catch (error) {
    throw new Error(`${name}: ${sentence(messageOf(error))}`, { cause: error });
  }
}

/** Takes back the sample, and all that is said of it. */
function withdraw() {
  clearTimeout(timer);
  task.forget();
  byId("sample-scope").textContent = "";
  byId("modes").hidden = true;
  typed("whole-run", HTMLButtonElement).disabled = false;
  showNotes("sample-notes", null);
  chromatogram.mark(null);
  if (sample.current()) sample.set(null);
}

function close() {
  withdraw();
  opened = null;
  measured.hide();
  chromatogram.show(null);
  byId("file-name").textContent = "";
  byId("picking").hidden = true;
  byId("clear").hidden = !box.value;
  byId("sample-start").hidden = byId("sample-example").hidden = false;
}

/** @param {string} id loses the fields that are the same in each of a Thermo run's */
const brief = (id) => id.replaceAll("controllerType=0 controllerNumber=1 ", "");

/** @param {Spectrum} spectrum */
function placeOf({ id, minutes, mode }) {
  const record = opened?.contents.records?.find((one) => one.id === id);
  const where = opened?.contents.traces && minutes !== null ? `at ${minutes.toFixed(2)} min (${brief(id)})` : `in ${record?.name ?? id}`;
  return mode ? `${where}, ${mode}` : where;
}

/** @param {Spectrum} spectrum */
const captionOf = ({ peaks, profile }) =>
  (profile.length ? `A profile of ${counted(profile.length, "point", "points")}` : counted(peaks.length, "centroid", "centroids"));

/**
 * Makes one spectrum the sample.
 * @param {Spectrum} spectrum
 * @param {string} place
 */
function useOne(spectrum, place) {
  if (!opened) return;
  measured.show(spectrum, captionOf(spectrum));
  byId("sample-scope").replaceChildren(...(place ? ["Questions are about ", make("b", "only the spectrum"), ` ${place}.`] : []));
  sample.set({ name: opened.name, body: new Blob([spectrum.text]), isWholeRun: false, place });
}

function useWhole() {
  if (!opened) return;
  const { name, body, contents: { spectra: [strongest], searched, traces, notes } } = opened;
  withdraw();
  pickBox.value = recordMenu.value = "";
  typed("whole-run", HTMLButtonElement).disabled = true;
  showNotes("sample-notes", notes);
  measured.show(strongest, `The strongest spectrum, ${placeOf(strongest)}`);
  byId("sample-scope").replaceChildren("Questions search ", make("b", traces ? "the whole run" : "the whole file"), `: ${counted(searched, "spectrum", "spectra")}.`);
  sample.set({ name, body, isWholeRun: true, place: "" });
}

/** @returns {[number, number] | null} the range that is typed, if it is one of bare minutes */
function typedRange() {
  const ends = timeOf(pickBox.value).replace(/min$/, "").split("..").map(Number);
  return ends.length === 2 && ends.every(Number.isFinite) ? [ends[0], ends[1]] : null;
}

/**
 * Writes a time or a range for the handler. A bare one is in minutes, as the chromatogram is.
 * @param {string} text such as "2.3", "2-2.5" or "90s"
 */
const timeOf = (text) => text.trim().replace(/(?<=[^e\s])\s*(\.\.|-|–|to)\s*/, "..").replace(/[\d.]$/, "$&min");

/**
 * @param {Spectrum[]} spectra
 * @param {string} time as it was asked for, or ""
 */
function usePicked(spectra, time) {
  const mode = modeMenu.value;
  modeMenu.replaceChildren(...spectra.map((one) => new Option(sentence(one.mode), one.mode, false, one.mode === mode)));
  byId("modes").hidden = spectra.length < 2;
  const range = time.includes("..") ? typedRange() : null;
  const useChosenMode = () => {
    const spectrum = spectra[modeMenu.selectedIndex];
    const isMean = time.includes("..") && spectrum.id.includes(" to ");
    const span = time.replace("..", " to ").replace(/(?<=\d)(?=[a-z]+$)/, " ");
    chromatogram.mark(range ?? (spectrum.minutes === null ? null : [spectrum.minutes, spectrum.minutes]));
    useOne(spectrum, isMean ? [`averaged from ${span} (${brief(spectrum.id)})`, spectrum.mode].filter(Boolean).join(", ") : placeOf(spectrum));
  };
  modeMenu.onchange = useChosenMode;
  useChosenMode();
}

/** @param {string} text a run's time or range, or a record's id, number or title */
async function pick(text) {
  if (!opened) return;
  const { name, body, contents } = opened;
  if (!text.trim()) return contents.searched ? useWhole() : undefined;
  const time = contents.traces ? timeOf(text) : "";
  withdraw();
  measured.dim();
  byId("sample-scope").textContent = "No spectrum is picked yet.";
  const reading = await task.run("Reading", (work) => read(name, body, [time ? ["rt", time] : ["scan", text]], work));
  if (!reading) return;
  recordMenu.value = reading.spectra[0].id;
  showNotes("sample-notes", reading.notes);
  usePicked(reading.spectra, time);
}

/** @param {Reading} contents */
function offerPicks({ traces, records, searched }) {
  chromatogram.show(traces);
  byId("picking").hidden = !traces && !records;
  byId("records").hidden = !records;
  recordMenu.replaceChildren(...(searched ? [new Option("All", "")] : []), ...(records ?? []).map(({ id, name }) => new Option(name, id)));
  byId("pick-name").textContent = traces ? "Time or range (min)" : "Or its number or title";
  Object.assign(pickBox, { value: "", placeholder: traces ? "2.3, or 2.2..2.5" : "" });
  Object.assign(byId("whole-run"), { textContent: traces ? "Whole run" : "Whole file", hidden: !searched });
}

/**
 * @param {string} name
 * @param {(work: Work) => Blob | Promise<Blob>} source
 */
async function load(name, source) {
  close();
  const loaded = await task.run("Reading", async (work) => {
    const body = await source(work);
    return { name, body, contents: await read(name, body, [], work) };
  });
  if (!loaded) return;
  opened = loaded;
  const { spectra, traces, records, notes } = loaded.contents;
  byId("clear").hidden = false;
  byId("sample-example").hidden = true;
  byId("sample-start").hidden = !box.value;
  byId("file-name").textContent = name;
  offerPicks(loaded.contents);
  if (records && !spectra.length) return pick(records[0].id);
  if (traces || records) return useWhole();
  showNotes("sample-notes", notes);
  useOne(spectra[0], "");
}

/** @param {File} file */
export function open(file) {
  box.value = "";
  void load(file.name, () => file);
}

/** A peak of the strongest spectrum, which stands for a whole run, means that spectrum. */
function pickShown() {
  if (!opened || !sample.current()?.isWholeRun) return;
  const { spectra, traces, notes } = opened.contents;
  withdraw();
  recordMenu.value = spectra[0].id;
  pickBox.value = traces ? (spectra[0].minutes?.toFixed(3) ?? "") : "";
  showNotes("sample-notes", notes);
  usePicked(spectra, "");
}

/** @param {(mz: number) => void} choose is told of a click on a peak */
export function listen(choose) {
  measured.listen((mz) => {
    pickShown();
    choose(mz);
  });
  chromatogram.listen((minutes) => pick((pickBox.value = minutes)));
  byId("picking").addEventListener("submit", (event) => {
    event.preventDefault();
    void pick(pickBox.value);
  });
  recordMenu.addEventListener("change", () => {
    pickBox.value = "";
    void pick(recordMenu.value);
  });
  byId("whole-run").addEventListener("click", useWhole);
  box.addEventListener("input", () => {
    close();
    if (box.value.trim()) timer = setTimeout(() => load("Pasted peaks", () => new Blob([box.value])), TYPING_PAUSE);
  });
  byId("sample-example").addEventListener("click", () => {
    box.value = "";
    void load(EXAMPLE_NAME, async ({ signal }) => new Blob([await example(signal)]));
  });
  byId("clear").addEventListener("click", () => {
    box.value = "";
    close();
    box.focus();
  });
  onChoice("choose", "file", open);
}
