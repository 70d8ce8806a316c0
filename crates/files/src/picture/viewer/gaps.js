// What holds between the boxes of a layout: gaps, links and mounts.

/**
 * The room on one axis between a box and another, or a wall if `other` is NOTHING.
 * @typedef {{at: number, other: number, axis: number, isHigh: boolean, length: number, asked: number}} Gap
 */
/** @typedef {{at: number, other: number, weight: number, length: number}} Link */

const PAIR_GAPS = new Map(scene.pairGaps.map(([i, j, gap]) => [`${i} ${j}`, gap]));
const CLASS_GAPS = scene.classGaps ?? [];
const hasGaps =
  scene.isLayout ||
  PAIR_GAPS.size + CLASS_GAPS.length > 0 ||
  (!scene.hasSteps && ([...scene.gap, ...scene.wallGap].some(Boolean) || scene.kinds.some((kind) => kind.wallGap)));

/** @param {Load} load @param {number} at @param {number} other */
const namesAsMount = (load, at, other) => load.kindOf(at).mount?.some(({ host }) => host === load.boxes[other].index);
/** @param {Load} load @param {number} at @param {number} other */
const areMounted = (load, at, other) => namesAsMount(load, at, other) || namesAsMount(load, other, at);

/** The greatest room on any axis. @param {Bounds} a @param {Bounds} b */
function roomBetween(a, b) {
  let room = -Infinity;
  for (let k = 0; k < scene.dim; k++) room = Math.max(room, b.low[k] - a.high[k], a.low[k] - b.high[k]);
  return room;
}

/**
 * On the axis that has the most to spare.
 * @param {Load} load @param {number} at @param {number} other @returns {Gap}
 */
function gapBetween(load, at, other) {
  const [a, b] = [load.bounds[at], load.bounds[other]],
    [i, j] = [load.boxes[at].index, load.boxes[other].index];
  const classes = [load.kindOf(at).class, load.kindOf(other).class];
  const ofClasses = CLASS_GAPS.filter(([p, q]) => classes.some((own, end) => own === p && classes[1 - end] === q));
  const own = PAIR_GAPS.get(`${Math.min(i, j)} ${Math.max(i, j)}`);
  return scene.gap
    .map((common, axis) => {
      const [above, below] = [b.low[axis] - a.high[axis], a.low[axis] - b.high[axis]];
      const asked = areMounted(load, at, other) ? 0 : Math.max(own ?? common, ...ofClasses.map((rule) => rule[2]));
      return { at, other, axis, isHigh: above > below, length: Math.max(above, below), asked };
    })
    .reduce((best, gap) => (gap.length - gap.asked > best.length - best.asked ? gap : best));
}

/**
 * Among the boxes that `counts` accepts.
 * @param {Load} load @param {number} at @param {(other: number) => boolean} [counts]
 */
function nearestBox(load, at, counts = () => true) {
  let nearest = NOTHING,
    least = Infinity;
  load.bounds.forEach((bounds, other) => {
    const room = roomBetween(load.bounds[at], bounds);
    if (room < least && other !== at && counts(other) && !areMounted(load, at, other)) [nearest, least] = [other, room];
  });
  return nearest === NOTHING ? null : gapBetween(load, at, nearest);
}

/** @param {Load} load @param {number} at @param {number} axis @param {boolean} isHigh @returns {Gap} */
function gapToWall(load, at, axis, isHigh) {
  const { low, high } = load.bounds[at],
    asked = (load.kindOf(at).wallGap ?? scene.wallGap)[axis];
  return { at, other: NOTHING, axis, isHigh, length: load.sides[axis] / 2 + (isHigh ? -high[axis] : low[axis]), asked };
}

/** @param {Gap[]} gaps */
const narrowest = (gaps) => gaps.reduce((a, b) => (b.length < a.length ? b : a));

/** @param {Load} load @param {number} at */
const nearestWall = (load, at) =>
  narrowest(AXES.flatMap((_, axis) => [false, true].map((isHigh) => gapToWall(load, at, axis, isHigh))));

/**
 * The listed pairs that are both in the load, by their places in its order.
 * @param {Load} load @param {number[][]} pairs
 */
const pairsIn = ({ placeOf }, pairs) =>
  pairs.flatMap(([i, j, value]) => {
    const at = placeOf.get(i),
      other = placeOf.get(j);
    return at === undefined || other === undefined ? [] : [{ at, other, value }];
  });

/** Each pair with a gap of its own, and the nearest pair of each two classes that keep apart. @param {Load} load */
function pairsKeptApart(load) {
  const ofClasses = CLASS_GAPS.flatMap(([first, second]) => {
    const boxes = upTo(load.boxes.length).filter((at) => load.kindOf(at).class === first);
    const gaps = boxes.flatMap((at) => nearestBox(load, at, (other) => load.kindOf(other).class === second) ?? []);
    return gaps.length > 0 ? [narrowest(gaps)] : [];
  });
  return ofClasses.concat(pairsIn(load, scene.pairGaps).map(({ at, other }) => gapBetween(load, at, other)));
}

/** Those that weigh most in the sum come first. @param {Load} load @returns {Link[]} */
function linksOf(load) {
  return pairsIn(load, scene.links)
    .map(({ at, other, value }) => {
      const length = sum(load.boxes[at].center.map((middle, k) => Math.abs(middle - load.boxes[other].center[k])));
      return { at, other, weight: value, length };
    })
    .sort((a, b) => b.weight * b.length - a.weight * a.length);
}

/** Of a box's mounts the one that it lies against, and its own face there. @param {Load} load @param {number} at */
function mountOf(load, at) {
  const own = load.bounds[at];
  const ways = (load.kindOf(at).mount ?? []).map((surface) => {
    const { host, axis, isHigh } = surface,
      other = load.bounds[load.placeOf.get(host ?? NOTHING) ?? NOTHING];
    const { length, asked } = gapToWall(load, at, axis, isHigh);
    const plane = (isHigh === (host === null) ? own.high : own.low)[axis];
    const off =
      host === null
        ? Math.abs(length - asked)
        : other
          ? Math.abs(plane - (isHigh ? other.high : other.low)[axis]) + Math.abs(roomBetween(own, other))
          : Infinity;
    return { surface, off, face: { low: moveTo(own.low, axis, plane), high: moveTo(own.high, axis, plane) } };
  });
  return ways.length > 0 ? ways.reduce((a, b) => (b.off < a.off ? b : a)) : null;
}
