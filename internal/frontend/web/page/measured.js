// Takes a measured spectrum that is pasted, chosen or dropped. The server reads it.

import { byId, typed } from "./dom.js";

const box = typed("spectrum", HTMLTextAreaElement);
const MOST_BYTES = 8 << 20;

/** @type {Blob | null} */
let file = null;

export const spectrum = () => file ?? box.value.trim();

/** @param {() => void} changed */
export function listen(changed) {
  const chooser = typed("file", HTMLInputElement);
  /** @type {(content: Blob | null, name: string) => void} */
  const use = (content, name) => {
    file = content;
    byId("file-name").textContent = name;
    byId("clear").hidden = !spectrum();
    changed();
  };
  /** @param {File | undefined} chosen */
  const open = async (chosen) => {
    if (!chosen) return;
    try {
      if (chosen.size > MOST_BYTES) throw new Error("it is larger than the limit of 8 MB; export one scan");
      if (chosen.size === 0) throw new Error("it is empty");
      const content = new Blob([await chosen.arrayBuffer()]); // the file may change later
      box.value = "";
      use(content, chosen.name);
    } catch (error) {
      byId("spectrum-error").textContent = `Cannot read ${chosen.name}: ${error instanceof Error ? error.message : error}`;
    }
    chooser.value = "";
  };
  box.addEventListener("input", () => use(null, ""));
  byId("clear").addEventListener("click", () => {
    box.value = "";
    use(null, "");
    box.focus();
  });
  byId("choose").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => open(chooser.files?.[0]));
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") open(event.dataTransfer.files[0]);
    });
  }
}
