// Recognises a peptide, a strand or a FASTA record that lacks its prefix.

/** @typedef {{what: string, text: string}} Reading what it is, in words, and its text in the notation */

const ONE_LETTER = /^(?:Ac-|H-|\[[^\]]+\]-)?(?:[A-Z](?:\[[^\]]+\])*){3,}(?:-NH2|-OH|-\[[^\]]+\])?(?:\/\d+)?$/;
const THREE_LETTERS = /^(?:Ac-|H-)?(?:(?:[DL]-)?(?:Ala|Arg|Asn|Asp|Cys|Gln|Glu|Gly|His|Ile|Leu|Lys|Met|Phe|Pro|Ser|Thr|Trp|Tyr|Val)-?){2,}(?:NH2|OH)?$/;

/**
 * The lines of a record's sequence. If its line breaks have become spaces, they are its last
 * words in capitals, less any that are shorter than the next and so belong to the heading.
 * @param {string} record with no leading >
 */
function sequenceLines(record) {
  if (/[\r\n]/.test(record)) return record.split(/[\r\n]+/).slice(1);
  const words = record.split(/\s+/).slice(1);
  const lines = words.slice(words.findLastIndex((word) => !/^[A-Z]+\*?$/.test(word)) + 1);
  return lines.slice(lines.findLastIndex((line, i) => line.length < (lines[i + 1]?.length ?? 0)) + 1);
}

/**
 * @param {string} text
 * @returns {Reading[]} the likeliest first
 */
export function sequenceReadings(text) {
  const records = text.startsWith(">") ? text.slice(1).split(/[\r\n]/.test(text) ? /[\r\n]>/ : / >/) : [];
  const written = records.length ? sequenceLines(records[0].trim()).join("").toUpperCase() : text;
  const letters = written.replace(/\s+(?![^[]*\])/g, "").replace(/\*$/, ""); // a modification's name keeps its spaces
  if (!ONE_LETTER.test(letters) && !THREE_LETTERS.test(letters)) return [];
  const subject = records.length > 1 ? "the first record" : "it";
  const length = records.length ? ` of ${letters.length} residues` : "";
  /** @type {(kind: string, prefix: string) => Reading} */
  const reading = (kind, prefix) => ({ what: `${subject} as ${kind}${length}`, text: prefix + letters });
  return [
    ...(/^[ACGT]+$/.test(letters) ? [reading("DNA", "dna:")] : []),
    ...(/^[ACGU]+$/.test(letters) ? [reading("RNA", "rna:")] : []),
    reading("a peptide", "peptide:"),
  ];
}
