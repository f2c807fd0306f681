// Hands a dropped file to the part of the page that reads its kind.

const LIST_NAME = /\.(xls[xm]?|ods|sdf?|fasta|faa?|smi)(\.gz)?$/i;
const TABLE_NAME = /\.(csv|tsv|txt)$/i;
const LIST_HEADING = /formula|smiles|inchi|sequence|compound|molecule/i;
const PEAK = /^\s*"?\d[\d.,e+-]*"?[\s,;]+"?\d[\d.,e+-]*"?([\s,;]|$)/i;

/**
 * A table is a compound list if its heading says so, and a peak list's does not.
 * @param {File} file
 */
async function isList(file) {
  if (!TABLE_NAME.test(file.name)) return LIST_NAME.test(file.name);
  const start = await file.slice(0, 4096).text().catch(() => "");
  const lines = start.replaceAll("\0", "").split(/[\r\n]+/).filter((line) => line.trim() && !line.startsWith("#"));
  const hasPeaks = lines.some((line) => PEAK.test(line));
  return lines.some((line) => LIST_HEADING.test(line) && !(hasPeaks && /intens|abund/i.test(line))) && (!hasPeaks || LIST_HEADING.test(lines[0]));
}

/**
 * @param {(file: File) => void} openSpectrum
 * @param {(file: File) => void} openList
 */
export function listen(openSpectrum, openList) {
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, async (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      const file = type === "drop" && event.dataTransfer.files[0];
      if (file) ((await isList(file)) ? openList : openSpectrum)(file);
    });
  }
}
