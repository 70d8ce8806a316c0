// Cuts the loading order into steps. The order itself is never changed, since it is the one that was verified.

/**
 * Equal boxes that are turned alike and fill a grid, with so many along each axis from the `first`.
 * Rows of cylinders may leave room for staggered ones, and then have a `pitch`.
 * @typedef {Bounds & {boxes: number[], first: number, counts: number[], pitch?: number[], tag: string}} Block
 */
/**
 * Boxes of one kind that follow each other. It has several blocks only where these go in side by side.
 * @typedef {Bounds & {number: number, kind: number, boxes: number[], blocks: Block[], tag: string}} Step
 */

const MOST_BLOCKS_PER_STEP = 3;
/** The orders of the axes in which a block is grown. A wall comes first. */
const GROWTHS = [
  [1, 2, 0],
  [2, 1, 0],
  [0, 1, 2],
  [0, 2, 1],
];

/**
 * Covers a run of the order with blocks, each the largest that starts at the first box left.
 * @param {Solid[]} boxes @param {Bounds[]} bounds @param {number[]} run @param {number} grain a negligible length
 * @returns {Block[]}
 */
function blocksOf(boxes, bounds, run, grain) {
  if (run.length === 1) return [{ ...bounds[run[0]], boxes: run, first: run[0], counts: [1, 1, 1], tag: "" }];
  // The odd shift keeps round places away from the points at which the rounding jumps.
  const keyOf = (/** @type {number[]} */ low, /** @type {Solid} */ { kind, size, turn }) =>
    `${low.map((at) => Math.round(at / grain + 0.123))} ${size} ${scene.kinds[kind].centerOfMass && turn}`;
  const left = new Map(run.map((at) => [keyOf(bounds[at].low, boxes[at]), at]));
  const blocks = [],
    taken = new Set();
  const pitches = bounds[run[0]].disc && pitchesOf(bounds, run, grain);
  for (const first of run) {
    if (taken.has(first)) continue;
    const pitch = inSpace(boxes[first].size.map((edge, k) => pitches?.get(first)?.[k] ?? edge + scene.gap[k]));
    const beside = (/** @type {number} */ at, /** @type {number} */ k) =>
      left.get(keyOf(moveTo(bounds[at].low, k, bounds[at].low[k] + pitch[k]), boxes[first])) ?? NOTHING;
    const grown = GROWTHS.map((axes) => {
      const members = [first],
        counts = [1, 1, 1];
      for (const k of axes.filter((k) => pitch[k] > 2 * grain)) {
        for (let slab = members; (slab = slab.map((at) => beside(at, k))).every((at) => at !== NOTHING); counts[k]++) {
          for (const at of slab) members.push(at);
        }
      }
      return { boxes: members, counts };
    }).reduce((a, b) => (b.boxes.length > a.boxes.length ? b : a));
    for (const at of grown.boxes) {
      taken.add(at);
      left.delete(keyOf(bounds[at].low, boxes[at]));
    }
    grown.boxes.sort((a, b) => a - b);
    blocks.push({ ...hullOf(grown.boxes.map((at) => bounds[at])), ...grown, first, pitch: pitches && pitch, tag: "" });
  }
  return blocks;
}

/**
 * The blocks of a run, joined where their boxes alternate in the order.
 * @param {Solid[]} boxes @param {Bounds[]} bounds @param {number[]} run @param {number} grain @returns {Block[][]}
 */
function partsOfRun(boxes, bounds, run, grain) {
  /** @type {Block[][]} */
  const parts = [];
  let last = NOTHING;
  for (const block of blocksOf(boxes, bounds, run, grain)) {
    if (block.boxes[0] > last) parts.push([]);
    parts[parts.length - 1].push(block);
    last = Math.max(last, block.boxes[block.boxes.length - 1]);
  }
  return parts.flatMap((blocks) => {
    if (blocks.length <= MOST_BLOCKS_PER_STEP) return [blocks];
    // Too tangled to describe: cut it where a block begins or ends, nearest to its middle.
    const all = blocks.flatMap((block) => block.boxes).sort((a, b) => a - b),
      middle = all.length / 2;
    const cuts = blocks.flatMap(({ boxes }) => [boxes[0] - all[0], boxes[boxes.length - 1] + 1 - all[0]]);
    const cut = cuts.reduce((a, b) => (Math.abs(b - middle) < Math.abs(a - middle) ? b : a));
    return [all.slice(0, cut), all.slice(cut)].flatMap((half) => partsOfRun(boxes, bounds, half, grain));
  });
}

/** @param {SceneContainer} container @param {Bounds[]} bounds @returns {Step[]} */
function stepsOf({ boxes, sides }, bounds) {
  /** @type {number[][]} */
  const runs = [];
  boxes.forEach((box, at) => {
    const before = boxes[at - 1];
    if (
      scene.isLayout ||
      scene.kinds[box.kind].mount ||
      before?.kind !== box.kind ||
      `${before.fixed}` !== `${box.fixed}`
    )
      runs.push([]);
    runs[runs.length - 1].push(at);
  });
  const grain = 1e-7 * Math.max(...sides);
  return runs
    .flatMap((run) => partsOfRun(boxes, bounds, run, grain))
    .map((blocks, number) => {
      const members = blocks.flatMap((block) => block.boxes).sort((a, b) => a - b),
        { kind, index } = boxes[members[0]];
      // Without a loading order a step's number would mean nothing, so its first box lends its own.
      const tag = String(scene.hasSteps ? number + 1 : index);
      blocks.forEach((block, at) => (block.tag = blocks.length > 1 ? tag + "abc"[at] : tag));
      const { low, high } = hullOf(blocks);
      return { low, high, number, kind, boxes: members, blocks, tag };
    });
}
