// What a picture shows besides the boxes: lengths, the door, axles, links, gaps and the centre of gravity.

const DOOR_COLOR = "#b45309";
const LINK_COLOR = "#5b21b6";
const GAP_COLOR = "#be123c";
const MOUNT_COLOR = "#0f766e";
const GOOD_COLOR = "#1e8449";
const PAPER = "#ffffffe8";
/** More lines than this would hide the boxes, and more lengths each other. The tables have all. */
const MOST_LINES = 1000;
const MOST_LENGTHS = 60;

const FIXED_LETTERING = { color: "#fff", fill: INK };

/** @param {Solid} box */
const isFixed = (box) => box.fixed?.length === scene.dim;
/** @param {Load} load @param {Block} block */
const tagOf = (load, { tag, boxes }) => (isFixed(load.boxes[boxes[0]]) ? `${tag} fixed` : tag);

/** @typedef {{pen: Pen, camera: Camera, load: Load}} Sheet */

/** Writes each length along the outermost edge of its axis. @param {Sheet} sheet */
function markSides({ pen, camera, load }) {
  const outline = edgesOf(load.hull, camera);
  if (load.walls.disc) markDiameter({ pen, camera, load }, load.walls.disc);
  load.sides.forEach((side, axis) => {
    if (Math.abs(camera.eye[axis]) > 0.97 || (load.walls.disc && axis < 2)) return;
    let angle = Math.atan2(camera.down[axis], camera.right[axis]);
    // The text runs to the right or upwards, and stands below its edge or to the left of it.
    if (Math.cos(angle) < 1e-6) angle += Math.PI;
    const isUpright = Math.abs(Math.cos(angle)) < 1e-5;
    if (isUpright) angle = -Math.PI / 2;
    const out = isUpright ? [-1, 0] : [-Math.sin(angle), Math.cos(angle)];
    const reach = (/** @type {Line} */ { from }) => from[0] * out[0] + from[1] * out[1];
    const { from, to } = outline.filter((edge) => edge.axis === axis).reduce((a, b) => (reach(b) > reach(a) ? b : a));
    const spots = [13, 17, 21].flatMap((off) =>
      [0.5, 0.35, 0.65, 0.2, 0.8].map((share) =>
        from.map((start, k) => start + share * (to[k] - start) + off * out[k]),
      ),
    );
    pen.write(`${AXES[axis]} ${measured(side)}${scene.unit}`, spots, { angle });
  });
}

/** Writes it under a round container. @param {Sheet} sheet @param {Disc} disc */
function markDiameter({ pen, camera, load }, disc) {
  const lowest = Math.max(...edgesOf({ ...load.hull, disc }, camera).map(({ from }) => from[1]));
  const [x] = project(camera, [0, 0, 0]);
  pen.write(
    `Ø${measured(2 * disc.radius)}${scene.unit}`,
    [13, 17, 21].map((off) => [x, lowest + off]),
  );
}

/** A round floor has no corner, so its rim shows where each axis leaves it. @param {Sheet} sheet @param {Disc} disc */
function markRim({ pen, camera, load }, { radius }) {
  for (const axis of [0, 1]) {
    // From above a corner, the far end would lie behind the boxes.
    const isHigh = camera.eye[axis] > -1e-9,
      way = isHigh ? 1 : -1;
    const out = [camera.right, camera.down].map((along) => way * along[axis]),
      length = Math.hypot(out[0], out[1]);
    if (length < 0.2) continue;
    const from = project(camera, moveTo([0, 0, load.walls.low[2]], axis, way * radius));
    const beyond = (/** @type {number} */ far) => from.map((start, k) => start + (far * out[k]) / length);
    pen.stroke([{ from, to: beyond(6) }], INK, 1.5);
    pen.writeNear(sideName(axis, isHigh), beyond(16), {}, 12);
  }
}

/** The corner from which places are measured, if no box can hide it. @param {Sheet} sheet */
function markOrigin({ pen, camera, load }) {
  if (load.walls.disc) return markRim({ pen, camera, load }, load.walls.disc);
  if (camera.eye.every((part) => part > 1e-9)) return;
  const [x, y] = project(camera, load.walls.low),
    middle = project(camera, middleOf(load.hull));
  pen.fill(
    [
      [x - 2.5, y - 2.5],
      [x + 2.5, y - 2.5],
      [x + 2.5, y + 2.5],
      [x - 2.5, y + 2.5],
    ],
    INK,
  );
  pen.write("0", [
    [x + 8 * Math.sign(x - middle[0]), y + 5 * Math.sign(y - middle[1])],
    [x - 8, y],
    [x, y + 11],
  ]);
}

/** Which way x and y run, for a picture without lengths. @param {Sheet} sheet @param {Bounds} crop */
function markAxes({ pen, camera }, crop) {
  const corners = [
    moveTo(crop.low, 0, crop.high[0]),
    moveTo(isFlat ? crop.low : moveTo(crop.low, 0, crop.high[0]), 1, crop.high[1]),
  ];
  corners.forEach((end, k) => {
    const [from, to] = [moveTo(end, k, crop.low[k]), end].map((point) => project(camera, point));
    const out = k === 0 ? [-4, 9] : isFlat ? [-8, 0] : [9, 6];
    pen.writeNear(
      AXES[k],
      from.map((start, at) => (start + to[at]) / 2 + out[at]),
    );
  });
}

/** The opening, on the floor and in the middle of its wall. @param {Load} load @returns {Bounds | null} */
function doorwayOf({ type: { door }, walls: { low, high } }) {
  return door && { low: [high[0], -door[0] / 2, low[2]], high: [high[0], door[0] / 2, low[2] + (door[1] ?? 0)] };
}

/** @param {Sheet} sheet */
function markDoor({ pen, camera, load }) {
  const doorway = doorwayOf(load);
  if (!doorway) return;
  const frame = edgesOf(doorway, camera),
    ends = frame.map((edge) => edge.to),
    side = camera.right[0] < -1e-9 ? -1 : 1;
  pen.stroke(frame, DOOR_COLOR, 2.5, camera.eye[0] < -0.1 ? [5, 4] : []);
  const outermost = side * Math.max(...frame.flatMap(({ from, to }) => [side * from[0], side * to[0]]));
  const heights = ends.filter(([x]) => Math.abs(x - outermost) < 1).map(([, y]) => y);
  const y =
    heights.length > 1 ? (Math.min(...heights) + Math.max(...heights)) / 2 : project(camera, middleOf(doorway))[1];
  pen.write("door", [[outermost + 12 * side, y]], { color: DOOR_COLOR, isBold: true, angle: -Math.PI / 2 });
}

/**
 * For a cropped picture: an arrow to the door, and the stretch of the container in which the fresh boxes stand.
 * @param {Sheet} sheet @param {Bounds} fresh
 */
function markWayOut({ pen, load }, fresh) {
  const lettering = { color: DOOR_COLOR, isBold: true },
    [u, v] = pen.reachOf("door", lettering),
    [width, height] = pen.size;
  const [end, length, y] = [width - 2 * u - 4, 0.4 * width, height - v - 1];
  const bar = (/** @type {number[]} */ [from, to], /** @type {string} */ color) =>
    pen.fill(
      [
        [from, y - 3],
        [to, y - 3],
        [to, y + 3],
        [from, y + 3],
      ],
      color,
    );
  const [from, to] = [fresh.low[0], fresh.high[0]].map((at) => end + length * (at / load.sides[0] - 0.5));
  bar([end - length, end], "#cbd2d9");
  bar([from, Math.max(to, from + 1.5)], INK);
  pen.stroke([{ from: [end + 1, y - 5], to: [end + 1, y + 5] }], DOOR_COLOR, 2);
  pen.write("door", [[width - u - 1, y]], lettering);
  pen.taken.push([end - length / 2, y, length / 2, 3]);
}

/** Under the floor, with their loads when all is aboard. @param {Sheet} sheet @param {boolean} isWhole */
function markAxles({ pen, camera, load }, isWhole) {
  if (Math.abs(camera.eye[0]) > 0.97 || (!isFlat && Math.abs(camera.eye[2]) > 0.97)) return;
  const loads = load.container.survey?.axles?.[0]?.loads,
    { low, high } = load.walls;
  load.type.axles.forEach((at, axle) => {
    const [x, y] = project(camera, [low[0] + at, camera.eye[1] > 1e-9 ? high[1] : low[1], low[2]]);
    pen.fill(
      [
        [x, y],
        [x + 6, y + 10],
        [x - 6, y + 10],
      ],
      INK,
    );
    pen.taken.push([x, y + 5, 6, 5]);
    if (loads && isWhole)
      pen.write(
        weighed(loads[axle]) + scene.weightUnit,
        [
          [x, y + 20],
          [x, y + 28],
        ],
        { fill: PAPER },
      );
  });
}

/** @param {Sheet} sheet */
function markFreeSpace({ pen, camera, load: { freeSpace } }) {
  if (!freeSpace) return;
  pen.stroke(edgesOf(freeSpace, camera), GOOD_COLOR, 1.5, [6, 3]);
  pen.writeNear("free", project(camera, middleOf(freeSpace)), { color: GOOD_COLOR, fill: PAPER }, 12);
}

/** Crosses out the face by which each box is mounted. @param {Sheet} sheet @param {number[]} boxes */
function markMounts({ pen, camera, load }, boxes) {
  for (const at of boxes.slice(0, MOST_LINES)) {
    const mount = mountOf(load, at);
    if (!mount) continue;
    const { face } = mount,
      k = (mount.surface.axis + 1) % scene.dim;
    // On a disc, the cross ends at the rim.
    const inset = (face.disc?.radius ?? 0) * (1 - Math.SQRT1_2);
    const [low, high] = [face.low, face.high].map((corner, end) =>
      corner.map((at, axis) => at + (axis < 2 ? (1 - 2 * end) * inset : 0)),
    );
    const diagonals = [
      [low, high],
      [moveTo(low, k, high[k]), moveTo(high, k, low[k])],
    ];
    pen.stroke(edgesOf(face, camera), MOUNT_COLOR, 2.5);
    pen.stroke(
      diagonals.map(([from, to]) => ({ from: project(camera, from), to: project(camera, to) })),
      MOUNT_COLOR,
    );
  }
}

/** @param {Sheet} sheet @param {Link[]} links */
function linesOfLinks({ camera, load }, links) {
  const heaviest = links.reduce((most, link) => Math.max(most, link.weight), Number.MIN_VALUE);
  return links.slice(0, MOST_LINES).map(({ at, other, weight, length }) => {
    const [from, to] = [at, other].map((end) => project(camera, middleOf(load.bounds[end])));
    return { from, to, length, color: LINK_COLOR, width: 0.7 + (2 * weight) / heaviest };
  });
}

/** Each from face to face, through the middle of what the two share. @param {Sheet} sheet @param {Gap[]} gaps */
function linesOfGaps({ camera, load }, gaps) {
  return gaps.slice(0, MOST_LINES).map(({ at, other, axis, isHigh, length, ends }) => {
    const own = load.bounds[at],
      middle = middleOf(cropped(own, load.bounds[other] ?? own));
    const start = (isHigh ? own.high : own.low)[axis];
    const points = ends ?? [start, start + (isHigh ? length : -length)].map((end) => moveTo(middle, axis, end));
    const [from, to] = points.map((point) => project(camera, point));
    return { from, to, length, color: GAP_COLOR, width: 2 };
  });
}

/**
 * The boxes' labels at the ends of their links, where hidden boxes get theirs too.
 * @param {Sheet} sheet @param {Link[]} links
 */
function writeEnds({ pen, camera, load }, links) {
  const ends = new Set(links.length > MOST_LINES ? [] : links.flatMap(({ at, other }) => [at, other]));
  for (const at of ends) {
    const point = project(camera, middleOf(load.bounds[at])),
      { kind } = load.boxes[at];
    const lettering = isFixed(load.boxes[at])
      ? FIXED_LETTERING
      : { fill: `rgb(${colorOfKind(kind)})`, isBold: true, isFramed: true };
    if (pen.writeNear(tagOf(load, load.stepOf[at].blocks[0]), point, lettering, 16)) pen.leadTo(point);
  }
  return ends;
}

/** @typedef {Line & {length: number, color: string, width: number}} Measure */

/** @param {Pen} pen @param {Measure[]} measures */
function strokeMeasures(pen, measures) {
  for (const { from, to, color, width } of measures) {
    pen.stroke([{ from, to }], color, width);
    for (const [x, y] of [from, to])
      pen.fill(
        [
          [x - 3, y],
          [x, y - 3],
          [x + 3, y],
          [x, y + 3],
        ],
        color,
      );
  }
}

/** @param {Pen} pen @param {Measure[]} measures */
function writeMeasures(pen, measures) {
  for (const { from, to, length, color } of measures.slice(0, MOST_LENGTHS)) {
    const along = (/** @type {number} */ share) => from.map((start, k) => start + share * (to[k] - start));
    const [x, y] = along(0.5),
      isShort = Math.hypot(to[0] - from[0], to[1] - from[1]) < 30;
    // Beside a long link, a length could be taken for that of another.
    const beside = isShort || color === GAP_COLOR ? [-16, 16].map((off) => [x, y + off]) : [];
    const spots = [...(isShort ? [] : [0.5, 0.38, 0.62, 0.26, 0.74].map(along)), ...beside];
    pen.write(measured(length), spots, { color, fill: PAPER });
  }
}

/** @param {Sheet} sheet @param {number[]} gravity */
function markGravity({ pen, camera, load }, gravity) {
  const { context } = pen,
    [x, y] = project(camera, inSpace(gravity));
  const isLimited = (/** @type {number} */ k) => scene.tolerance[k] !== null && Math.abs(camera.eye[k]) < 0.5;
  if (camera.eye.some((part) => Math.abs(part) > 1 - 1e-9) && upTo(scene.dim).some(isLimited)) {
    const size = scene.tolerance.map((reach) => 2 * (reach ?? Infinity));
    const window = edgesOf(cropped(boundsOf({ center: scene.target, size }), load.walls), camera);
    pen.stroke(window, "#fff", 3.5);
    pen.stroke(window, GOOD_COLOR, 1.5);
  }
  [context.strokeStyle, context.lineWidth] = [INK, 1];
  for (let quarter = 0; quarter < 4; quarter++) {
    context.fillStyle = quarter % 2 ? "#fff" : INK;
    context.beginPath();
    context.moveTo(x, y);
    context.arc(x, y, 7, (quarter * Math.PI) / 2, ((quarter + 1) * Math.PI) / 2);
    context.fill();
    context.stroke();
  }
  pen.taken.push([x, y, 7, 7]);
}
