// The plan on the screen: the choice of a container, and stepping through its boxes.

/** The table of boxes shows this many at a time. */
const ROWS_PER_PAGE = 200;

const chooser = /** @type {HTMLSelectElement} */ (element("container"));
const slider = /** @type {HTMLInputElement} */ (element("step"));
const orderChooser = /** @type {HTMLSelectElement} */ (element("order"));

/** The boxes of the container on the screen, in the order in which they appear. @type {number[]} */
let order = [];
let firstRow = NOTHING;
let viewsTimer = 0;

/** @param {number} number */
function showContainer(number) {
  const load = loadOf(number);
  subject = { load, shown: [] };
  chooser.value = String(number);
  slider.max = String(load.boxes.length);
  element("heading").textContent = titleOfContainer(number);
  element("facts").textContent = factsOfContainer(load);
  element("legend").replaceChildren(legendOf(load));
  element("gravity").replaceChildren(gravityOf(load));
  markRow(document.querySelector("#overview section:first-child tbody"), chooser.hidden ? NOTHING : number);
  showRows(load, 0);
  sortBoxes();
}

/** @param {Element | null} body @param {number} row */
function markRow(body, row) {
  [...(body?.children ?? [])].forEach((line, at) => line.setAttribute("aria-current", String(at === row)));
}

/** @param {Load} load @param {number} first */
function showRows(load, first) {
  const count = load.boxes.length, end = Math.min(count, first + ROWS_PER_PAGE);
  const turn = (/** @type {string} */ text, /** @type {number} */ to) =>
    make("button", { type: "button", disabled: to < 0 || to >= count, onclick: () => showRows(load, to) }, text);
  const pager = count > ROWS_PER_PAGE && make("div", { className: "controls" },
    turn("Earlier", first - ROWS_PER_PAGE), turn("Later", end), `${first + 1} to ${end} of ${count}`);
  const choose = (/** @type {number} */ at) => {
    showStep(order.indexOf(at) + 1);
    element("stage").scrollIntoView({ block: "nearest" });
  };
  const table = boxesTable(load, upTo(end - first).map((row) => first + row), choose);
  element("boxes").replaceChildren(section(ORDER_TITLE, note(PLACES_NOTE), pager, table));
  firstRow = first;
}

function sortBoxes() {
  if (!subject) return;
  const { blocks } = subject.load, axis = Number(orderChooser.value);
  order = upTo(blocks.length);
  if (axis !== NOTHING) order.sort((a, b) => blocks[a].low[axis] - blocks[b].low[axis]);
  showStep(null);
}

/** Shows the first boxes and sets the last of them off, or for null the whole load. @param {number | null} count */
function showStep(count) {
  if (!subject) return;
  const { load } = subject, shown = order.slice(0, count ?? order.length), at = count ? order[count - 1] : NOTHING;
  subject = { load, shown, fresh: count ? [at] : undefined };
  slider.value = String(shown.length);
  element("shown").textContent = count
    ? `${STEP} ${at + 1} of ${order.length}: ${[nameOf(load.boxes[at]), ...factsOfBox(load, at)].join("; ")}`
    : count === 0 ? "The empty container" : `The whole load: ${boxCount(order.length)}. Next begins with the first.`;
  if (count && at - (at % ROWS_PER_PAGE) !== firstRow) showRows(load, at - (at % ROWS_PER_PAGE));
  markRow(document.querySelector("#boxes tbody"), count ? at - firstRow : NOTHING);
  moved();
  queueViews();
}

/** Past either end comes the whole load. @param {number} change */
function stepBy(change) {
  const isWhole = !subject?.fresh && slider.value === slider.max;
  const count = isWhole ? (change > 0 ? 1 : order.length) : Number(slider.value) + change;
  showStep(count < 0 || count > order.length ? null : count);
}

/** The fixed views follow once the slider rests. */
function queueViews() {
  clearTimeout(viewsTimer);
  viewsTimer = setTimeout(() => {
    const width = element("views").clientWidth, now = subject;
    if (!now || width === 0) return;
    element("views").replaceChildren(...FIXED_VIEWS.map(({ title, view }) =>
      figureOf({ ...now, view, width, height: heightFor(now.load, view, width, 200) }, title, devicePixelRatio)));
  }, 50);
}

chooser.addEventListener("change", () => showContainer(Number(chooser.value)));
orderChooser.addEventListener("change", sortBoxes);
slider.addEventListener("input", () => showStep(slider.value === slider.max ? null : Number(slider.value)));
element("back").addEventListener("click", () => stepBy(-1));
element("next").addEventListener("click", () => stepBy(1));
element("reset").addEventListener("click", () => {
  view = firstView();
  showStep(null);
});
element("print").addEventListener("click", () => print());
addEventListener("resize", queueViews);
addEventListener("beforeprint", () => element("sheets").replaceChildren(sheets(Number(chooser.value))));
addEventListener("afterprint", () => element("sheets").replaceChildren());

document.title = element("title").textContent = scene.title;
element("caption").textContent = scene.caption;
const dragging = isFlat ? "Drag to move" : "Drag to turn, shift-drag to move";
element("help").textContent = `${dragging}, scroll or pinch to zoom, point at a box for its name and place.`;
chooser.hidden = scene.containers.length < 2;
scene.containers.forEach((_, number) => chooser.append(new Option(titleOfContainer(number), String(number))));
orderChooser.add(new Option(scene.hasSteps ? "in loading order" : "from the floor up", String(NOTHING)));
AXES.forEach((name, axis) => orderChooser.add(new Option(`along ${name}`, String(axis))));
element("overview").append(make("div", {}, !chooser.hidden && containersTable(showContainer), leftOutTable()));
element("stage").closest(".columns")?.classList.toggle("single", isFlat);
element("views").hidden = isFlat;
element("load").hidden = scene.containers.length === 0;
if (scene.containers.length > 0) showContainer(0);
isMoving = false;
paint();
