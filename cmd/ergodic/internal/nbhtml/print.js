// @ts-check
// Fits tables, formulas and charts to paper, where nothing can scroll. A script cannot know the paper's
// width, so this measures what each part needs, in ems, and page.css shrinks the part if it must.

/** A table that needs more ems than this is printed in parts. On A4 that keeps its type above 7 points. */
const widestTable = 70;

/**
 * @param {Element} part
 * @param {Element} scale whose font gives the em
 */
function ems(part, scale) {
  return part.getBoundingClientRect().width / parseFloat(getComputedStyle(scale).fontSize);
}

/**
 * Returns the least width of each column.
 * @param {HTMLTableElement} table
 */
function columnWidths(table) {
  const width = table.style.width;
  table.style.width = "min-content";
  const widths = Array.from(table.rows[0].cells, (cell) => ems(cell, table));
  table.style.width = width;
  return widths;
}

/**
 * Returns the columns of each part of a table. Every part starts with the key columns, which name the rows.
 * @param {HTMLTableElement} table
 * @param {number[]} widths
 */
function partsOf(table, widths) {
  const columns = [...widths.keys()];
  if (table.querySelector("[colspan], [rowspan]")) return [columns];
  const keys = columns.splice(0, Number(table.dataset.keys ?? 1));
  const parts = [[...keys]];
  for (const column of columns) {
    const part = parts[parts.length - 1];
    const full = total([...part, column], widths) > widestTable;
    if (full && part.length > keys.length) parts.push([...keys, column]);
    else part.push(column);
  }
  return parts;
}

/**
 * @param {number[]} columns
 * @param {number[]} widths
 */
function total(columns, widths) {
  return columns.reduce((sum, column) => sum + widths[column], 0);
}

/**
 * Puts copies for paper before a table, which page.css prints in its place.
 * @param {HTMLTableElement} table
 */
function fitTable(table) {
  const widths = columnWidths(table);
  const parts = partsOf(table, widths);
  // All parts get one size of type.
  const widest = Math.max(...parts.map((columns) => total(columns, widths)));
  for (const columns of parts) {
    const copy = /** @type {HTMLTableElement} */ (table.cloneNode(true));
    for (const cell of parts.length > 1 ? copy.querySelectorAll("td, th") : []) {
      const column = /** @type {HTMLTableCellElement} */ (cell).cellIndex;
      cell.toggleAttribute("hidden", !columns.includes(column));
    }
    // Only a thead is repeated on each sheet.
    const headings = copy.querySelector(".ergodic-headings");
    if (headings) copy.createTHead().append(headings);
    copy.classList.add("for-paper");
    copy.style.setProperty("--ems", String(widest));
    table.before(copy);
  }
}

/**
 * On paper a formula wraps between KaTeX's bases, so only the widest of those must fit.
 * @param {HTMLElement} formula
 */
function fitFormula(formula) {
  const widths = Array.from(formula.querySelectorAll(".base"), (base) => ems(base, formula));
  formula.style.setProperty("--ems", String(Math.max(1, ...widths)));
}

/**
 * ECharts does not draw again for paper, so its drawing must scale.
 * @param {Element} svg
 */
function fitChart(svg) {
  svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
}

/** @param {string} selector */
const all = (selector) => /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(selector));

const drawings = ".ergodic-live [role=img] svg";

function restore() {
  all(".for-paper").forEach((copy) => copy.remove());
  all(drawings).forEach((svg) => svg.removeAttribute("viewBox"));
}

addEventListener("afterprint", restore);
addEventListener("beforeprint", () => {
  restore();
  all(".math").forEach(fitFormula);
  all(drawings).forEach(fitChart);
  for (const table of all("main table:not(table table)")) {
    if (table instanceof HTMLTableElement && table.rows.length > 0) fitTable(table);
  }
});
export {};
