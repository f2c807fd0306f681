// Builds elements. Every text goes in as a text node, never as markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function typed(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return element;
}

/** @param {string} id */
export const byId = (id) => typed(id, HTMLElement);

/**
 * @param {string} tag
 * @param {...(Node | string)} children
 */
export function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/**
 * Lowers the counts of a formula, and raises its mass numbers and charge.
 * @param {string} text such as "C8H9[2H]5 [M+H]+" or "13C2 34S"
 */
export function chemical(text) {
  const pieces = text.split(/((?<=\])\d*[+-](?= |$|\.)|(?<=^|[ [])\d+(?=[A-Z])(?!M(?![a-z]))|(?<=[A-Za-z\])])\d+)/);
  return make("span", ...pieces.map((piece, i) => {
    if (i % 2 === 0) return piece;
    return /[+-]/.test(piece) || /(^|[ [])$/.test(pieces[i - 1]) ? make("sup", piece.replace("-", "−")) : make("sub", piece);
  }));
}

/**
 * @template Row
 * @typedef {{heading: string, cell: (row: Row) => Node | string, isText?: boolean}} Column
 */

/**
 * Puts each row's texts on a line above its numbers, if the columns would not fit side by side.
 * @param {Element} table
 */
function fit(table) {
  const box = table.parentElement;
  table.classList.remove("stacked");
  table.classList.toggle("stacked", box !== null && box.scrollWidth > box.clientWidth);
}

/** Keeps the tables within their boxes, which change with the window and when they are first shown. */
export function keepTablesFitted() {
  const tables = [...document.querySelectorAll("table")];
  const observer = new ResizeObserver(() => requestAnimationFrame(() => tables.forEach(fit)));
  for (const table of tables) observer.observe(table.parentElement ?? table);
}

/**
 * @template Row
 * @param {string} id
 * @param {Row[]} rows
 * @param {(Column<Row> | false)[]} columns those that are false are left out
 */
export function fillTable(id, rows, columns) {
  const shown = columns.filter((column) => column !== false);
  /** @type {(tag: string, content: (column: Column<Row>) => Node | string) => HTMLElement} */
  const line = (tag, content) => make("tr", ...shown.map((column) => {
    const cell = make(tag, content(column));
    cell.classList.toggle("text", column.isText === true);
    return cell;
  }));
  const body = make("tbody", ...rows.map((row) => line("td", (column) => column.cell(row))));
  byId(id).replaceChildren(...(rows.length ? [make("thead", line("th", (column) => column.heading)), body] : []));
  fit(byId(id));
}

/**
 * Lets a button choose a file.
 * @param {string} button
 * @param {string} input
 * @param {(file: File) => void} open
 */
export function onChoice(button, input, open) {
  const chooser = typed(input, HTMLInputElement);
  byId(button).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    const file = chooser.files?.[0];
    chooser.value = ""; // so that it can be chosen again
    if (file) open(file);
  });
}

/**
 * Starts a text with a capital, unless its first word is a symbol such as m/z.
 * @param {string} words
 */
export const sentence = (words) => words.replace(/^[a-z]+(?=:? )/, (word) => word.charAt(0).toUpperCase() + word.slice(1));

/** @type {(id: string, notes: import("./server.js").Said[] | null) => void} */
export function showNotes(id, notes) {
  const items = (notes ?? []).map(({ kind, text }) =>
    kind === "warning" ? Object.assign(make("li", `Warning: ${text}`), { className: "warning" }) : make("li", sentence(text)));
  byId(id).replaceChildren(...items);
}

/** @type {(content: Blob, name: string) => void} hands the user a file */
export function save(content, name) {
  const address = URL.createObjectURL(content);
  Object.assign(make("a"), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
