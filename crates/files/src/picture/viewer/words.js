// The plan's parts in words.

/** A number of the problem: six significant digits, and every digit of the whole part. @param {number} value */
const given = (value) => String(Math.abs(value) < 1e6 ? Number(value.toPrecision(6)) : Math.round(value));
/** A length that was worked out, as finely as one can measure it. @param {number} value */
const measured = (value) => String(Number(value.toFixed(Math.min(100, scene.decimals))));
/** A weight that was worked out, as on scales for `most`. @param {number} value */
const weighed = (value, most = value) =>
  String(Math.abs(most) < 1e3 ? Number(value.toPrecision(4)) : Math.round(value));
/** @param {number[]} size */
const edges = (size, isRound = false, write = given) =>
  (isRound ? "Ø" : "") + size.slice(Number(isRound)).map(write).join(" × ");
/** @param {number[]} size */
const measuredEdges = (size, isRound = false) => edges(size, isRound, measured);
/** @param {number} count */
const boxCount = (count) => `${count} ${count === 1 ? "box" : "boxes"}`;
/** @param {number} share */
const percent = (share) => `${(100 * share).toFixed(1)}%`;
/** @param {(string | false | null | undefined | 0)[]} parts */
const listed = (parts, separator = ", ") => parts.filter(Boolean).join(separator);

/** @param {string} words */
const unbroken = (words) => words.replaceAll(" ", "\u00a0");

/** @param {Solid} box */
function nameOfBox({ kind, index }) {
  const { name, isNamed, count } = scene.kinds[kind];
  return !isNamed ? `box ${index}` : count > 1 || !scene.hasSteps ? `${name} (box ${index})` : name;
}

/** @param {Load} load @param {Step} step */
function titleOfStep(load, { kind, boxes }) {
  const { name, isNamed } = scene.kinds[kind];
  if (boxes.length === 1 && !(isNamed && scene.hasSteps)) return nameOfBox(load.boxes[boxes[0]]);
  return `${boxes.length} ${isNamed ? "×" : "of"} ${name}`;
}

/** @param {Load} load @param {Block} block */
function arrangementOf({ type, boxes }, { counts, pitch, first }) {
  const words = isFlat
    ? ["along x", "along y"]
    : type.door
      ? ["deep", "across", "high"]
      : ["along x", "along y", "high"];
  const axes = type.door && !isFlat ? [1, 2, 0] : upTo(scene.dim);
  const spacing = (/** @type {number} */ k) =>
    pitch && measured(pitch[k]) !== measured(boxes[first].size[k] + scene.gap[k])
      ? ` ${unbroken(`(centres ${measured(pitch[k])} apart)`)}`
      : "";
  return listed(axes.map((k) => counts[k] > 1 && unbroken(`${counts[k]} ${words[k]}`) + spacing(k)));
}

/** Whether cylinders stand in the hollows of an earlier part of their step. @param {Load} load @param {Block} block */
function staggerOf(load, block) {
  const { blocks } = load.stepOf[block.first],
    grain = 1e-6 * (block.high[0] - block.low[0]);
  const inner = { low: block.low.map((at) => at + grain), high: block.high.map((at) => at - grain) };
  const other =
    load.bounds[block.first].disc && blocks.slice(0, blocks.indexOf(block)).find((own) => meets(own, inner));
  return other && `staggered with part ${other.tag.slice(-1)}`;
}

/** @param {Load} load @param {Solid} box */
function turnOf(load, box) {
  const { kind, size, turn } = box;
  const own = scene.kinds[kind];
  // A designer needs the exact turn, and a crew only what it can see.
  if (scene.isLayout || (!scene.hasSteps && (own.centerOfMass || own.mount))) {
    const way = (/** @type {number} */ edge) => {
      const k = turn?.findIndex((along) => Math.abs(along) === edge + 1) ?? edge,
        isReversed = turn && turn[k] < 0;
      return (k !== edge || isReversed) && `its ${AXES[edge]} along ${isReversed ? "−" : "+"}${AXES[k]}`;
    };
    return listed([own.thisSideUp && "this side up", ...upTo(scene.dim).map(way)]) || "not turned";
  }
  const along = load.type.door && !isFlat ? ["lengthwise", "across"] : ["along x", "along y"];
  const heading = size[0] !== size[1] && unbroken(`long side ${along[Number(size[1] > size[0])]}`);
  if (isFlat) return listed([heading, heavySideOf(load, box)]);
  const [least, most] = [Math.min(...size), Math.max(...size)];
  const lying =
    size[2] === most ? "on its end" : size[2] === least && size[2] < own.size[2] ? "laid flat" : "on its side";
  const standing = turn?.[2] === -3 && own.centerOfMass ? "upside down" : "upright";
  return listed([
    own.thisSideUp ? "this side up ↑↑" : size[2] === own.size[2] ? standing : lying,
    heading,
    heavySideOf(load, box),
  ]);
}

/** A box's centre of mass from its middle, as it is turned. @param {Solid} box */
function massOffsetOf({ kind, turn = [1, 2, 3] }) {
  const offset = scene.kinds[kind].centerOfMass;
  return offset && offset.map((_, k) => Math.sign(turn[k]) * offset[Math.abs(turn[k]) - 1]);
}

/**
 * Unless the mass is within a hundredth of the middle, a box may not be set down the other way round.
 * @param {Load} load @param {Solid} box
 */
function heavySideOf({ type }, box) {
  const shares = massOffsetOf(box)
    ?.slice(0, UP)
    .map((offset, k) => offset / box.size[k]) ?? [0];
  const axis = Number(Math.abs(shares[1]) > Math.abs(shares[0]));
  const isHigh = shares[axis] > 0;
  const side = type.door
    ? [
        ["the back", "the door"],
        ["the left", "the right"],
      ][axis][Number(isHigh)]
    : sideName(axis, isHigh);
  return Math.abs(shares[axis]) > 0.01 && `heavy side to ${side}`;
}

/** @param {Load} load @param {number[]} low */
const placeOf = (load, low) =>
  load
    .fromCorner(low)
    .map((at, k) => `${AXES[k]} ${measured(at)}`)
    .join(", ");

/** @param {Load} load @param {number} at */
const whereIs = (load, at) => `${load.bounds[at].disc ? "centre at" : "at"} ${placeOf(load, load.anchorOf(at))}`;

/** @param {Kind} kind */
const limitOf = ({ maxLoad, maxLayers }) =>
  listed([
    maxLoad === 0 ? "nothing on top" : maxLoad && `at most ${given(maxLoad)}${scene.weightUnit} on top`,
    maxLayers && `at most ${maxLayers} high`,
  ]);

/** @param {number} axis @param {boolean} isHigh */
const sideName = (axis, isHigh) => AXES[axis] + (isHigh ? "+" : "−");

/** @param {Load} load @param {number} at */
function holdOf(load, at) {
  const { fixed = [] } = load.boxes[at],
    { host = null, axis = NOTHING, isHigh = false } = mountOf(load, at)?.surface ?? {};
  const other = load.boxes[load.placeOf.get(host ?? NOTHING) ?? NOTHING],
    side = sideName(axis, isHigh);
  return listed([
    fixed.length === scene.dim ? "fixed" : fixed.length && `fixed in ${fixed.map((k) => AXES[k]).join(" and ")}`,
    axis !== NOTHING && (other ? `mounted on face ${side} of ${nameOfBox(other)}` : `mounted on wall ${side}`),
  ]);
}

/** @param {Kind} kind */
const labelsOf = (kind) => [
  kind.stop && unbroken(`stop ${kind.stop}`),
  kind.group,
  kind.classes && `class ${kind.classes.join(" and ")}`,
];
/** @param {Kind} kind */
const notesOf = ({ notes = [] }) => notes.map(([heading, text]) => `${heading}: ${text}`);

/** How to set a block down, and where. @param {Load} load @param {Block} block */
const wayOfBlock = (load, block) =>
  [
    arrangementOf(load, block) || (load.stepOf[block.boxes[0]].blocks.length > 1 ? "1 box" : ""),
    turnOf(load, load.boxes[block.boxes[0]]),
    staggerOf(load, block),
    holdOf(load, block.boxes[0]),
    unbroken(
      load.bounds[block.first].disc
        ? `${block.boxes.length > 1 ? "first " : ""}${whereIs(load, block.first)}`
        : `at ${placeOf(load, block.low)}`,
    ),
  ].filter(Boolean);

/** What there is to know of a box besides its name, a line each. @param {Load} load @param {number} at */
function factsOfBox(load, at) {
  const box = load.boxes[at],
    kind = load.kindOf(at),
    offset = massOffsetOf(box);
  return [
    listed([
      edges(box.size, kind.isRound) + scene.unit,
      kind.weight !== undefined && `weight ${given(kind.weight)}${scene.weightUnit}`,
    ]),
    whereIs(load, at),
    turnOf(load, box),
    holdOf(load, at),
    offset &&
      `centre of mass at ${placeOf(
        load,
        box.center.map((middle, k) => middle + offset[k]),
      )}`,
    box.holds && `holds ${boxCount(box.holds.length)}`,
    listed([...labelsOf(kind), limitOf(kind)]),
    ...notesOf(kind),
  ].filter(Boolean);
}

/** @param {EqualLoads} equal */
function titleOfLoads({ containers, numbers }) {
  const { name } = scene.types[scene.containers[containers[0]].type],
    all = scene.containers.length;
  const which =
    containers.length > 1
      ? `${containers.length} equal containers (${numbers} of ${all})`
      : all > 1
        ? `Container ${numbers} of ${all}`
        : "Container";
  return listed([which, name], ": ");
}

/** @param {Load} load */
function factsOfLoad({
  type: { payload, door, deck, tare, overhang, isRound },
  container: { sides, boxes, fill, weight },
  equal,
}) {
  const { unit, weightUnit } = scene;
  const gaps = (/** @type {string} */ title, /** @type {number[]} */ lengths) =>
    lengths.some(Boolean) &&
    `${title} ${(new Set(lengths).size > 1 ? lengths : [lengths[0]]).map(given).join(" / ")}${unit}`;
  return listed([
    (equal.containers.length > 1 ? "Each " : "") + measuredEdges(sides, isRound) + unit,
    door?.some((opening, k) => opening < sides[k + 1]) && `door ${edges(door)}${unit}`,
    deck && `on a deck of ${given(deck)}${unit}`,
    overhang && `overhang up to ${given(overhang)}${unit}`,
    boxCount(boxes.length),
    `fill ${percent(fill)}`,
    weight !== null && `weight ${weighed(weight)}${weightUnit}`,
    weight !== null && tare && `${weighed(weight + tare)}${weightUnit} with the tare`,
    payload !== null && `payload ${given(payload)}${weightUnit}`,
    gaps("gap", scene.gap),
    gaps("wall gap", scene.wallGap),
  ]);
}

const ORDER_TITLE = scene.hasSteps ? "Loading steps" : "Places, from the floor up";

/** @param {Load} load */
const noteOnPlaces = ({ type, steps, bounds }) =>
  listed(
    [
      type.isRound
        ? `Places are measured from the centre of the ${isFlat ? "circle" : type.deck ? "deck's top" : "floor"}`
        : type.door && !isFlat
          ? `Seen from the door, x is measured from the back wall, y from the left wall and z from the floor`
          : `Places are measured from the corner marked 0${type.deck ? ", on top of the deck" : ""}`,
      ", ",
      listed(
        [
          bounds.some(({ disc }) => !disc) && `to the ${type.isRound ? "low" : "nearest"} corner of a box or block`,
          bounds.some(({ disc }) => disc) && `to the centre of ${isFlat ? "a circle" : "a cylinder's base"}`,
        ],
        " and ",
      ),
      `${scene.unit && `, in${scene.unit}`}.`,
      steps.some(({ blocks }) => blocks.length > 1) &&
        scene.hasSteps &&
        " The parts a, b and c of a step go in together, from the back and from the floor up.",
      !scene.hasSteps &&
        " A label is the box's number in the problem. This is no checked loading order, and boxes may float.",
    ],
    "",
  );
