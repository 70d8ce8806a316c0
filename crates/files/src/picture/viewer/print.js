// The plan on paper: for each container an overview, and then its boxes in numbered steps.

/** Past either limit only the container on the screen is printed, and past the first it has no steps. */
const MOST_PRINTED_BOXES = 2000;
const MOST_PRINTED_CONTAINERS = 40;
/** About as many rows as fit beside a picture. */
const BOXES_PER_STAGE = 10;
/** The pictures get more boxes each rather than pass this number by much. */
const MOST_STAGES = 200;
/** The width of the text on A4, and of a stage's picture, in CSS pixels. */
const PAPER_WIDTH = 688;
const STAGE_WIDTH = 272;

/** Whether a block hides a point. @param {Block} block @param {number[]} from @param {number[]} eye */
function hides({ low, high }, from, eye) {
  const [enters, leaves] = [low, high].map((corner) => corner.map((end, k) => (end - from[k]) / eye[k]));
  return Math.max(...enters, 0) < (1 - 1e-9) * Math.min(...leaves) - 1e-9 * (high[0] - low[0]);
}

/**
 * Cuts the loading order into runs that share a picture. A run ends before a box that would hide one of its own.
 * @param {Load} load @param {number} least the length of the shortest run
 */
function stagesOf({ blocks }, least) {
  const { eye } = directions(FIRST_VIEW), most = Math.min(BOXES_PER_STAGE, Math.ceil(blocks.length / 6));
  /** @type {number[][]} */
  const stages = [];
  /** Per box of the last run, the middles of its faces that are still seen. @type {number[][][]} */
  let seen = [];
  blocks.forEach((block, at) => {
    const left = seen.map((spots) => spots.filter((spot) => isFlat || !hides(block, spot, eye)));
    const isFull = seen.length >= most || left.some((spots) => spots.length === 0);
    const startsRun = at === 0 || (seen.length >= least && isFull);
    if (startsRun) stages.push([]);
    stages[stages.length - 1].push(at);
    seen = [...(startsRun ? [] : left), spotsOf(block, eye).slice(0, 3)];
  });
  return stages;
}

/** @param {Load} load @param {number[]} fresh */
function stageOf(load, fresh) {
  const first = fresh[0] + 1, last = fresh[fresh.length - 1] + 1;
  const numbers = last > first ? `${scene.hasSteps ? "Steps" : "Nos."} ${first} to ${last}` : `${STEP} ${first}`;
  const title = scene.containers.length > 1 ? `${numbers}, container ${load.number + 1}` : numbers;
  const height = heightFor(load, FIRST_VIEW, STAGE_WIDTH, 200);
  const shot = { load, shown: upTo(last), fresh, view: FIRST_VIEW, width: STAGE_WIDTH, height, isBare: true };
  return make("div", { className: "stage" }, figureOf(shot, title), section(title, boxesTable(load, fresh)));
}

/** @param {Load} load @param {number} least the fewest boxes of a stage */
function sheetOf(load, least) {
  const count = load.boxes.length, shown = upTo(count), width = isFlat ? PAPER_WIDTH : PAPER_WIDTH / 2 - 12;
  const figures = [{ title: "The whole load", view: FIRST_VIEW }, ...FIXED_VIEWS].map(({ title, view }) =>
    figureOf({ load, shown, view, width, height: heightFor(load, view, width, isFlat ? 400 : 230) }, title));
  const steps = count > MOST_PRINTED_BOXES
    ? [note(`Steps are printed for up to ${MOST_PRINTED_BOXES} boxes. The CSV result has those of all ${count}.`)]
    : stagesOf(load, least).map((fresh) => stageOf(load, fresh));
  return make("div", { className: "sheet" },
    make("h2", {}, titleOfContainer(load.number)),
    make("p", {}, factsOfContainer(load)),
    make("div", { className: "pictures" }, ...figures),
    gravityOf(load),
    legendOf(load),
    make("div", { className: "whole" }, make("h2", {}, ORDER_TITLE), note(PLACES_NOTE), steps[0]),
    ...steps.slice(1));
}

/** @param {number} current the container on the screen */
function sheets(current) {
  const { containers } = scene, all = containers.reduce((sum, container) => sum + container.boxes.length, 0);
  const isTooLong = containers.length > MOST_PRINTED_CONTAINERS || (containers.length > 1 && all > MOST_PRINTED_BOXES);
  const least = Math.ceil((isTooLong ? containers[current].boxes.length : all) / MOST_STAGES);
  return make("div", {},
    containers.length > 1 && containersTable(),
    leftOutTable(),
    isTooLong && note("This plan is printed one container at a time. Choose the next on the screen."),
    ...(isTooLong ? [current] : upTo(containers.length)).map((number) => sheetOf(loadOf(number), least)));
}

