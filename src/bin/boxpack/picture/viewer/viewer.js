
// The page around the raster: the camera, the container, the controls and the tip.

/**
 * @typedef {object} Scene
 * @property {string} title
 * @property {string} caption
 * @property {string} unit what follows a length
 * @property {number[]} sides two or three
 * @property {number[] | null} gravity
 * @property {{name: string | null, center: number[], size: number[], color: number[]}[]} boxes
 */

const INK = "#26303b";
const AXES = ["x", "y", "z"];
/** A frame that takes longer while the view moves makes the next one coarser. */
const FRAME_MS = 22;
/** The picture is drawn finely once the view has rested this long. */
const REST_MS = 150;
const MOST_PIXELS = 6e6;

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const canvas = /** @type {HTMLCanvasElement} */ (element("view"));
const peel = /** @type {HTMLInputElement} */ (element("peel"));
const peelAxis = /** @type {HTMLSelectElement} */ (element("axis"));
const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
const layer = document.createElement("canvas");
const layerContext = /** @type {CanvasRenderingContext2D} */ (layer.getContext("2d"));

/** @type {Scene} */
const scene = JSON.parse(element("scene").textContent ?? "");
const isFlat = scene.sides.length === 2;
/** @param {number[]} point */
const inSpace = (point) => [point[0], point[1], point[2] ?? 0];
const half = inSpace(scene.sides).map((side) => side / 2);
/** @type {Block[]} */
const blocks = scene.boxes.map(({ center, size, color }) => {
  const [low, high] = [-0.5, 0.5].map((end) => inSpace(center.map((middle, k) => middle + end * size[k])));
  return { low, high, color };
});

const firstView = () => ({
  azimuth: isFlat ? -Math.PI / 2 : 0.95,
  elevation: isFlat ? Math.PI / 2 : 0.5,
  zoom: 1,
  x: 0,
  y: 0,
});
let view = firstView();
let raster = new Raster(1, 1);
/** @type {number[]} */
let shown = [];
let highlighted = NOTHING;
let movingDensity = 1;
let isMoving = false;
let isStale = true;
let isQueued = false;
let restTimer = 0;

/** @param {number} density pixels per CSS pixel @returns {Camera} */
function cameraAt(density) {
  const sin = Math.sin(view.azimuth), cos = Math.cos(view.azimuth);
  const rise = Math.sin(view.elevation), level = Math.cos(view.elevation);
  const width = canvas.clientWidth, height = canvas.clientHeight;
  const fit = isFlat
    ? 0.42 * Math.min(width / half[0], height / half[1])
    : (0.47 * Math.min(width, height)) / Math.hypot(...half);
  return {
    right: [-sin, cos, 0],
    down: [cos * rise, sin * rise, -level],
    eye: [cos * level, sin * level, rise],
    scale: density * fit * view.zoom,
    x: density * (width / 2 + view.x),
    y: density * (height / 2 + view.y),
  };
}

/** @param {number[]} values */
const listed = (values) => values.map((value) => String(Number(value.toPrecision(6))));
/** @param {number[]} point */
const place = (point) => listed(point.map((at, k) => (Math.abs(at) < 1e-9 * scene.sides[k] ? 0 : at))).join(", ");

/**
 * Draws the container's edges: those that the boxes may hide, or those that they cannot, with the sides' lengths.
 * @param {Camera} camera @param {boolean} inFront
 */
function drawContainer(camera, inFront) {
  context.strokeStyle = inFront ? "#26303b70" : "#9aa5b1";
  context.fillStyle = INK;
  context.font = "13px system-ui, sans-serif";
  scene.sides.forEach((side, axis) => {
    const u = (axis + 1) % 3, v = (axis + 2) % 3;
    let outermost = { reach: -Infinity, x: 0, y: 0 };
    for (const [uEnd, vEnd] of [[-1, -1], [-1, 1], [1, -1], [1, 1]]) {
      if (inFront !== (uEnd * camera.eye[u] > 0 || vEnd * camera.eye[v] > 0)) continue;
      const [from, to, [x, y]] = [-1, 1, 0].map((end) => {
        const point = [0, 0, 0];
        [point[axis], point[u], point[v]] = [end * half[axis], uEnd * half[u], vEnd * half[v]];
        return project(camera, point);
      });
      context.beginPath();
      context.moveTo(from[0], from[1]);
      context.lineTo(to[0], to[1]);
      context.stroke();
      const reach = axis === 2 || (isFlat && axis === 1) ? -x : y;
      if (reach > outermost.reach) outermost = { reach, x, y };
    }
    if (!inFront) return;
    const offset = Math.abs(outermost.x - camera.x) < 1 ? 0 : Math.sign(outermost.x - camera.x);
    context.textAlign = offset < 0 ? "right" : offset > 0 ? "left" : "center";
    context.fillText(`${AXES[axis]} ${listed([side])}${scene.unit}`, outermost.x + 10 * offset, outermost.y + 18);
  });
}

/** @param {Camera} camera @param {number[]} gravity */
function drawGravity(camera, gravity) {
  const [x, y] = project(camera, inSpace(gravity));
  context.strokeStyle = INK;
  for (let quarter = 0; quarter < 4; quarter++) {
    context.fillStyle = quarter % 2 ? "#fff" : INK;
    context.beginPath();
    context.moveTo(x, y);
    context.arc(x, y, 8, (quarter * Math.PI) / 2, ((quarter + 1) * Math.PI) / 2);
    context.fill();
    context.stroke();
  }
}

function paint() {
  isQueued = false;
  const began = performance.now();
  const width = Math.max(1, canvas.clientWidth), height = Math.max(1, canvas.clientHeight);
  const density = Math.min(isMoving ? movingDensity : 2, Math.sqrt(MOST_PIXELS / (width * height)));
  const [columns, rows] = [width, height].map((length) => Math.ceil(density * length));
  if (columns !== raster.width || rows !== raster.height) {
    raster = new Raster(columns, rows);
    [layer.width, layer.height, isStale] = [columns, rows, true];
  }
  if (isStale) raster.draw(blocks, shown, cameraAt(density));
  isStale = false;
  raster.shade(blocks, cameraAt(density), highlighted);
  layerContext.putImageData(raster.image, 0, 0);

  const [across, down] = [width, height].map((length) => Math.round(devicePixelRatio * length));
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width, height);
  const camera = cameraAt(1);
  drawContainer(camera, false);
  context.drawImage(layer, 0, 0, columns / density, rows / density);
  drawContainer(camera, true);
  if (scene.gravity) drawGravity(camera, scene.gravity);
  if (isMoving) {
    const took = performance.now() - began;
    const change = took > FRAME_MS ? -0.1 : took < FRAME_MS / 2 ? 0.1 : 0;
    movingDensity = Math.min(1, Math.max(0.4, movingDensity + change));
  }
}

function queuePaint() {
  if (!isQueued) requestAnimationFrame(paint);
  isQueued = true;
}

/** Follows any change of the view or of the boxes shown. */
function moved() {
  [isStale, isMoving, highlighted, element("tip").hidden] = [true, true, NOTHING, true];
  clearTimeout(restTimer);
  restTimer = setTimeout(() => {
    isMoving = false;
    queuePaint();
  }, REST_MS);
  queuePaint();
}

/** Shows the tip of the box at a place on the canvas. @param {number} x @param {number} y */
function point(x, y) {
  const index = raster.boxAt(x / canvas.clientWidth, y / canvas.clientHeight);
  if (index !== highlighted) queuePaint();
  highlighted = index;
  const tip = element("tip");
  tip.hidden = index === NOTHING;
  if (tip.hidden) return;
  const { name, center, size } = scene.boxes[index];
  tip.textContent = [
    name === null ? `box ${index}` : `${name} (box ${index})`,
    `size ${listed(size).join(" × ")}${scene.unit}`,
    `centre ${place(center)}${scene.unit}`,
  ].join("\n");
  tip.style.left = `${Math.max(0, Math.min(x + 14, canvas.clientWidth - tip.offsetWidth))}px`;
  tip.style.top = `${y + 14 + tip.offsetHeight > canvas.clientHeight ? y - 14 - tip.offsetHeight : y + 14}px`;
}

/** @param {number} dx @param {number} dy @param {boolean} slides rather than turns */
function drag(dx, dy, slides) {
  if (slides || isFlat) {
    view.x += dx;
    view.y += dy;
  } else {
    view.azimuth -= dx / 150;
    view.elevation = Math.min(Math.PI / 2, Math.max(-Math.PI / 2, view.elevation + dy / 150));
  }
  moved();
}

/** Zooms about a place on the canvas. @param {number} factor */
function zoom(factor, x = canvas.clientWidth / 2, y = canvas.clientHeight / 2) {
  const applied = Math.min(1000, Math.max(0.2, view.zoom * factor)) / view.zoom;
  view.zoom *= applied;
  view.x += (1 - applied) * (x - canvas.clientWidth / 2 - view.x);
  view.y += (1 - applied) * (y - canvas.clientHeight / 2 - view.y);
  moved();
}

function applyPeel() {
  const axis = Number(peelAxis.value);
  const order = blocks.map((_, index) => index).sort((a, b) => blocks[a].low[axis] - blocks[b].low[axis]);
  shown = order.slice(0, blocks.length - Number(peel.value));
  element("shown").textContent = `${shown.length} of ${blocks.length} shown`;
  moved();
}

/** The pointers that are down, by their ids. @type {Map<number, PointerEvent>} */
const pressed = new Map();

canvas.addEventListener("pointerdown", (event) => {
  pressed.set(event.pointerId, event);
  point(event.offsetX, event.offsetY);
});
addEventListener("pointermove", (event) => {
  const last = pressed.get(event.pointerId);
  if (!last) return event.target === canvas ? point(event.offsetX, event.offsetY) : point(-1, -1);
  const other = [...pressed.values()].find((finger) => finger !== last);
  pressed.set(event.pointerId, event);
  const dx = event.clientX - last.clientX, dy = event.clientY - last.clientY;
  if (!other) return drag(dx, dy, event.shiftKey || event.buttons > 1);
  const [before, after] = [last, event].map((at) => Math.hypot(at.clientX - other.clientX, at.clientY - other.clientY));
  drag(dx / 2, dy / 2, true);
  zoom((after + 1) / (before + 1));
});
addEventListener("pointerup", (event) => pressed.delete(event.pointerId));
addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
canvas.addEventListener("contextmenu", (event) => event.preventDefault());
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
  zoom(Math.exp(-pixels / 500), event.offsetX, event.offsetY);
}, { passive: false });
canvas.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const step = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
  const factor = { "+": 1.2, "=": 1.2, "-": 1 / 1.2 }[event.key];
  if (step) drag(step[0], step[1], event.shiftKey);
  if (factor) zoom(factor);
  if (step || factor) event.preventDefault();
});
peel.addEventListener("input", applyPeel);
peelAxis.addEventListener("change", applyPeel);
element("reset").addEventListener("click", () => {
  view = firstView();
  peel.value = "0";
  applyPeel();
});
// Painted at once, or the old picture would show stretched for a frame.
new ResizeObserver(paint).observe(canvas);

document.title = element("title").textContent = scene.title;
element("caption").textContent = scene.caption;
if (scene.gravity) {
  const offset = place(scene.gravity) + scene.unit;
  element("gravity").textContent = `The marker is the centre of gravity: ${offset} from the middle`;
}
const dragging = isFlat ? "Drag to move" : "Drag to turn, shift-drag to move";
element("help").textContent = `${dragging}, scroll to zoom, point at a box for its name and place.`;
scene.sides.forEach((_, axis) => {
  const isTop = axis === scene.sides.length - 1;
  peelAxis.add(new Option(isTop ? "from the top" : `along ${AXES[axis]}`, String(axis), isTop, isTop));
});
peel.max = String(blocks.length);
applyPeel();
isMoving = false;
paint();
