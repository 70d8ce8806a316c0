// The ways through the plan. Each changes the reader's place, and the page is then made to agree with that.

/** @type {Place} */
let place;
/** @type {Load} */
let load;
/** The boxes that each move of the slider adds. @type {number[][]} */
let moves = [];
/** The number of boxes after each move. @type {number[]} */
let totals = [];

/** @type {Actions} */
const actions = {
  container: (container) => go({ container }),
  only: (only) => jump({ only }, null),
  step: (step) => jump({ order: "steps" }, step.boxes[step.boxes.length - 1] + 1),
  box: (at) => goToBox(load.number, load.boxes[at].index),
  kind: (kind) => goToKind(load.number, kind),
};

/** @param {Partial<Place>} changes */
function go(changes, isKept = true) {
  const before = place,
    isElsewhere = (changes.container ?? before.container) !== before.container;
  place = { ...before, ...(isElsewhere && { kind: NOTHING, box: NOTHING }), ...changes };
  if (isKept) writePlace(place, isElsewhere);
  show(before);
}

/** The counts, with this one for a container; null is the whole load. @param {number | null} count */
function countsWith(count, container = place.container) {
  const counts = new Map(place.counts);
  if (count === null) counts.delete(container);
  else counts.set(container, count);
  return counts;
}

/** Goes to what was clicked in a list. @param {Partial<Place>} changes @param {number | null} [count] */
function jump(changes, count) {
  const counts = count === undefined ? place.counts : countsWith(count, changes.container);
  go({ kind: NOTHING, box: NOTHING, only: "", counts, ...changes });
  element("stage").scrollIntoView({ block: "nearest" });
}

/** In a load, to the step that brings it. A layout stays whole. @param {number} container @param {number} box */
function goToBox(container, box) {
  const at = scene.containers[container].boxes.findIndex(({ index }) => index === box);
  const only = container === load.number && passes(load.kindOf(at)) ? place.only : "";
  if (scene.hasSteps) jump({ container, box, only, order: place.order === "boxes" ? "boxes" : "steps" }, at + 1);
  else jump({ container, box, only }, null);
}

/** @param {number} container @param {number} kind */
function goToKind(container, kind) {
  const boxes = scene.containers[container].boxes.filter((box) => box.kind === kind);
  if (boxes.length === 1) goToBox(container, boxes[0].index);
  else jump({ container, kind });
}

/** @param {Hit} hit */
function goToHit({ equal, kind, box, container = equal?.containers[0] }) {
  if (container === undefined) return;
  if (box) goToBox(container, box.index);
  else goToKind(container, kind);
}

/** Whether the filter lets a kind through. @param {Kind} kind */
function passes({ stop, group }) {
  const [key, value] = place.only.split(" ");
  return !key || (key === "stop" ? stop === Number(value) : group === GROUPS[Number(value)]);
}

/** The slider's position: 0 for the empty container, then each move, and last the whole load. */
function position() {
  const count = place.counts.get(load.number);
  return count === undefined ? moves.length + 1 : count && totals.findIndex((total) => total >= count) + 1;
}

/** @param {number} to a position of the slider */
function slideTo(to, isKept = true) {
  go({ kind: NOTHING, box: NOTHING, counts: countsWith(to > moves.length ? null : (totals[to - 1] ?? 0)) }, isKept);
}

/** Past either end comes the whole load. Moves that the filter hides are passed over. @param {number} change */
function stepBy(change) {
  let to = position() > moves.length && change > 0 ? 1 : position() + change;
  while (moves[to - 1] && !passes(load.kindOf(moves[to - 1][0]))) to += change;
  slideTo(to < 0 ? moves.length + 1 : to);
}
