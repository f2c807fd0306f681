// Words the server's messages for the page. They are the command's too, and so name flags.

/** The controls' labels, by the flags that start a message about a bad value. */
const LABELS = new Map([
  ["adduct", "Adduct"], ["charge", "Charge"], ["resolution", "Resolving power"], ["fwhm", "Peak width"], ["abundance", "Enrichment"],
  ["top", "Cut-off"], ["cover", "Cut-off"], ["threshold", "Cut-off"], ["atoms", "Atoms"], ["label", "Label"],
]);

/** @type {[RegExp, string][]} advice that names flags, and what to do on the page instead */
const ADVICE = [
  [/ask for fewer with --top.* --max-peaks/, "choose a stricter cut-off, or nominal peaks as the sticks"],
  [/ask for fewer with a higher --threshold, or merge them with --resolution/, "choose a higher threshold, or centroids as the sticks"],
  [/lower --resolution, raise --step.* --top/, "lower the resolving power, or choose a higher threshold"],
  [/unless --analyzer is orbitrap or fticr/, "unless the analyzer is Orbitrap or FT-ICR"],
  [/(?<=write its formula); or name it with --define \S+=FORMULA/, ""],
  [/or name it with --define \S+=FORMULA/, "or write out its formula"],

  [/pick one with --scan( or --rt)?/, "export the one that you want as a peak list"],
  [/--adduct names other ions, and --charge 0 a neutral mass/, "for another ion, fill in “Adduct or charge”"],
  [/fewer --atoms or ranges for them, a lower --ppm,/, "fewer atoms or ranges for them,"],
  [/another --adduct, more --atoms or a wider --ppm/, "another adduct, or more atoms"],
  [/, or a wider --ppm/, ""],
  [/--min-labels 0 counts it all/, "“Count every species” takes it in"],

  [/; line \d+ has .*(?=; name one, or give its number)/, ""], // the menus list these columns and sheets
  [/; the workbook has other sheets: .*(?=; batch takes)/, ""],
  [/batch takes another with --sheet/, "“Sheet” offers the other sheets"],
  [/name one(, or give its number,)? with --formula-column/, "choose one under “Formula column”"],
  [/(name one with|give) --adduct-column( \d+, or none)?/, "choose under “Adduct column”"],
  [/name one with --charge-column/, "choose one under “Charge column”"],
  [/or --charge-means own/, "or say so under “Charges are”"],
  [/--charge-means protons adds or removes protons instead/, "“Charges are” changes that"],
  [/(give )?--sequence (dna, rna or peptide|peptide, dna or rna)/, "say what they are under “Sequences are”"],
  [/--adduct names one for all such rows/, "“Adduct or charge” names one for all such rows"],
];

/** Any other advice with a flag, such as --encoding, is of no use here. */
const OTHER_ADVICE = /; [^;"]*(?<= )--[a-z][^;]*/g;

/** @param {string} message an error, or a remark with its kind */
export function sentence(message) {
  return ADVICE.reduce((text, [advice, instead]) => text.replace(advice, instead), message)
    .replace(OTHER_ADVICE, "")
    .replace(/^--([a-z-]+): /, (_, flag) => (LABELS.has(flag) ? `${LABELS.get(flag)}: ` : ""))
    .replace(/^note: /, "")
    .replace(/^[a-z]+(?=:? )/, (word) => word.charAt(0).toUpperCase() + word.slice(1));
}
