// What holds between the boxes of a layout: gaps, links and mounts.

/**
 * The room on one axis between a box and another, or a wall if `other` is NOTHING. Beside something round it
 * lies in the plane of the first two axes, between its `ends`.
 * @typedef {{at: number, other: number, axis: number, isHigh: boolean, length: number, asked: number,
 *   ends?: number[][]}} Gap
 */
/** @typedef {{at: number, other: number, weight: number, length: number}} Link */

const PAIR_GAPS = new Map(scene.pairGaps.map(([i, j, gap]) => [`${i} ${j}`, gap]));
const hasGaps =
  scene.isLayout ||
  PAIR_GAPS.size + scene.classGaps.length > 0 ||
  (!scene.hasSteps && ([...scene.gap, ...scene.wallGap].some(Boolean) || scene.kinds.some((kind) => kind.wallGap)));

/** @param {Load} load @param {number} at @param {number} other */
const namesAsMount = (load, at, other) => load.kindOf(at).mount?.some(({ host }) => host === load.boxes[other].index);
/** @param {Load} load @param {number} at @param {number} other */
const areMounted = (load, at, other) => namesAsMount(load, at, other) || namesAsMount(load, other, at);

/** @param {Load} load @param {number} at @param {string} name */
const isOfClass = (load, at, name) => load.kindOf(at).classes?.includes(name);

/** The greatest room on any axis. @param {Bounds} a @param {Bounds} b */
function roomBetween(a, b) {
  const isRound = a.disc || b.disc;
  let room = isRound ? roomInPlane(a, b) : -Infinity;
  for (let k = isRound ? 2 : 0; k < scene.dim; k++) room = Math.max(room, b.low[k] - a.high[k], a.low[k] - b.high[k]);
  return room;
}

/**
 * On the axis that has the most to spare.
 * @param {Load} load @param {number} at @param {number} other @returns {Gap}
 */
function gapBetween(load, at, other) {
  const [a, b] = [load.bounds[at], load.bounds[other]],
    [i, j] = [load.boxes[at].index, load.boxes[other].index];
  const isOf = (/** @type {string} */ own, /** @type {string} */ its) =>
    isOfClass(load, at, own) && isOfClass(load, other, its);
  const ofClasses = scene.classGaps.filter(([p, q]) => isOf(p, q) || isOf(q, p));
  const own = PAIR_GAPS.get(`${Math.min(i, j)} ${Math.max(i, j)}`);
  return scene.gap
    .map((common, axis) => {
      const [above, below] = [b.low[axis] - a.high[axis], a.low[axis] - b.high[axis]];
      const asked = areMounted(load, at, other) ? 0 : Math.max(own ?? common, ...ofClasses.map((rule) => rule[2]));
      const gap = { at, other, axis, isHigh: above > below, length: Math.max(above, below), asked };
      return axis < 2 && (a.disc || b.disc) ? { ...gap, length: roomInPlane(a, b), ends: lineInPlane(a, b) } : gap;
    })
    .reduce((best, gap) => (gap.length - gap.asked > best.length - best.asked ? gap : best));
}

/** @param {Load} load @param {number} at @param {Iterable<number>} among */
function nearestBox(load, at, among = load.bounds.keys()) {
  let [nearest, least] = [NOTHING, Infinity];
  for (const other of among) {
    const room = roomBetween(load.bounds[at], load.bounds[other]);
    if (room < least && other !== at && !areMounted(load, at, other)) [nearest, least] = [other, room];
  }
  return nearest === NOTHING ? null : gapBetween(load, at, nearest);
}

/** @param {Load} load @param {number} at @param {number} axis @param {boolean} isHigh @returns {Gap} */
function gapToWall(load, at, axis, isHigh) {
  const { low, high } = load.bounds[at],
    gaps = load.kindOf(at).wallGap ?? scene.wallGap,
    asked = gaps[axis];
  if (load.walls.disc && axis < 2) {
    const room = roomToRoundWall(load.bounds[at], load.walls.disc);
    return { at, other: NOTHING, axis, isHigh, ...room, asked: Math.max(gaps[0], gaps[1]) };
  }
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

/** Each pair with a gap of its own, and the nearest pair of each two classes that keep apart. */
const pairsKeptApart = oncePerLoad((load) => {
  const ofClasses = scene.classGaps.flatMap(([first, second]) => {
    const [own, others] = [first, second].map((name) =>
      upTo(load.boxes.length).filter((at) => isOfClass(load, at, name)),
    );
    const gaps = own.flatMap((at) => nearestBox(load, at, others) ?? []);
    return gaps.length > 0 ? [narrowest(gaps)] : [];
  });
  return ofClasses.concat(pairsIn(load, scene.pairGaps).map(({ at, other }) => gapBetween(load, at, other)));
});

/** Those that weigh most in the sum come first. @type {(load: Load) => Link[]} */
const linksOf = oncePerLoad((load) => {
  const links = pairsIn(load, scene.links).map(({ at, other, value }) => {
    const length = sum(load.boxes[at].center.map((middle, k) => Math.abs(middle - load.boxes[other].center[k])));
    return { at, other, weight: value, length };
  });
  return links.sort((a, b) => b.weight * b.length - a.weight * a.length);
});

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
    // A curved side touches along a line.
    const [low, high] = [own.low, own.high].map((corner) =>
      moveTo(own.disc && axis < 2 ? moveTo(corner, 1 - axis, own.disc.center[1 - axis]) : corner, axis, plane),
    );
    return { surface, off, face: { low, high, disc: axis === 2 ? own.disc : undefined } };
  });
  return ways.length > 0 ? ways.reduce((a, b) => (b.off < a.off ? b : a)) : null;
}
