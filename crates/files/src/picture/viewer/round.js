// Cylinders: their pixels, their lines, and the distances in their plane.

/** A rim is drawn in so many straight pieces. */
const RIM_PIECES = 96;

/**
 * Fills the pixels of a cylinder, column by column: the plane through each cuts it in a rectangle.
 * Its faces are the curved side, a cut by its bounds, and the end that is seen.
 * @param {Raster} raster @param {Bounds} bounds @param {Disc} disc @param {number} index @param {Camera} camera
 */
function fillCylinder({ width, height, depths, faces, curves }, { low, high }, { center, radius }, index, camera) {
  const { right, down, eye, scale } = camera,
    [rise, level, ahead] = [eye[2], -down[2], [right[1], -right[0]]];
  const axis = inSpace(center),
    [x0, y0] = project(camera, axis),
    depth0 = scale * dot(axis, eye),
    reach = scale * radius;
  const [floor, top] = [scale * low[2], scale * high[2]],
    end = rise > 0 ? top : floor;
  curves.set(index, [x0, reach]);
  /** @type {(x: number, from: number, to: number, face: number, depth: number, slope: number) => void} */
  const fillColumn = (x, from, to, face, depth, slope) => {
    const last = Math.min(height, Math.ceil(y0 + Math.max(from, to)));
    for (let y = Math.max(0, Math.ceil(y0 + Math.min(from, to))); y < last; y++) {
      const at = y * width + x,
        own = depth0 + depth + slope * (y - y0);
      if (own > depths[at]) {
        depths[at] = own;
        faces[at] = 3 * index + face;
      }
    }
  };
  for (let x = Math.max(0, Math.ceil(x0 - reach)); x < Math.min(width, x0 + reach); x++) {
    const half = Math.sqrt(Math.max(0, reach * reach - (x - x0) ** 2));
    let far = -half,
      near = half;
    for (let k = 0; k < 2; k++) {
      const [off, slope] = [scale * center[k] + (x - x0) * right[k], ahead[k] || 1e-12];
      const [a, b] = [(scale * low[k] - off) / slope, (scale * high[k] - off) / slope];
      [far, near] = [Math.max(far, Math.min(a, b)), Math.min(near, Math.max(a, b))];
    }
    if (!(far < near)) continue;
    if (level > 1e-4)
      fillColumn(
        x,
        near * rise - top * level,
        near * rise - floor * level,
        Number(near < half - 0.01),
        near / level,
        -rise / level,
      );
    if (Math.abs(rise) > 1e-4)
      fillColumn(x, far * rise - end * level, near * rise - end * level, 2, end / rise, level / rise);
  }
}

/**
 * Shades the curved sides, which have their full colour so far. The light is that of the boxes' faces.
 * @param {Raster} raster @param {Camera} camera @param {number[]} light
 */
function shadeCurves({ width, faces, curves, image: { data } }, { right }, light) {
  const [across, ahead] = [dot(light, right), light[0] * right[1] - light[1] * right[0]];
  let [shown, middle, reach] = [NOTHING, 0, 1];
  for (let at = width; at < faces.length; at++) {
    const face = faces[at];
    if (face % 3 !== 0 || face !== faces[at - 1] || face !== faces[at - width]) continue;
    if (face !== shown) [shown, [middle, reach]] = [face, curves.get(face / 3) ?? [0, 0]];
    if (reach === 0) continue;
    const share = ((at % width) - middle) / reach;
    const lit = Math.min(1, 0.72 + 0.36 * (share * across + Math.sqrt(Math.max(0, 1 - share * share)) * ahead));
    for (let part = 4 * at; part < 4 * at + 3; part++) data[part] *= lit;
  }
}

/**
 * The rims of a cylinder, and the two lines at which its side turns away.
 * @param {Bounds} bounds @param {Disc} disc @param {Camera} camera @returns {Edge[]}
 */
function edgesOfCylinder({ low, high }, { center, radius }, camera) {
  const { right, eye } = camera,
    start = Math.atan2(right[1], right[0]);
  const angleOf = (/** @type {number} */ piece) => start + (2 * Math.PI * piece) / RIM_PIECES;
  const pointAt = (/** @type {number} */ piece, /** @type {number} */ z) =>
    project(camera, [center[0] + radius * Math.cos(angleOf(piece)), center[1] + radius * Math.sin(angleOf(piece)), z]);
  const rims = [low[2], high[2]].flatMap((z, end) =>
    upTo(RIM_PIECES).map((piece) => {
      const facing = eye[0] * Math.cos(angleOf(piece + 0.5)) + eye[1] * Math.sin(angleOf(piece + 0.5));
      const isInFront = facing > 1e-9 || (end - 0.5) * eye[2] > 1e-9;
      return { axis: 0, from: pointAt(piece, z), to: pointAt(piece + 1, z), isInFront };
    }),
  );
  const sides = [0, RIM_PIECES / 2].map((piece) => ({ from: pointAt(piece, low[2]), to: pointAt(piece, high[2]) }));
  return rims.concat(sides.map((line) => ({ ...line, axis: 2, isInFront: true })));
}

/** Half the edges of a footprint without its radius, on axis `k`. @param {Bounds} bounds @param {number} k */
const coreOf = ({ low, high, disc }, k) => (disc ? 0 : (high[k] - low[k]) / 2);

/** The distance between two footprints, of which one is a disc. @param {Bounds} a @param {Bounds} b */
function roomInPlane(a, b) {
  const apart = (/** @type {number} */ k) =>
    Math.abs(a.low[k] + a.high[k] - b.low[k] - b.high[k]) / 2 - coreOf(a, k) - coreOf(b, k);
  const [x, y] = [apart(0), apart(1)];
  return (x > 0 && y > 0 ? Math.hypot(x, y) : Math.max(x, y)) - (a.disc?.radius ?? 0) - (b.disc?.radius ?? 0);
}

/**
 * The points at these distances from `start` towards `aim`, in their plane and at height `z`.
 * @param {number[]} start @param {number[]} aim @param {number[]} distances @param {number} z
 */
function pointsTowards(start, aim, distances, z) {
  const angle = Math.atan2(aim[1] - start[1], aim[0] - start[0]);
  return distances.map((far) => [start[0] + far * Math.cos(angle), start[1] + far * Math.sin(angle), z]);
}

/** The ends of the shortest line between two solids, of which one is round. @param {Bounds} a @param {Bounds} b */
function lineInPlane(a, b) {
  const [{ center, radius }, other] = a.disc ? [a.disc, b] : [/** @type {Disc} */ (b.disc), a];
  const aim = other.disc?.center ?? center.map((at, k) => Math.min(other.high[k], Math.max(other.low[k], at)));
  const z = (Math.max(a.low[2], b.low[2]) + Math.min(a.high[2], b.high[2])) / 2;
  return pointsTowards(center, aim, [radius, radius + roomInPlane(a, b)], z);
}

/** The room between a solid and a round wall, and the ends of its line. @param {Bounds} own @param {Disc} wall */
function roomToRoundWall(own, { center, radius }) {
  const middle = middleOf(own),
    corner = [0, 1].map((k) => middle[k] + (middle[k] < 0 ? -1 : 1) * coreOf(own, k));
  const farthest = Math.hypot(corner[0], corner[1]) + (own.disc?.radius ?? 0);
  return { length: radius - farthest, ends: pointsTowards(center, corner, [farthest, radius], middle[2]) };
}

/**
 * Per cylinder of a run, the distance on each axis of the floor to the next in its line, if no other would fit between.
 * @param {Bounds[]} bounds @param {number[]} run @param {number} grain a negligible length
 */
function pitchesOf(bounds, run, grain) {
  /** @type {Map<number, number[]>} */
  const pitches = new Map(run.map((at) => [at, []]));
  for (let k = 0; k < 2; k++) {
    const lineOf = (/** @type {number} */ at) =>
      `${moveTo(bounds[at].low, k, 0).map((own) => Math.round(own / grain + 0.123))}`;
    for (const line of groupBy(run, lineOf).values()) {
      line.sort((a, b) => bounds[a].low[k] - bounds[b].low[k]);
      line.slice(1).forEach((next, before) => {
        const { low, high } = bounds[line[before]],
          pitch = bounds[next].low[k] - low[k];
        if (pitch < 2 * (high[k] - low[k] + scene.gap[k]) + grain)
          /** @type {number[]} */ (pitches.get(line[before]))[k] = pitch;
      });
    }
  }
  return pitches;
}
