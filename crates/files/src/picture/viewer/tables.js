// The plan's tables, for the screen and for paper. A user's text only ever becomes a text node.

/** @typedef {Node | string | false | null} Content nothing is added for false and null */
/**
 * A column that is false, or has no content in any row, is left out.
 * @template Row @typedef {false | {title: string, cell: (row: Row) => Content, isText?: boolean}} Column
 */

/** A list of kinds or of containers ends here, so that the page stays quick. */
const MOST_ROWS = 500;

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
/** @param {string} title @param {string} unit */
const inUnit = (title, unit) => (unit ? `${title} (${unit.trim()})` : title);
/** @param {number | null} value */
const writtenIfAny = (value) => (value === null ? null : written(value));

/** @param {Kind} kind @param {string} name */
function labelOf({ color }, name) {
  const swatch = make("span", { className: "swatch" });
  swatch.style.background = `rgb(${color})`;
  return make("span", {}, swatch, name);
}

/** @template Row @param {Row[]} rows @param {Column<Row>[]} wanted @param {(row: Row) => void} [choose] */
function tableOf(rows, wanted, choose) {
  const listed = rows.slice(0, MOST_ROWS);
  const columns = wanted.flatMap((column) => (column && listed.some(column.cell) ? [column] : []));
  const styles = columns.map((column) => (column.isText ? { className: "words" } : {}));
  const body = make("tbody", {}, ...listed.map((row) => {
    const line = make("tr", {}, ...columns.map((column, at) => make("td", styles[at], column.cell(row))));
    const onkeydown = (/** @type {KeyboardEvent} */ event) => void (event.key === "Enter" && line.click());
    return choose ? Object.assign(line, { tabIndex: 0, onclick: () => choose(row), onkeydown }) : line;
  }));
  const head = make("tr", {}, ...columns.map((column, at) => make("th", styles[at], column.title)));
  const rest = rows.length > MOST_ROWS && note(`And ${rows.length - MOST_ROWS} more rows; the result file has all.`);
  return make("div", { className: "scrolls" }, make("table", {}, make("thead", {}, head), body), rest);
}

/** @param {(number: number) => void} [choose] */
function containersTable(choose) {
  const { containers, types } = scene;
  return section("Containers", tableOf(upTo(containers.length), [
    { title: "No.", cell: (at) => String(at + 1) },
    { title: "Type", cell: (at) => types[containers[at].type].name, isText: true },
    { title: inUnit("Size", scene.unit), cell: (at) => edges(containers[at].sides) },
    { title: "Boxes", cell: (at) => String(containers[at].boxes.length) },
    { title: "Fill", cell: (at) => percent(containers[at].fill) },
    { title: inUnit("Weight", scene.weightUnit), cell: (at) => writtenIfAny(containers[at].weight) },
  ], choose));
}

/** @param {[Kind, number][]} counts */
function kindsTable(counts) {
  return tableOf(counts, [
    { title: "Box", cell: ([kind]) => labelOf(kind, kind.name || "unnamed"), isText: true },
    { title: "Count", cell: ([, count]) => String(count) },
    { title: inUnit("Size", scene.unit), cell: ([kind]) => edges(kind.size) },
    { title: inUnit("Each", scene.weightUnit || "weight"), cell: ([kind]) => writtenIfAny(kind.weight) },
    { title: "Most on top", cell: ([kind]) => (kind.maxLoad === 0 ? "fragile" : writtenIfAny(kind.maxLoad)) },
    { title: "Stop", cell: ([kind]) => writtenIfAny(kind.stop) },
  ]);
}

function leftOutTable() {
  const kinds = scene.kinds.filter((kind) => kind.leftOut > 0);
  const title = `Left out: ${boxCount(kinds.reduce((sum, kind) => sum + kind.leftOut, 0))}`;
  return kinds.length > 0 && section(title, kindsTable(kinds.map((kind) => [kind, kind.leftOut])));
}

/** @param {Load} load */
function legendOf(load) {
  /** @type {Map<number, number>} */
  const counts = new Map();
  for (const { kind } of load.boxes) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const { zones } = scene.types[load.type];
  const label = () => make("span", {}, make("span", { className: "swatch zone" }), "keep out");
  return make("div", {},
    section("Legend", kindsTable([...counts].sort(([a], [b]) => a - b).map(([at, count]) => [scene.kinds[at], count]))),
    zones.length > 0 && section("Keep-out zones", tableOf(zones, [
      { title: "Zone", cell: label, isText: true },
      { title: inUnit("Size", scene.unit), cell: (zone) => edges(zone.size) },
      ...AXES.map((title, k) => ({ title, cell: (/** @type {Cuboid} */ zone) => cornerOf(zone, load.sides)[k] })),
    ])));
}

/** @param {Load} load */
function gravityOf({ gravity, sides, weight }) {
  if (!gravity) return make("div", {});
  const { tolerance, target } = scene;
  const fromCorner = (/** @type {number} */ k, /** @type {number} */ at) => coordinate(at + sides[k] / 2, sides[k]);
  const windowOf = (/** @type {number} */ k) => {
    const reach = tolerance[k];
    return reach === null ? "free" : `${fromCorner(k, target[k])} ± ${written(reach)}`;
  };
  const offsetOf = (/** @type {number} */ k) => gravity[k] - (tolerance[k] === null ? 0 : target[k]);
  const gaugeOf = (/** @type {number} */ k) => {
    const reach = tolerance[k], needle = make("div", { className: "needle" });
    const span = reach === null ? sides[k] : 4 * Math.max(reach, 1e-8 * sides[k]);
    needle.style.left = `${50 + (100 * offsetOf(k)) / span}%`;
    return make("div", { className: "gauge" }, reach !== null && make("div", { className: "window" }), needle);
  };
  const hasWindow = tolerance.some((reach) => reach !== null);
  const table = tableOf(upTo(scene.dim), [
    { title: "Axis", cell: (k) => AXES[k] },
    { title: "From the corner", cell: (k) => fromCorner(k, gravity[k]) },
    hasWindow && { title: "Window", cell: windowOf },
    { title: target.some(Boolean) ? "Off target" : "Off middle", cell: (k) => coordinate(offsetOf(k), sides[k]) },
    { title: "", cell: gaugeOf },
  ]);
  const notes = [
    hasWindow ? "The window is green. The bar of a free axis runs from wall to wall." : "Bars run from wall to wall.",
    weight === null ? "A box without a weight counts with its volume." : "",
  ];
  const whole = section(inUnit("Centre of gravity", scene.unit), table, note(notes.join(" ")));
  return Object.assign(whole, { className: "whole" });
}

/** @param {Load} load @param {number[]} boxes @param {(at: number) => void} [choose] absent on paper */
function boxesTable(load, boxes, choose) {
  const kindOf = (/** @type {number} */ at) => scene.kinds[load.boxes[at].kind];
  const bearing = (/** @type {number} */ at) => (choose && load.boxes[at].bearing) ?? null;
  const name = (/** @type {number} */ at) => nameOf(load.boxes[at]) + (kindOf(at).maxLoad === 0 ? " (fragile)" : "");
  return tableOf(boxes, [
    !choose && { title: "", cell: () => make("span", { className: "tick" }) },
    { title: STEP, cell: (at) => String(at + 1) },
    { title: "Box", cell: (at) => labelOf(kindOf(at), name(at)), isText: true },
    { title: `Along ${AXES.join(", ")}`, cell: (at) => edges(load.boxes[at].size) },
    ...AXES.map((title, k) => ({ title, cell: (/** @type {number} */ at) => cornerOf(load.boxes[at], load.sides)[k] })),
    { title: scene.weightUnit.trim() || "Weight", cell: (at) => writtenIfAny(kindOf(at).weight) },
    { title: "Stop", cell: (at) => writtenIfAny(kindOf(at).stop) },
    { title: "Supported", cell: (at) => bearing(at) && `${Math.round(100 * (bearing(at)?.[0] ?? 0))}%` },
    load.weight !== null && { title: "On top", cell: (at) => writtenIfAny(bearing(at)?.[1] ?? null) },
  ], choose);
}

const ORDER_TITLE = scene.hasSteps ? "Loading order" : "Boxes, from the floor up";
const PLACES_NOTE = [
  isFlat
    ? "x and y lead from the container's lower left corner to the box's"
    : "Seen from the door, x is a box's distance from the back wall, y from the left wall and z from the floor",
  scene.unit && `, in${scene.unit}`,
  ".",
  !scene.hasSteps && " This is no checked loading order; boxes may float unless the problem asks for support.",
].filter(Boolean).join("");

