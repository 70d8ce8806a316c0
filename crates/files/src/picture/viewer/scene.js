// The packing as the command wrote it, and its parts in words. scene.rs describes each field.

/**
 * @typedef {object} Kind
 * @property {string | null} name
 * @property {number[]} color
 * @property {number[]} size
 * @property {number | null} weight
 * @property {number | null} maxLoad
 * @property {number | null} stop
 * @property {number} leftOut
 */

/** @typedef {{center: number[], size: number[]}} Cuboid */
/** @typedef {Cuboid & {index: number, kind: number, bearing?: number[]}} Box */

/**
 * @typedef {object} Container
 * @property {number} type
 * @property {number[]} sides
 * @property {number} fill
 * @property {number | null} weight
 * @property {number[] | null} gravity
 * @property {Box[]} boxes in loading order
 */

/**
 * @typedef {object} Scene
 * @property {string} title
 * @property {string} caption
 * @property {number} dim
 * @property {string} unit
 * @property {string} weightUnit
 * @property {boolean} hasSteps
 * @property {(number | null)[]} tolerance
 * @property {number[]} target
 * @property {Kind[]} kinds
 * @property {{name: string | null, payload: number | null, zones: Cuboid[]}[]} types
 * @property {Container[]} containers
 */

/**
 * A container that is ready to draw.
 * @typedef {Container & {number: number, half: number[], blocks: Block[], zones: Block[]}} Load
 */

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Scene} */
const scene = JSON.parse(element("scene").textContent ?? "");
const isFlat = scene.dim === 2;
const AXES = ["x", "y", "z"].slice(0, scene.dim);
/** What a box's number on the page is called. */
const STEP = scene.hasSteps ? "Step" : "No.";

/** @param {number} count */
const upTo = (count) => Array.from({ length: count }, (_, index) => index);
/** @param {number[]} point */
const inSpace = (point) => [point[0], point[1], point[2] ?? 0];

/** @param {Cuboid} cuboid @returns {Block} */
function blockOf({ center, size }) {
  const [low, high] = [-0.5, 0.5].map((end) => inSpace(center.map((middle, k) => middle + end * size[k])));
  return { low, high };
}

/** @param {number} number @returns {Load} */
function loadOf(number) {
  const container = scene.containers[number];
  const half = inSpace(container.sides).map((side) => side / 2);
  const [blocks, zones] = [container.boxes, scene.types[container.type].zones].map((all) => all.map(blockOf));
  return { ...container, number, half, blocks, zones };
}

/** Six significant digits, and every digit of the whole part. @param {number} value */
const written = (value) => String(Math.abs(value) < 1e6 ? Number(value.toPrecision(6)) : Math.round(value));
/** A coordinate without the rounding noise around zero. @param {number} at @param {number} side */
const coordinate = (at, side) => written(Math.abs(at) < 1e-9 * side ? 0 : at);
/** @param {number[]} size */
const edges = (size) => size.map(written).join(" × ");
/** @param {number} count */
const boxCount = (count) => `${count} ${count === 1 ? "box" : "boxes"}`;
/** @param {number} share */
const percent = (share) => `${(100 * share).toFixed(1)}%`;
/** @param {Box} box */
const nameOf = (box) => scene.kinds[box.kind].name || `box ${box.index}`;

/** The low corner, from that of the container. @param {Cuboid} cuboid @param {number[]} sides */
const cornerOf = ({ center, size }, sides) =>
  sides.map((side, k) => coordinate(center[k] + (side - size[k]) / 2, side));

/** What there is to know of a box besides its name. @param {Load} load @param {number} at */
function factsOfBox(load, at) {
  const box = load.boxes[at], { weight, stop, maxLoad } = scene.kinds[box.kind];
  return [
    `size ${edges(box.size)}${scene.unit}`,
    `corner ${cornerOf(box, load.sides).join(", ")}${scene.unit}`,
    weight !== null && `weight ${written(weight)}${scene.weightUnit}`,
    stop !== null && `stop ${stop}`,
    maxLoad === 0 && "fragile",
  ].filter(Boolean);
}

/** @param {number} number */
function titleOfContainer(number) {
  const { name } = scene.types[scene.containers[number].type], count = scene.containers.length;
  return `Container${count > 1 ? ` ${number + 1} of ${count}` : ""}${name ? `: ${name}` : ""}`;
}

/** @param {Container} container */
function factsOfContainer({ type, sides, boxes, fill, weight }) {
  const { payload } = scene.types[type];
  return [
    edges(sides) + scene.unit,
    boxCount(boxes.length),
    `fill ${percent(fill)}`,
    weight !== null && `weight ${written(weight)}${scene.weightUnit}`,
    payload !== null && `payload ${written(payload)}${scene.weightUnit}`,
  ].filter(Boolean).join(", ");
}

