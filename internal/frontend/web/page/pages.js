// Shows a long table a page at a time, with a filter, and lets its rows be clicked.

import { byId, fillTable, make, typed } from "./dom.js";

const PAGE_ROWS = 100;
const FEW_ROWS = 10; // which need no filter

/** @param {number} n */
export const grouped = (n) => n.toLocaleString("en");

/** @type {(content: Node | string) => HTMLElement} a cell by which the keyboard can click its row */
export const rowButton = (content) => Object.assign(make("button", content), { className: "link" });

/** @template Row */
export class Pages {
  /** @type {Row[]} */ #rows = [];
  /** @type {Row[]} */ #page = [];
  /** @type {(import("./dom.js").Column<Row> | false)[]} */ #columns = [];
  #total = 0;
  #first = 0;
  #id;
  #filter;
  #wordsOf;

  /**
   * @param {string} id of the table, and the start of its controls' ids
   * @param {(row: Row) => string[]} wordsOf gives the texts that the filter looks in
   * @param {(row: Row) => void} onClick
   */
  constructor(id, wordsOf, onClick) {
    this.#id = id;
    this.#wordsOf = wordsOf;
    this.#filter = typed(`${id}-filter`, HTMLInputElement);
    this.#filter.addEventListener("input", () => this.#turnTo(0));
    byId(`${id}-previous`).addEventListener("click", () => this.#turnTo(this.#first - PAGE_ROWS));
    byId(`${id}-next`).addEventListener("click", () => this.#turnTo(this.#first + PAGE_ROWS));
    byId(id).addEventListener("click", ({ target }) => {
      if (!(target instanceof Element)) return;
      const line = target.closest("tbody tr");
      const isSelecting = getSelection()?.type === "Range" && !target.closest("button");
      if (line instanceof HTMLTableRowElement && !isSelecting) onClick(this.#page[line.sectionRowIndex]);
    });
  }

  /**
   * @param {Row[]} rows the table's first
   * @param {number} total how many it has
   * @param {(import("./dom.js").Column<Row> | false)[]} columns
   */
  show(rows, total, columns) {
    [this.#rows, this.#total, this.#columns] = [rows, total, columns];
    byId(`${this.#id}-pager`).hidden = total <= FEW_ROWS;
    this.#filter.value = "";
    this.#turnTo(0);
  }

  clear() {
    this.show([], 0, []);
  }

  /** @param {number} first */
  #turnTo(first) {
    const wanted = this.#filter.value.trim().toLowerCase();
    const kept = wanted ? this.#rows.filter((row) => this.#wordsOf(row).some((text) => text.toLowerCase().includes(wanted))) : this.#rows;
    this.#first = first;
    this.#page = kept.slice(first, first + PAGE_ROWS);
    const end = first + this.#page.length;
    byId(`${this.#id}-range`).textContent = (kept.length ? `${grouped(first + 1)} to ${grouped(end)} of ${grouped(kept.length)}.` : "No row has that text.") +
      (this.#rows.length < this.#total ? ` Only the first ${grouped(this.#rows.length)} are here; the download has all ${grouped(this.#total)}.` : "");
    Object.assign(byId(`${this.#id}-previous`), { hidden: kept.length <= PAGE_ROWS, disabled: first === 0 });
    Object.assign(byId(`${this.#id}-next`), { hidden: kept.length <= PAGE_ROWS, disabled: end === kept.length });
    fillTable(this.#id, this.#page, this.#columns);
    byId(this.#id).parentElement?.scrollTo(0, 0);
  }
}
