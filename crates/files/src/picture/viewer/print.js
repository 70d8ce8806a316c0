// The plan on paper: for each load an overview, and then its steps, each with a picture if the pages allow.

/** Past either limit only the container on the screen is printed, and past the first it has no steps. */
const MOST_PRINTED_STEPS = 5000;
const MOST_PRINTED_LOADS = 40;
/** Steps share pictures rather than let one container take more pages than this. */
const PAGES_PER_LOAD = 8;
const MOST_BLOCKS_PER_PICTURE = 12;
/** The text on A4, less a little for the printer, in CSS pixels. print.css agrees with it. */
const PAPER_SIZE = [688, 995];
const CARDS_PER_ROW = 2;

/** @template Row @param {Row[]} rows @param {number} length */
const chunksOf = (rows, length) =>
  upTo(Math.ceil(rows.length / length)).map((at) => rows.slice(at * length, (at + 1) * length));

/** A card's picture is drawn later, once it is known which cards there are. @param {Load} load @param {Step[]} steps */
function cardOf(load, steps) {
  const canvas = make("canvas", {
    className: "close-up",
    role: "img",
    ariaLabel: steps.map((step) => step.tag).join(", "),
    width: 0,
    height: 0,
  });
  const lines = steps.map((step) => make("div", { className: "ticked" }, tickBox(), stepInWords(load, step)));
  // A loose page must still tell whose it is.
  const owner = scene.loads.length > 1 && note(`Container ${load.number + 1}`);
  const draw = () => drawStill(canvas, closeUpOf(load, steps), load.steps.length > MOST_TAGGED ? 2 : 3);
  return Object.assign(make("div", { className: "card" }, canvas, make("div", {}, ...lines), owner), { draw });
}

/**
 * The pages that parts take from the top of one, if a part breaks only where no page could hold it.
 * @param {Element[]} parts
 */
function pagesOf(parts) {
  let pages = 1,
    filled = 0;
  for (const { height } of parts.map((part) => part.getBoundingClientRect())) {
    if (filled > 0 && filled + height > PAPER_SIZE[1]) [pages, filled] = [pages + 1, 0];
    pages += Math.floor(height / PAPER_SIZE[1]);
    filled += height % PAPER_SIZE[1];
  }
  return pages;
}

/**
 * Joins neighbouring steps for as long as they have at most so many blocks. A long stretch of the container counts as
 * more, since its picture would be small.
 * @param {Load} load @param {number} most
 */
function sharesOf(load, most) {
  /** @type {Step[][]} */
  const shares = [];
  for (const step of load.steps) {
    const joined = [...(shares[shares.length - 1] ?? []), step],
      { low, high } = hullOf(joined);
    const stretch = load.type.door ? Math.floor((high[0] - low[0]) / load.sides[1]) : 0;
    if (shares.length > 0 && sum(joined.map(({ blocks }) => blocks.length)) + stretch <= most)
      shares[shares.length - 1] = joined;
    else shares.push([step]);
  }
  return shares;
}

/**
 * Fills `list` with the most pictures that the pages of `sheet` allow.
 * @param {Load} load @param {Element} sheet @param {Element} list
 */
function addSteps(load, sheet, list) {
  const title = listed([ORDER_TITLE, scene.containers.length > 1 && titleOfLoads(load.equal)], " – ");
  const layOut = (/** @type {Step[][]} */ shares) => {
    const cards = shares.map((steps) => cardOf(load, steps));
    const [first, ...rest] = chunksOf(cards, CARDS_PER_ROW).map((row) => make("div", { className: "cards" }, ...row));
    list.replaceChildren(
      make("div", { className: "whole" }, make("h2", {}, title), note(noteOnPlaces(load)), first),
      ...rest,
    );
    list.classList.toggle("dense", shares.length < load.steps.length / 3);
    return cards;
  };
  const fits = () =>
    pagesOf([...sheet.children].flatMap((part) => (part === list ? [...list.children] : [part]))) <= PAGES_PER_LOAD;
  const mostCards = PAGES_PER_LOAD * CARDS_PER_ROW * Math.floor(PAPER_SIZE[1] / CLOSE_UP_SIZE[1]);
  for (let most = 1; most <= MOST_BLOCKS_PER_PICTURE; most++) {
    const shares = sharesOf(load, most),
      isLast = most === MOST_BLOCKS_PER_PICTURE;
    if (shares.length > mostCards && !isLast) continue;
    const cards = layOut(shares);
    if (isLast || fits()) return cards.forEach((card) => card.draw());
  }
}

/** The whole load from each side, and a layout's links, gaps and mounts. @param {Load} load */
function picturesOf(load) {
  const whole = wholeOf(load),
    all = upTo(load.boxes.length),
    [top, side, end] = fixedViews(load);
  const isLong = load.sides[0] > 2 * load.sides[1],
    links = linksOf(load);
  // In 3D, the gaps of all neighbours would hide each other.
  const gaps =
    scene.hasSteps && !scene.isLayout ? [] : isFlat && hasGaps ? gapsToDraw(load, all) : pairsKeptApart(load);
  const bare = { ...whole, isWhole: false, hasFreeSpace: false, view: FIRST_VIEW };
  const figures = [
    { title: "The whole load", ...whole, view: FIRST_VIEW, isWide: isFlat },
    ...(isFlat ? [] : [end, top, side].map((own) => ({ ...whole, ...own, isWide: isLong && own !== end }))),
    links.length > 0 && { title: "Links, with their lengths", ...bare, links, isWide: true },
    gaps.length > 0 && { title: "Gaps", ...bare, gaps, isWide: isFlat },
    all.some((at) => load.kindOf(at).mount) && { title: "Mounted faces", ...bare, mounted: all, isWide: isFlat },
  ];
  return make(
    "div",
    { className: "pictures" },
    ...figures.map((shot) => {
      if (!shot) return null;
      const width = shot.isWide ? PAPER_SIZE[0] : PAPER_SIZE[0] / 2 - 12;
      const most = scene.isLayout || isFlat ? (shot.isWide ? 440 : 250) : shot.isWide ? 220 : 180;
      const height = heightFor(load, shot.view, width, most);
      return Object.assign(figureOf({ ...shot, width, height }, shot.title), {
        className: shot.isWide ? "across" : "",
      });
    }),
  );
}

/** @param {Element} sheet which is on the page already, so that it can be measured @param {Load} load */
function fillSheet(sheet, load) {
  const list = make("div", {}),
    columns = (/** @type {Content[]} */ parts) => make("div", { className: "pair" }, ...parts);
  sheet.append(
    make("div", {}, make("h2", {}, titleOfLoads(load.equal)), make("p", {}, factsOfLoad(load)), picturesOf(load)),
    legendOf(load),
    columns([...checksOf(load), groupsSection(load)]),
    ...[linksSection(load), ...gapSections(load)].filter((part) => part !== false),
    list,
    ...unloadingSections(load),
  );
  if (load.steps.length <= MOST_PRINTED_STEPS) addSteps(load, sheet, list);
  else
    list.append(
      note(
        `Up to ${MOST_PRINTED_STEPS} steps are printed. The screen and the result file have all ${load.steps.length}.`,
      ),
    );
}

/** @param {number} current the container on the screen */
function fillSheets(current) {
  const all =
    scene.loads.length > MOST_PRINTED_LOADS ? null : scene.loads.map(({ containers }) => new Load(containers[0]));
  const isShort = all && (all.length === 1 || sum(all.map((load) => load.steps.length)) <= MOST_PRINTED_STEPS);
  const loads = isShort ? all : [new Load(current)];
  const front = make(
    "div",
    {},
    make("h1", {}, scene.title),
    make("p", {}, scene.caption),
    scene.containers.length > 1 && section("Containers", containersTable()),
    leftOutSection(),
    !isShort && note("This plan is printed one container at a time. Choose the next on the screen."),
  );
  const sheets = upTo(Math.max(1, loads.length)).map((at) => make("div", { className: "sheet" }, at === 0 && front));
  element("sheets").replaceChildren(...sheets);
  loads.forEach((load, at) => fillSheet(sheets[at], load));
}
