// The picture that turns and zooms, and its tip.

/** A frame that takes longer while the view moves makes the next one coarser. */
const FRAME_MS = 22;
/** The picture is drawn finely once the view has rested this long. */
const REST_MS = 150;
const MOST_PIXELS = 6e6;
/** A press that moves less than this, in pixels, is a click. */
const CLICK_SLACK = 6;

const canvas = /** @type {HTMLCanvasElement} */ (element("view"));
const painter = new Painter();
const firstView = () => ({ ...FIRST_VIEW, zoom: 1, x: 0, y: 0 });

/** @type {Omit<Shot, "view" | "width" | "height"> | undefined} */
let subject;
/** Takes a click on a box, or on NOTHING. @type {(at: number) => void} */
let onPick = () => {};
let view = firstView();
let pointed = NOTHING;
let movingDensity = 1;
let isMoving = false;
let isStale = true;
let isQueued = false;
let restTimer = 0;

function paint() {
  isQueued = false;
  const began = performance.now(),
    width = canvas.clientWidth,
    height = canvas.clientHeight;
  if (!subject || width * height === 0) return;
  const density = Math.min(isMoving ? movingDensity : 2, Math.sqrt(MOST_PIXELS / (width * height)));
  const shot = { ...subject, pointed, view, fitted: FIRST_VIEW, width, height };
  painter.draw(canvas, shot, density, devicePixelRatio, isStale);
  isStale = false;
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
  [isStale, isMoving, pointed, element("tip").hidden] = [true, true, NOTHING, true];
  clearTimeout(restTimer);
  restTimer = setTimeout(() => {
    isMoving = false;
    queuePaint();
  }, REST_MS);
  queuePaint();
}

function resetView() {
  view = firstView();
  moved();
}

/** Shows the tip of the box at a place on the canvas. @param {number} x @param {number} y */
function point(x, y) {
  // While the picture is stale, its pixels may be those of another container.
  const piece = isStale
    ? undefined
    : subject?.load.pieces[painter.pieceAt(x / canvas.clientWidth, y / canvas.clientHeight)];
  const at = piece?.box ?? NOTHING;
  if (at !== pointed) queuePaint();
  pointed = at;
  const tip = element("tip");
  tip.hidden = at === NOTHING;
  if (tip.hidden || !subject || !piece) return;
  const { load } = subject,
    held = piece !== load.pieces[at] && scene.kinds[piece.kind];
  const title = listed([scene.hasSteps && `Step ${load.stepOf[at].tag}`, nameOfBox(load.boxes[at])], ": ");
  tip.textContent = listed(
    [held ? `${held.name}, on ${nameOfBox(load.boxes[at])}` : title, ...factsOfBox(load, at)],
    "\n",
  );
  tip.style.left = `${Math.max(0, Math.min(x + 14, canvas.clientWidth - tip.offsetWidth))}px`;
  const top = y + 14 + tip.offsetHeight > canvas.clientHeight ? y - 14 - tip.offsetHeight : y + 14;
  tip.style.top = `${Math.max(0, top)}px`;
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

/** The pointers that are down, by their ids. @type {Map<number, PointerEvent>} */
const pressed = new Map();
/** The press that may still become a click, and the box under it. @type {{event: PointerEvent, at: number} | null} */
let click = null;

canvas.addEventListener("pointerdown", (event) => {
  pressed.set(event.pointerId, event);
  point(event.offsetX, event.offsetY);
  click = pressed.size === 1 && event.button === 0 && !isStale ? { event, at: pointed } : null;
});
addEventListener("pointermove", (event) => {
  const last = pressed.get(event.pointerId);
  if (!last) return event.target === canvas ? point(event.offsetX, event.offsetY) : point(-1, -1);
  if (click && Math.hypot(event.clientX - click.event.clientX, event.clientY - click.event.clientY) < CLICK_SLACK)
    return;
  click = null;
  const other = [...pressed.values()].find((finger) => finger !== last);
  pressed.set(event.pointerId, event);
  const dx = event.clientX - last.clientX,
    dy = event.clientY - last.clientY;
  if (!other) return drag(dx, dy, event.shiftKey || event.buttons > 1);
  const [before, after] = [last, event].map((at) => Math.hypot(at.clientX - other.clientX, at.clientY - other.clientY));
  drag(dx / 2, dy / 2, true);
  zoom((after + 1) / (before + 1));
});
addEventListener("pointerup", (event) => {
  if (pressed.delete(event.pointerId) && click) onPick(click.at);
});
addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
canvas.addEventListener("contextmenu", (event) => event.preventDefault());
canvas.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    zoom(Math.exp(-pixels / 500), event.offsetX, event.offsetY);
  },
  { passive: false },
);
canvas.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const step = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
  const factor = { "+": 1.2, "=": 1.2, "-": 1 / 1.2 }[event.key];
  if (step) drag(step[0], step[1], event.shiftKey);
  if (factor) zoom(factor);
  if (step || factor) event.preventDefault();
});
// Painted at once, or the old picture would show stretched for a frame.
new ResizeObserver(paint).observe(canvas);
