// The packing as the library wrote it. The Rust structs of the same names describe each field.

/**
 * @typedef {object} Kind
 * @property {string} name
 * @property {boolean} isNamed
 * @property {number[]} color
 * @property {number} count
 * @property {number[]} size
 * @property {boolean} [isRound]
 * @property {number} [weight]
 * @property {number} [maxLoad]
 * @property {number} [maxLayers]
 * @property {number} [stop]
 * @property {string} [group]
 * @property {string[]} [classes]
 * @property {[string, string][]} [notes]
 * @property {boolean} [thisSideUp]
 * @property {number[]} [wallGap]
 * @property {Surface[]} [mount]
 * @property {number[]} [centerOfMass]
 * @property {number} leftOut
 */

/** @typedef {{host: number | null, axis: number, isHigh: boolean}} Surface */
/** @typedef {{center: number[], size: number[]}} Cuboid */
/** @typedef {Cuboid & {kind: number}} Held */
/**
 * @typedef {object} Solid
 * @property {number} index
 * @property {number} kind
 * @property {number[]} center
 * @property {number[]} size
 * @property {number[]} [turn]
 * @property {number[]} [fixed]
 * @property {number[]} [bearing]
 * @property {Held[]} [holds]
 */

/**
 * @typedef {object} ContainerType
 * @property {string | null} name
 * @property {boolean} [isRound]
 * @property {number | null} payload
 * @property {Cuboid[]} zones
 * @property {number[] | null} door
 * @property {number[]} axles
 * @property {number} deck
 * @property {number} tare
 * @property {number} overhang
 */

/** @typedef {{after_stop: number, loads: number[], max: number[]}} AxleLoads */
/**
 * @typedef {object} Survey
 * @property {number} loading_length
 * @property {number} [heaviest_metre]
 * @property {number} [reach]
 * @property {number[]} free_at
 * @property {number[]} free_size
 * @property {AxleLoads[]} [axles]
 */

/**
 * @typedef {object} SceneContainer
 * @property {number} type
 * @property {number[]} sides
 * @property {number} fill
 * @property {number | null} weight
 * @property {number[] | null} gravity
 * @property {Survey | null} survey
 * @property {Solid[]} boxes in loading order
 */

/** @typedef {{containers: number[], numbers: string}} EqualLoads */

/**
 * @typedef {object} Scene
 * @property {string} title
 * @property {string} caption
 * @property {number} dim
 * @property {string} unit
 * @property {string} weightUnit
 * @property {number} decimals
 * @property {boolean} hasSteps
 * @property {boolean} isLayout
 * @property {(number | null)[]} tolerance
 * @property {number[]} target
 * @property {number[]} gap
 * @property {number[]} wallGap
 * @property {number[][]} pairGaps
 * @property {[string, string, number][]} classGaps
 * @property {number[][]} links
 * @property {number[][]} palette
 * @property {number[]} deckColor
 * @property {Kind[]} kinds
 * @property {ContainerType[]} types
 * @property {SceneContainer[]} containers
 * @property {EqualLoads[]} loads
 */

/**
 * A cuboid by its corners, in three coordinates from the container's middle. With a `disc`, it is the part of that
 * cuboid over the disc.
 * @typedef {{low: number[], high: number[], disc?: Disc}} Bounds
 */
/** @typedef {{center: number[], radius: number}} Disc */

const NOTHING = -1;

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Scene} */
const scene = JSON.parse(element("scene").textContent ?? "");
const isFlat = scene.dim === 2;
const UP = scene.dim - 1;
const AXES = ["x", "y", "z"].slice(0, scene.dim);

/** @param {number} count */
const upTo = (count) => Array.from({ length: count }, (_, index) => index);
/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);
/** @param {number[]} point */
const inSpace = (point) => [point[0], point[1], point[2] ?? 0];
/** @param {number[]} point @param {number} axis @param {number} at */
const moveTo = (point, axis, at) => point.map((own, k) => (k === axis ? at : own));
/** @param {Bounds} bounds */
const middleOf = ({ low, high }) => low.map((start, k) => (start + high[k]) / 2);

/** @param {Cuboid} cuboid @returns {Bounds} */
function boundsOf({ center, size }, isRound = false) {
  const [low, high] = [-0.5, 0.5].map((end) => inSpace(center.map((middle, k) => middle + end * size[k])));
  return isRound ? { low, high, disc: { center: center.slice(0, 2), radius: size[0] / 2 } } : { low, high };
}

/** @param {Bounds[]} all @returns {Bounds} */
function hullOf(all) {
  const low = [...all[0].low],
    high = [...all[0].high];
  for (const one of all) {
    for (let k = 0; k < 3; k++) [low[k], high[k]] = [Math.min(low[k], one.low[k]), Math.max(high[k], one.high[k])];
  }
  return { low, high };
}

/**
 * In the order in which the keys first appear.
 * @template Row, Key @param {Row[]} rows @param {(row: Row) => Key} keyOf
 */
function groupBy(rows, keyOf) {
  /** @type {Map<Key, Row[]>} */
  const groups = new Map();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return groups;
}

/** The values that the kinds have of a key. @template Value @param {(kind: Kind) => Value | undefined} valueOf */
const valuesOfKinds = (valueOf) => [...new Set(scene.kinds.flatMap((kind) => valueOf(kind) ?? []))];
const STOPS = valuesOfKinds((kind) => kind.stop).sort((a, b) => a - b);
const GROUPS = valuesOfKinds((kind) => kind.group);
const NOTE_HEADINGS = valuesOfKinds((kind) => kind.notes?.map(([heading]) => heading)).flat();

/**
 * Colours the kinds by a value of theirs. The values of each list take the palette from its start.
 * @template Value @param {Value[][]} lists @param {(kind: Kind) => Value | undefined} valueOf
 */
function coloringBy(lists, valueOf) {
  const { palette, kinds } = scene;
  /** @type {Map<Value | undefined, number[]>} */
  const colors = new Map();
  for (const values of lists) values.forEach((value, at) => colors.set(value, palette[at % palette.length]));
  return (/** @type {number} */ kind) => colors.get(valueOf(kinds[kind])) ?? [225, 229, 234];
}

/** @param {SceneContainer} container */
const groupsIn = ({ boxes }) => [...new Set(boxes.flatMap(({ kind }) => scene.kinds[kind].group ?? []))];

/** The ways to colour the boxes. Each gives a kind's red, green and blue. */
const COLORINGS = {
  kind: (/** @type {number} */ kind) => scene.kinds[kind].color,
  stop: coloringBy([STOPS], (kind) => kind.stop),
  // A group stays in one container, so the colours need only differ within each.
  group: coloringBy(GROUPS.length > 0 ? scene.containers.map(groupsIn) : [], (kind) => kind.group),
};
let colorOfKind = COLORINGS.kind;
