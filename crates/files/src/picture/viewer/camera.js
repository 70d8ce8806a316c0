// From the container's coordinates to a picture's.

/**
 * Where a picture is seen from, in radians, and how it is zoomed and moved, in pixels.
 * @typedef {{azimuth: number, elevation: number, zoom?: number, x?: number, y?: number}} View
 */
/** @typedef {{from: number[], to: number[]}} Line */
/** @typedef {Line & {axis: number, isInFront: boolean}} Edge */

// The door is on the right in every view that does not look in through it.
const FROM_ABOVE = { azimuth: -Math.PI / 2, elevation: Math.PI / 2 };
const FIRST_VIEW = isFlat ? FROM_ABOVE : { azimuth: -0.95, elevation: 0.5 };
/** Nearly as the crew sees a wall of boxes. */
const FROM_DOORWAY = isFlat ? FROM_ABOVE : { azimuth: -0.45, elevation: 0.3 };

/** @param {Load} load */
const fixedViews = ({ type: { door } }) =>
  isFlat
    ? []
    : [
        { title: "From the top", view: FROM_ABOVE },
        { title: door ? "From the side" : "From the side y−", view: { azimuth: -Math.PI / 2, elevation: 0 } },
        { title: door ? "From the door" : "From the side x+", view: { azimuth: 0, elevation: 0 } },
      ];

/** @param {View} view */
function directions({ azimuth, elevation }) {
  const sin = Math.sin(azimuth),
    cos = Math.cos(azimuth),
    rise = Math.sin(elevation),
    level = Math.cos(elevation);
  return { right: [-sin, cos, 0], down: [cos * rise, sin * rise, -level], eye: [cos * level, sin * level, rise] };
}

/** The width and height of a cuboid in a view. @param {Bounds} bounds @param {View} view */
function extentOf({ low, high, disc }, view) {
  const { right, down } = directions(view);
  if (disc)
    return [right, down].map(([x, y, z]) => 2 * disc.radius * Math.hypot(x, y) + Math.abs(z) * (high[2] - low[2]));
  return [right, down].map((along) => sum(along.map((part, k) => Math.abs(part) * (high[k] - low[k]))));
}

/**
 * The room for lengths and marks at the left and right, and above and below.
 * @param {{load: Load, crop?: Bounds}} shot
 */
const marginsOf = ({ load, crop }) =>
  crop ? (load.type.door ? [4, 8] : [12, 10]) : [30, load.type.axles.length > 0 ? 30 : 26];

/**
 * The height at which a picture of a whole load has no room to spare.
 * @param {Load} load @param {View} view @param {number} width @param {number} most
 */
function heightFor(load, view, width, most) {
  const [across, down] = extentOf(load.hull, view),
    margins = marginsOf({ load });
  return Math.ceil(Math.min(most, ((width - 2 * margins[0]) * down) / across + 2 * margins[1]));
}

/** @param {Shot} shot @param {number} density pixels per CSS pixel @returns {Camera} */
function cameraOf(shot, density) {
  const { load, crop = load.hull, view, fitted = view, width, height } = shot,
    { zoom = 1, x = 0, y = 0 } = view;
  const extent = extentOf(crop, fitted),
    margins = marginsOf(shot);
  const scale =
    density * zoom * Math.min(...[width, height].map((room, k) => Math.max(1, room - 2 * margins[k]) / extent[k]));
  const camera = { ...directions(view), scale, x: 0, y: 0 },
    middle = project(camera, middleOf(crop));
  // A cropped picture has its marks below.
  const lift = shot.crop ? margins[1] - 2 : 0;
  return { ...camera, x: density * (width / 2 + x) - middle[0], y: density * (height / 2 + y - lift) - middle[1] };
}

/** @param {Bounds} bounds @param {Camera} camera @returns {Edge[]} */
function edgesOf({ low, high, disc }, camera) {
  if (disc) return edgesOfCylinder({ low, high }, disc, camera);
  return upTo(scene.dim).flatMap((axis) =>
    [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
    ].map((ends) => {
      const others = [(axis + 1) % 3, (axis + 2) % 3],
        point = [...low];
      others.forEach((k, at) => (point[k] = (ends[at] ? high : low)[k]));
      const isInFront = others.some((k, at) => (ends[at] - 0.5) * camera.eye[k] > 1e-9);
      return { axis, from: project(camera, point), to: project(camera, moveTo(point, axis, high[axis])), isInFront };
    }),
  );
}

/** The part of a cuboid inside another. It may be less than empty. @param {Bounds} bounds @param {Bounds} crop */
const cropped = ({ low, high, disc }, crop) => ({
  low: low.map((at, k) => Math.max(at, crop.low[k])),
  high: high.map((at, k) => Math.min(at, crop.high[k])),
  disc,
});

/** @param {Bounds} a @param {Bounds} b */
const meets = (a, b) => AXES.every((_, k) => a.low[k] < b.high[k] && b.low[k] < a.high[k]);
