// Shows the reader's place on the screen.

const slider = /** @type {HTMLInputElement} */ (element("step"));
const finder = /** @type {HTMLInputElement} */ (element("find"));
const switches = [...element("marks").querySelectorAll("input")];
/** A kind's steps are offered as buttons up to this many. */
const MOST_STEP_BUTTONS = 30;

/** The tables in which the reader's place is marked. @type {Record<string, {mark: (row: number) => void}>} */
const marking = {};
let viewsTimer = 0;

/** @param {Place} [before] the place that the page shows now */
function show(before) {
  const differs = (/** @type {(keyof Place)[]} */ ...keys) => keys.some((key) => before?.[key] !== place[key]);
  colorOfKind = COLORINGS[/** @type {keyof COLORINGS} */ (place.color)];
  if (differs("find", "color"))
    element("hits").replaceChildren(place.find.trim() && hitsTable(hitsOf(place.find), goToHit));
  if (finder.value !== place.find) finder.value = place.find;
  if (scene.containers.length === 0) return;
  if (differs("container")) load = new Load(place.container);
  if (differs("container", "color")) showLists();
  if (differs("container", "order")) {
    const all = upTo(load.boxes.length),
      axis = AXES.indexOf(place.order);
    if (axis !== NOTHING) all.sort((a, b) => load.bounds[a].low[axis] - load.bounds[b].low[axis]);
    moves = place.order === "steps" ? load.steps.map((step) => step.boxes) : all.map((at) => [at]);
    let total = 0;
    totals = moves.map((boxes) => (total += boxes.length));
  }
  chooser("container").value = String(load.equal.containers[0]);
  for (const key of /** @type {const} */ (["order", "color", "only"])) chooser(key).value = place[key];
  for (const input of switches) input.checked = place.marks.includes(input.value);
  [slider.max, slider.value] = [String(moves.length + 1), String(position())];
  showBoxes();
}

function showLists() {
  const steps = (marking.steps = stepsTable(load, actions)),
    parts = (/** @type {Content[]} */ all) => make("div", {}, ...all);
  const boxes = () => (marking.boxes = boxesTable(load, actions));
  delete marking.boxes;
  marking.containers?.mark(scene.loads.indexOf(load.equal));
  element("heading").textContent = titleOfLoads(load.equal);
  element("facts").textContent = factsOfLoad(load);
  element("key").replaceChildren(colorKey());
  element("legend").replaceChildren(legendOf(load, actions));
  element("steps").replaceChildren(section(ORDER_TITLE, note(noteOnPlaces(load)), steps));
  element("checks").replaceChildren(parts([...checksOf(load), groupsSection(load, actions)]));
  element("layout").replaceChildren(parts([linksSection(load, actions), ...gapSections(load, actions)]));
  element("unloading").replaceChildren(parts(unloadingSections(load, actions)));
  element("boxes").replaceChildren(folded(`Every box (${load.boxes.length})`, boxes));
}

/** What the colours mean, unless they are those of the legend. */
function colorKey() {
  const keyOf = (/** @type {Solid} */ { kind }) =>
    place.color === "stop" ? scene.kinds[kind].stop?.toString().replace(/^/, "stop ") : scene.kinds[kind].group;
  const keys =
    place.color === "kind" ? [] : [...groupBy(load.boxes, keyOf)].map(([key = "none", [{ kind }]]) => ({ key, kind }));
  keys.sort((a, b) => a.key.localeCompare(b.key, "en", { numeric: true }));
  return make("div", { className: "controls" }, ...keys.map(({ key, kind }) => labelOf(kind, key)));
}

/**
 * @typedef {object} Selection
 * @property {number[]} boxes those that are shown
 * @property {number[]} [current] those of them that are set off
 * @property {number[]} [cartons] the pieces that are set off, if the chosen kind is one that boxes hold
 * @property {number} [single] the one box that is told of
 * @property {Step} [step]
 */

/** A chosen kind is shown in the whole load, and leaves the step as it was. @returns {Selection} */
function selection() {
  const passing = (/** @type {number[]} */ boxes) =>
    place.only ? boxes.filter((at) => passes(load.kindOf(at))) : boxes;
  if (place.kind !== NOTHING) {
    const boxes = passing(upTo(load.boxes.length)),
      current = boxes.filter((at) => load.boxes[at].kind === place.kind);
    const cartons = boxes.flatMap((at) => load.held[at]).filter((piece) => load.pieces[piece].kind === place.kind);
    if (cartons.length === 0) return { boxes, current };
    return { boxes, cartons, current: [...new Set(cartons.map((piece) => load.pieces[piece].box))] };
  }
  const to = position(),
    boxes = passing(moves.slice(0, to).flat()),
    move = moves[to - 1];
  const single = load.placeOf.get(place.box) ?? (place.order === "steps" ? undefined : move?.[0]);
  const current = move ? passing(move) : single === undefined ? undefined : [single];
  return { boxes, current, single, step: single === undefined ? load.steps[to - 1] : load.stepOf[single] };
}

/** @param {Selection} selected @returns {typeof subject} */
function subjectOf({ boxes, current, cartons, single }) {
  const isShown = new Set(boxes),
    inFocus = new Set(single === undefined ? (current ?? boxes) : [single]);
  const isOn = (/** @type {string} */ mark) => place.marks.includes(mark);
  const isDrawn = (/** @type {Gap | Link} */ { at, other }) =>
    isShown.has(at) && (other === NOTHING || isShown.has(other)) && (inFocus.has(at) || inFocus.has(other));
  const steps = new Set((current ?? boxes).map((at) => load.stepOf[at]));
  const isWhole = !current && boxes.length === load.boxes.length;
  return {
    load,
    shown: load.piecesOf(boxes),
    fresh: cartons ?? (current && load.piecesOf(current)),
    tagged: [...steps].flatMap((step) => step.blocks),
    marked: load.placeOf.get(place.box),
    isWhole,
    hasFreeSpace: isWhole && isOn("free"),
    mounted: isOn("mounts") ? [...inFocus].filter((at) => load.kindOf(at).mount) : [],
    links: isOn("links") ? linksOf(load).filter(isDrawn) : [],
    gaps: hasGaps && (isOn("gaps") || place.box !== NOTHING) ? gapsToDraw(load, [...inFocus]).filter(isDrawn) : [],
  };
}

/** The lines under the picture. @param {Selection} selected */
function selectionInWords({ boxes, current = [], cartons, single, step }) {
  if (place.kind !== NOTHING) {
    return kindInWords(place.kind, (cartons ?? current).length, [...new Set(current.map((at) => load.stepOf[at]))]);
  }
  if (!step) {
    const count = `${boxes.length < load.boxes.length ? "Shown" : "The whole load"}: ${boxCount(boxes.length)}`;
    return note(`${position() === 0 ? "Empty" : count}. Next begins with the first.`);
  }
  return make(
    "div",
    {},
    scene.hasSteps && note(`Step ${step.number + 1} of ${load.steps.length}`),
    (single === undefined || (scene.hasSteps && place.order === "steps")) && stepInWords(load, step),
    single !== undefined &&
      make("p", {}, make("b", {}, nameOfBox(load.boxes[single])), `: ${factsOfBox(load, single).join("; ")}`),
  );
}

function showBoxes() {
  const selected = selection();
  subject = subjectOf(selected);
  // In the picture of a whole truck a step is small.
  const isCloseUp = selected.step && load.type.door && place.order === "steps";
  const closeUp = isCloseUp ? make("canvas", { className: "close-up", ariaHidden: "true" }) : "";
  if (closeUp && selected.step) drawStill(closeUp, closeUpOf(load, [selected.step]), devicePixelRatio);
  element("shown").replaceChildren(closeUp, selectionInWords(selected));
  marking.steps.mark(selected.step?.number ?? NOTHING);
  marking.boxes?.mark(selected.single ?? NOTHING);
  moved();
  queueViews();
}

/** @param {number} kind @param {number} count @param {Step[]} steps */
function kindInWords(kind, count, steps) {
  const own = scene.kinds[kind],
    facts = listed([boxCount(count), ...labelsOf(own), ...notesOf(own)]);
  const buttons = steps.slice(0, MOST_STEP_BUTTONS).map((step) => button(step.tag, () => actions.step(step)));
  const rest = steps.length > buttons.length && `and ${steps.length - buttons.length} more in the list below`;
  return make(
    "div",
    {},
    make("p", {}, make("b", {}, labelOf(kind)), `: ${facts}`),
    make(
      "div",
      { className: "controls" },
      scene.hasSteps ? "In steps" : "At",
      ...buttons,
      rest,
      button("Clear", () => go({ kind: NOTHING })),
    ),
  );
}

/** The fixed views follow once the slider rests. */
function queueViews() {
  clearTimeout(viewsTimer);
  viewsTimer = setTimeout(() => {
    const width = element("views").clientWidth,
      now = subject;
    if (!now || width === 0) return;
    // These pictures are too small for more lines than those of one box.
    const lines = !now.fresh && { links: [], gaps: [], mounted: [] };
    element("views").replaceChildren(
      ...fixedViews(load).map(({ title, view }) =>
        figureOf({ ...now, ...lines, view, width, height: heightFor(load, view, width, 200) }, title, devicePixelRatio),
      ),
    );
  }, 50);
}
