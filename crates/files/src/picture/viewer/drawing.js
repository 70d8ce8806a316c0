// One picture of a container: its boxes, zones and edges, the boxes' numbers, and the centre of gravity.

/**
 * Where a picture is seen from, in radians, and how it is zoomed and moved, in pixels.
 * @typedef {{azimuth: number, elevation: number, zoom?: number, x?: number, y?: number}} View
 */

/**
 * @typedef {object} Shot
 * @property {Load} load
 * @property {number[]} shown the boxes to draw
 * @property {number[]} [fresh] those of them that keep their colour while the rest are pale
 * @property {number} [pointed] the box under the pointer
 * @property {View} view
 * @property {View} [fitted] the view in which the container fills the picture, if that is another
 * @property {number} width
 * @property {number} height
 * @property {boolean} [isBare] without the sides' lengths
 */

/** @typedef {{axis: number, from: number[], to: number[], isInFront: boolean}} Edge */

const INK = "#26303b";
const FONT = "system-ui, sans-serif";
const FROM_ABOVE = { azimuth: -Math.PI / 2, elevation: Math.PI / 2 };
const FIRST_VIEW = isFlat ? FROM_ABOVE : { azimuth: 0.95, elevation: 0.5 };
const FIXED_VIEWS = isFlat ? [] : [
  { title: "From the top, with the door on the right", view: FROM_ABOVE },
  { title: "From the side, with the door on the right", view: { azimuth: -Math.PI / 2, elevation: 0 } },
  { title: "From the door", view: { azimuth: 0, elevation: 0 } },
];
/** The room at the left and right, and above and below, for the sides' lengths. */
const MARGINS = [30, 26];
/** More boxes than this are too small to carry numbers. */
const MOST_NUMBERED = 600;

/** @param {View} view */
function directions({ azimuth, elevation }) {
  const sin = Math.sin(azimuth), cos = Math.cos(azimuth), rise = Math.sin(elevation), level = Math.cos(elevation);
  return { right: [-sin, cos, 0], down: [cos * rise, sin * rise, -level], eye: [cos * level, sin * level, rise] };
}

/** The width and height of a container in a view. @param {Load} load @param {View} view */
function extentOf(load, view) {
  const { right, down } = directions(view);
  return [right, down].map((along) => 2 * dot(load.half, along.map((part) => Math.abs(part))));
}

/**
 * The height at which a picture has no room to spare.
 * @param {Load} load @param {View} view @param {number} width @param {number} most
 */
function heightFor(load, view, width, most) {
  const [across, down] = extentOf(load, view);
  return Math.ceil(Math.min(most, ((width - 2 * MARGINS[0]) * down) / across + 2 * MARGINS[1]));
}

/** @param {Shot} shot @param {number} density pixels per CSS pixel @returns {Camera} */
function cameraOf({ load, view, fitted = view, width, height, isBare }, density) {
  const extent = extentOf(load, fitted), { zoom = 1, x = 0, y = 0 } = view;
  const fits = [width, height].map((room, k) => Math.max(1, room - 2 * (isBare ? 10 : MARGINS[k])) / extent[k]);
  const scale = density * zoom * Math.min(...fits);
  return { ...directions(view), scale, x: density * (width / 2 + x), y: density * (height / 2 + y) };
}

/** @param {Block} block @param {Camera} camera @returns {Edge[]} */
function edgesOf({ low, high }, camera) {
  return upTo(scene.dim).flatMap((axis) => [[0, 0], [0, 1], [1, 0], [1, 1]].map((ends) => {
    const others = [(axis + 1) % 3, (axis + 2) % 3], point = [...low];
    others.forEach((k, at) => (point[k] = (ends[at] ? high : low)[k]));
    const from = project(camera, point);
    point[axis] = high[axis];
    const isInFront = others.some((k, at) => (ends[at] - 0.5) * camera.eye[k] > 1e-9);
    return { axis, from, to: project(camera, point), isInFront };
  }));
}

/** Draws on one canvas, and keeps what it needs to tell which box a pixel shows. */
class Picture {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.layer = document.createElement("canvas");
    this.raster = new Raster(1, 1);
    this.zones = this.raster;
  }

  /**
   * @param {Shot} shot @param {number} density of the boxes' pixels @param {number} sharpness of the canvas's
   * @param {boolean} hasMoved false if only the colours differ from the last time
   */
  draw(shot, density, sharpness, hasMoved = true) {
    const { canvas, context } = this, { load, width, height } = shot, camera = cameraOf(shot, 1);
    this.drawLayer(shot, density, hasMoved);
    const [across, down] = [width, height].map((length) => Math.round(sharpness * length));
    if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
    context.setTransform(sharpness, 0, 0, sharpness, 0, 0);
    context.clearRect(0, 0, width, height);
    [context.textAlign, context.textBaseline, context.lineJoin] = ["center", "middle", "round"];

    const walls = edgesOf({ low: load.half.map((part) => -part), high: load.half }, camera);
    this.stroke(walls.filter((edge) => !edge.isInFront), "#9aa5b1");
    context.drawImage(this.layer, 0, 0, this.layer.width / density, this.layer.height / density);
    this.stroke(walls.filter((edge) => edge.isInFront), "#26303b70");
    if (!shot.isBare) this.writeSides(load, walls, camera);
    const numbered = shot.fresh ?? (shot.shown.length <= MOST_NUMBERED ? shot.shown : []);
    for (const at of numbered) this.writeNumber(shot, at, camera);
    this.markOrigin(load, camera);
    if (load.gravity && !shot.fresh && shot.shown.length === load.boxes.length) this.markGravity(load, camera);
  }

  /** @param {Shot} shot @param {number} density @param {boolean} hasMoved */
  drawLayer(shot, density, hasMoved) {
    const { load, shown, pointed } = shot, camera = cameraOf(shot, density), fresh = shot.fresh && new Set(shot.fresh);
    const [columns, rows] = [shot.width, shot.height].map((length) => Math.ceil(density * length));
    const isResized = columns !== this.raster.width || rows !== this.raster.height;
    if (isResized) this.raster = new Raster(columns, rows);
    if (isResized || hasMoved) {
      this.raster.draw(load.blocks, shown, camera);
      if (load.zones.length > 0) {
        if (columns !== this.zones.width || rows !== this.zones.height) this.zones = new Raster(columns, rows);
        this.zones.draw(load.zones, upTo(load.zones.length), camera);
      }
    }
    this.raster.shade(load.boxes.length, (at) => {
      const { color } = scene.kinds[load.boxes[at].kind];
      if (at === pointed) return color.map((part) => part + 55);
      return !fresh || fresh.has(at) ? color : color.map((part) => 0.12 * part + 222);
    }, camera);
    if (load.zones.length > 0) this.raster.hatch(this.zones);
    if (isResized) [this.layer.width, this.layer.height] = [columns, rows];
    this.layer.getContext("2d")?.putImageData(this.raster.image, 0, 0);
  }

  /** @param {Edge[]} lines @param {string} color @param {number[]} dashes */
  stroke(lines, color, width = 1, dashes = []) {
    const { context } = this;
    [context.strokeStyle, context.lineWidth] = [color, width];
    context.setLineDash(dashes);
    context.beginPath();
    for (const { from, to } of lines) {
      context.moveTo(from[0], from[1]);
      context.lineTo(to[0], to[1]);
    }
    context.stroke();
    context.setLineDash([]);
  }

  /**
   * Writes each length along the outermost edge of its axis.
   * @param {Load} load @param {Edge[]} walls @param {Camera} camera
   */
  writeSides(load, walls, camera) {
    const { context } = this;
    [context.font, context.fillStyle] = [`12px ${FONT}`, INK];
    load.sides.forEach((side, axis) => {
      if (Math.abs(camera.eye[axis]) > 0.97) return;
      let angle = Math.atan2(camera.down[axis], camera.right[axis]);
      // The text runs to the right or upwards, and stands below its edge or to the left of it.
      if (Math.cos(angle) < 1e-6) angle += Math.PI;
      const isUpright = Math.abs(Math.cos(angle)) < 1e-5;
      if (isUpright) angle = -Math.PI / 2;
      const out = isUpright ? [-1, 0] : [-Math.sin(angle), Math.cos(angle)];
      const reach = (/** @type {Edge} */ { from }) => from[0] * out[0] + from[1] * out[1];
      const { from, to } = walls.filter((edge) => edge.axis === axis).reduce((a, b) => (reach(b) > reach(a) ? b : a));
      const isDoor = !isFlat && axis === 1 && camera.eye[0] > 0.1 && camera.eye[2] > 0.1;
      context.save();
      context.translate((from[0] + to[0]) / 2 + 13 * out[0], (from[1] + to[1]) / 2 + 13 * out[1]);
      context.rotate(angle);
      context.fillText(`${AXES[axis]} ${written(side)}${scene.unit}${isDoor ? " (door)" : ""}`, 0, 0);
      context.restore();
    });
  }

  /**
   * Numbers a box on a face that is seen. A fresh one that is hidden gets an outline.
   * @param {Shot} shot @param {number} at @param {Camera} camera
   */
  writeNumber({ load, fresh, width, height }, at, camera) {
    const { context } = this, text = String(at + 1), reach = [3.2 * text.length + 1, 5];
    const isSeen = (/** @type {number[]} */ [x, y]) => this.raster.boxAt(x / width, y / height) === at;
    const hasRoom = (/** @type {number[]} */ [x, y]) =>
      [-1, 1].every((u) => [-1, 1].every((v) => isSeen([x + u * reach[0], y + v * reach[1]])));
    const spots = spotsOf(load.blocks[at], camera.eye).map((spot) => project(camera, spot));
    const spot = spots.find(hasRoom) ?? (fresh && spots.find(isSeen));
    if (!spot && !fresh) return;
    if (!spot) this.stroke(edgesOf(load.blocks[at], camera), INK, 1.5, [4, 3]);
    const [x, y] = spot ?? spots[0];
    context.font = `${fresh ? "bold " : ""}11px ${FONT}`;
    [context.strokeStyle, context.fillStyle, context.lineWidth] = ["#fff", INK, 3];
    if (fresh) context.strokeText(text, x, y + 1);
    context.fillText(text, x, y + 1);
  }

  /** The corner from which places are measured, if no box can hide it. @param {Load} load @param {Camera} camera */
  markOrigin(load, camera) {
    if (camera.eye.every((part) => part > 1e-9)) return;
    const { context } = this, [x, y] = project(camera, load.half.map((part) => -part));
    [context.font, context.fillStyle] = [`11px ${FONT}`, INK];
    context.fillRect(x - 2.5, y - 2.5, 5, 5);
    context.fillText("0", x + 9 * Math.sign(x - camera.x), y + 9 * Math.sign(y - camera.y));
  }

  /** @param {Load} load @param {Camera} camera */
  markGravity(load, camera) {
    const { context } = this, [x, y] = project(camera, inSpace(load.gravity ?? []));
    const isLimited = (/** @type {number} */ k) => scene.tolerance[k] !== null && Math.abs(camera.eye[k]) < 0.5;
    if (camera.eye.some((part) => Math.abs(part) > 1 - 1e-9) && upTo(scene.dim).some(isLimited)) {
      const [low, high] = [-1, 1].map((end) => inSpace(scene.target.map((middle, k) =>
        Math.max(-load.half[k], Math.min(load.half[k], middle + end * (scene.tolerance[k] ?? Infinity))))));
      this.stroke(edgesOf({ low, high }, camera), "#fff", 3.5);
      this.stroke(edgesOf({ low, high }, camera), "#1e8449", 1.5);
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
  }
}

/** Places for a number on the faces towards the eye, their middles first. @param {Block} block @param {number[]} eye */
function spotsOf({ low, high }, eye) {
  const faces = [2, 0, 1].filter((axis) => Math.abs(eye[axis]) > 0.1);
  return [[0.5, 0.5], [0.25, 0.75], [0.75, 0.75], [0.25, 0.25], [0.75, 0.25]].flatMap((shares) => faces.map((axis) =>
    low.map((start, k) => start + (high[k] - start) * (k === axis ? Number(eye[k] > 0) : shares[(k + 2 - axis) % 3]))));
}

/** A picture that is drawn once. @param {Shot} shot @param {string} title */
function figureOf(shot, title, sharpness = 2) {
  const canvas = make("canvas", { role: "img", ariaLabel: title });
  new Picture(canvas).draw(shot, 2, sharpness);
  return make("figure", {}, !shot.isBare && make("figcaption", {}, title), canvas);
}

