// Tables, for the screen and for paper. A user's text only ever becomes a text node.

/** @typedef {Node | string | false | null | undefined} Content nothing is added for what is empty */
/**
 * A column that is false, or has no content in any row, is left out.
 * @template Row @typedef {false | {title: string, cell: (row: Row) => Content, isText?: boolean}} Column
 */
/**
 * What a click on a row does. On paper there is none, and a table has all its rows.
 * @typedef {{container: (number: number) => void, kind: (kind: number) => void, box: (at: number) => void,
 *   step: (step: Step) => void, only: (filter: string) => void}} Actions
 */

const ROWS_PER_PAGE = 15;
/** A longer list is shown by pages of this length, so that the page stays quick. */
const MOST_ROWS = 1000;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {object} properties @param {Content[]} children
 */
function make(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  for (const child of children) if (child) node.append(child);
  return node;
}

/** @param {string} text */
const note = (text) => make("p", { className: "note" }, text);
/** @param {string} title @param {Content[]} children */
const section = (title, ...children) => make("section", {}, make("h3", {}, title), ...children);
/** @param {string} text @param {() => void} onclick */
const button = (text, onclick, disabled = false) => make("button", { type: "button", onclick, disabled }, text);
/** @param {string} title @param {string} unit */
const inUnit = (title, unit) => (unit ? `${title} (${unit.trim()})` : title);
const tickBox = () => make("span", { className: "tick" });

/** @param {number[]} color */
function swatchOf(color, isRound = false) {
  const swatch = make("span", { className: isRound ? "swatch round" : "swatch" });
  swatch.style.background = `rgb(${color})`;
  return swatch;
}

/** @param {number} kind */
const labelOf = (kind, name = scene.kinds[kind].name) =>
  make("span", { className: "label" }, swatchOf(colorOfKind(kind), scene.kinds[kind].isRound), name);

/**
 * On the screen a long table shows a page of its rows, and says so. `mark` sets one row off and turns to its page.
 * @template Row @param {Row[]} rows @param {Column<Row>[]} wanted
 * @param {((row: Row) => void) | boolean} [choose] or true on the screen, if a click does nothing
 */
function tableOf(rows, wanted, choose) {
  const columns = wanted.flatMap((column) => (column && rows.some(column.cell) ? [column] : []));
  const styles = columns.map((column) => (column.isText ? { className: "words" } : {}));
  const head = make("tr", {}, ...columns.map((column, at) => make("th", styles[at], column.title)));
  const body = make("tbody", {}),
    pager = make("div", { className: "controls pager", hidden: true });
  let first = 0,
    marked = NOTHING,
    length = choose && rows.length > ROWS_PER_PAGE + 5 ? ROWS_PER_PAGE : rows.length;

  const lineOf = (/** @type {Row} */ row) => {
    const line = make("tr", {}, ...columns.map((column, at) => make("td", styles[at], column.cell(row))));
    const onkeydown = (/** @type {KeyboardEvent} */ event) => void (event.key === "Enter" && line.click());
    return typeof choose === "function"
      ? Object.assign(line, { tabIndex: 0, onclick: () => choose(row), onkeydown })
      : line;
  };
  const markLines = () =>
    [...body.children].forEach((line, at) => line.setAttribute("aria-current", String(first + at === marked)));
  const count = make("span", {}),
    earlier = button("Earlier", () => turnTo(first - 1));
  const later = button("Later", () => turnTo(first + length));
  const more = button(rows.length > MOST_ROWS ? `Show ${MOST_ROWS}` : "Show all", () => {
    [length, more.hidden] = [MOST_ROWS, true];
    turnTo(first);
  });
  const turnTo = (/** @type {number} */ row) => {
    first = row - (row % length || 0);
    const end = Math.min(rows.length, first + length);
    body.replaceChildren();
    for (const row of rows.slice(first, end)) body.append(lineOf(row));
    [earlier.disabled, later.disabled, pager.hidden] = [first === 0, end === rows.length, length >= rows.length];
    count.textContent = `${first + 1} to ${end} of ${rows.length}`;
    if (choose) markLines();
  };
  const mark = (/** @type {number} */ row) => {
    marked = row;
    if (row !== NOTHING && (row < first || row >= first + length)) turnTo(row);
    else markLines();
  };
  if (length < rows.length) pager.append(count, earlier, later, more);
  turnTo(0);
  const table = make("div", { className: "wide" }, make("table", {}, make("thead", {}, head), body));
  return Object.assign(make("div", {}, table, pager), { mark });
}

/** A part of the page that is made when it is first opened. @param {string} title @param {() => Node} content */
function folded(title, content) {
  const details = make("details", {}, make("summary", {}, title));
  details.addEventListener("toggle", () => details.append(content()), { once: true });
  return details;
}
