// The lists of what is loaded: containers, kinds, groups, stops, steps and boxes.

/** @typedef {{kind: number, count: number, name?: string}} Counted */

/** In the order of the problem. @param {{kind: number}[]} boxes @returns {Counted[]} */
const countKinds = (boxes) =>
  [...groupBy(boxes, (box) => box.kind)]
    .map(([kind, all]) => ({ kind, count: all.length }))
    .sort((a, b) => a.kind - b.kind);

/** Null unless each has a weight. @param {{kind: number}[]} boxes */
function weightOf(boxes) {
  const weight = sum(boxes.map(({ kind }) => scene.kinds[kind].weight ?? NaN));
  return Number.isNaN(weight) ? null : weighed(weight);
}

/** More headings of notes than this share one column. */
const MOST_NOTE_COLUMNS = 4;
/** Longer notes stand in the legend alone, and not in each step. */
const MOST_NOTE_LETTERS = 60;

/** Per kind of box that holds cartons, those in words. */
const CONTENTS = new Map(
  [
    ...groupBy(
      scene.containers.flatMap(({ boxes }) => boxes.filter((box) => box.holds)),
      (box) => box.kind,
    ),
  ].map(([kind, [{ holds = [] }]]) => [
    kind,
    listed(countKinds(holds).map((own) => `${own.count} × ${scene.kinds[own.kind].name}`)),
  ]),
);

/** The columns that tell whose a box is. @returns {Column<{kind: number}>[]} */
function ownerColumns() {
  /** @type {(title: string, textOf: (kind: Kind) => Content) => Column<{kind: number}>} */
  const column = (title, textOf) => ({ title, cell: ({ kind }) => textOf(scene.kinds[kind]), isText: true });
  const notes =
    NOTE_HEADINGS.length > MOST_NOTE_COLUMNS
      ? [column("Notes", (kind) => listed(notesOf(kind), "; "))]
      : NOTE_HEADINGS.map((title) => column(title, (kind) => kind.notes?.find(([heading]) => heading === title)?.[1]));
  return [column("Group", (kind) => kind.group), ...notes];
}

/** @type {Column<{kind: number}>} */
const STOP_COLUMN = { title: "Stop", cell: ({ kind }) => scene.kinds[kind].stop?.toString() };

/** @param {Actions} [actions] */
function containersTable(actions) {
  const of = (/** @type {EqualLoads} */ equal) => scene.containers[equal.containers[0]];
  const typeOf = (/** @type {EqualLoads} */ equal) => scene.types[of(equal).type];
  const hasEqual = scene.loads.length < scene.containers.length;
  return tableOf(
    scene.loads,
    [
      { title: "No.", cell: (equal) => make("span", { className: "numbers" }, equal.numbers) },
      hasEqual && { title: "Count", cell: (equal) => String(equal.containers.length) },
      { title: "Type", cell: (equal) => typeOf(equal).name, isText: true },
      { title: inUnit("Size", scene.unit), cell: (equal) => measuredEdges(of(equal).sides, typeOf(equal).isRound) },
      { title: hasEqual ? "Boxes in each" : "Boxes", cell: (equal) => String(of(equal).boxes.length) },
      { title: "Fill", cell: (equal) => percent(of(equal).fill) },
      { title: inUnit("Weight", scene.weightUnit), cell: (equal) => weightOf(of(equal).boxes) },
      {
        title: "Stops",
        cell: (equal) =>
          STOPS.filter((stop) => of(equal).boxes.some(({ kind }) => scene.kinds[kind].stop === stop)).join(", "),
      },
      { title: "Groups", cell: (equal) => listed(groupsIn(of(equal))), isText: true },
    ],
    actions && ((equal) => actions.container(equal.containers[0])),
  );
}

/** @param {Counted[]} rows @param {((row: Counted) => void) | boolean} [choose] */
function kindsTable(rows, choose) {
  const of = (/** @type {Counted} */ { kind }) => scene.kinds[kind];
  return tableOf(
    rows,
    [
      { title: "Box", cell: ({ kind, name }) => labelOf(kind, name), isText: true },
      { title: "Count", cell: ({ count }) => String(count) },
      { title: inUnit("Size", scene.unit), cell: (row) => edges(of(row).size, of(row).isRound) },
      {
        title: scene.weightUnit ? inUnit("Each", scene.weightUnit) : "Weight",
        cell: (row) => of(row).weight !== undefined && given(of(row).weight ?? 0),
      },
      STOP_COLUMN,
      {
        title: "Handling",
        cell: (row) => listed([of(row).thisSideUp && "this side up ↑↑", limitOf(of(row))]),
        isText: true,
      },
      { title: "Holds", cell: ({ kind }) => CONTENTS.get(kind), isText: true },
      { title: "Class", cell: (row) => of(row).classes?.join(", "), isText: true },
      ...ownerColumns(),
    ],
    choose,
  );
}

/** @param {Actions} [actions] */
function leftOutSection(actions) {
  const rows = scene.kinds.map(({ leftOut }, kind) => ({ kind, count: leftOut })).filter((row) => row.count > 0);
  const title = `Left out: ${boxCount(sum(rows.map((row) => row.count)))}`;
  return rows.length > 0 && section(title, kindsTable(rows, Boolean(actions)));
}

/** @param {Load} load @param {Actions} [actions] */
function legendOf(load, actions) {
  const choose = actions && ((/** @type {Counted} */ row) => actions.kind(row.kind));
  // Where the pictures label a box with its number, the legend gives that too.
  const names = new Map(scene.hasSteps ? [] : load.boxes.map((box) => [box.kind, nameOfBox(box)]));
  const rows = countKinds(load.boxes);
  for (const row of rows) if (row.count === 1) row.name = names.get(row.kind);
  const held = countKinds(load.boxes.flatMap((box) => box.holds ?? []));
  const zone = () => make("span", {}, make("span", { className: "swatch zone" }), "keep out");
  return make(
    "div",
    {},
    section("Legend", kindsTable(rows, choose)),
    held.length > 0 && section("On the pallets", kindsTable(held, choose)),
    load.zones.length > 0 &&
      section(
        "Keep-out zones",
        tableOf(
          load.type.zones,
          [
            { title: "Zone", cell: zone, isText: true },
            { title: inUnit("Size", scene.unit), cell: ({ size }) => measuredEdges(size) },
            { title: "At", cell: (own) => placeOf(load, boundsOf(own).low) },
          ],
          Boolean(actions),
        ),
      ),
  );
}

/** @param {Load} load @param {Actions} [actions] */
function groupsSection(load, actions) {
  const groups = [...groupBy(load.boxes, ({ kind }) => scene.kinds[kind].group ?? "")].filter(([name]) => name);
  return (
    groups.length > 0 &&
    section(
      "Groups",
      tableOf(
        groups,
        [
          { title: "Group", cell: ([name]) => name, isText: true },
          { title: "Boxes", cell: ([, boxes]) => String(boxes.length) },
          { title: inUnit("Weight", scene.weightUnit), cell: ([, boxes]) => weightOf(boxes) },
        ],
        actions && (([name]) => actions.only(`group ${GROUPS.indexOf(name)}`)),
      ),
    )
  );
}

/**
 * A list for each stop, with the kinds in the order in which they come out.
 * @param {Load} load @param {Actions} [actions]
 */
function unloadingSections(load, actions) {
  const outwards = upTo(load.boxes.length).reverse();
  if (!scene.hasSteps) outwards.sort((a, b) => load.bounds[b].high[0] - load.bounds[a].high[0]);
  const byStop = groupBy(outwards, (at) => load.kindOf(at).stop);
  return STOPS.flatMap((stop) => {
    const all = byStop.get(stop);
    if (!all) return [];
    const rows = [...groupBy(all, (at) => load.boxes[at].kind)].map(([kind, boxes]) => ({ kind, boxes }));
    const depthOf = (/** @type {number[]} */ boxes) => {
      const { low, high } = hullOf(boxes.map((at) => load.bounds[at]));
      return [high[0], low[0]].map((at) => measured(load.walls.high[0] - at)).join(" to ");
    };
    const weight = weightOf(all.map((at) => load.boxes[at]));
    const title = listed([
      `Unload at stop ${stop}: ${boxCount(all.length)}`,
      weight && `weight ${weight}${scene.weightUnit}`,
    ]);
    return [
      section(
        title,
        tableOf(
          rows,
          [
            !actions && { title: "", cell: tickBox },
            { title: "Box", cell: ({ kind }) => labelOf(kind), isText: true },
            { title: "Count", cell: ({ boxes }) => String(boxes.length) },
            Boolean(load.type.door) && {
              title: inUnit("From the door", scene.unit),
              cell: ({ boxes }) => depthOf(boxes),
            },
            ...ownerColumns(),
          ],
          actions && (({ kind }) => actions.kind(kind)),
        ),
      ),
    ];
  });
}

/** A step in words, for the screen and for paper. @param {Load} load @param {Step} step */
function stepInWords(load, step) {
  const kind = scene.kinds[step.kind],
    isSplit = step.blocks.length > 1;
  const notes = listed(notesOf(kind));
  const about = listed([
    !kind.isNamed && unbroken(edges(kind.size, kind.isRound)),
    ...labelsOf(kind),
    kind.maxLoad === 0 && limitOf(kind),
    notes.length <= MOST_NOTE_LETTERS && notes,
  ]);
  const blocks = step.blocks.map((block) => {
    const phrases = wayOfBlock(load, block).flatMap((words, at) => [
      at > 0 && make("span", { className: "break" }, "; "),
      words,
    ]);
    return make("div", {}, isSplit && make("b", {}, `${block.tag.slice(-1)}) `), ...phrases);
  });
  return make(
    "div",
    { className: "step" },
    make(
      "div",
      {},
      make("b", { className: "tag" }, step.tag),
      make("b", {}, labelOf(step.kind, titleOfStep(load, step))),
      about && `, ${about}`,
    ),
    ...blocks,
  );
}

/** @param {Load} load @param {Actions} actions */
const stepsTable = (load, actions) =>
  tableOf(load.steps, [{ title: "", cell: (step) => stepInWords(load, step), isText: true }], actions.step);

/** @param {Load} load @param {Actions} actions */
function boxesTable(load, actions) {
  const bearing = (/** @type {number} */ at, /** @type {(own: number[]) => string} */ write) => {
    const own = load.boxes[at].bearing;
    return own && write(own);
  };
  return tableOf(
    upTo(load.boxes.length),
    [
      scene.hasSteps && { title: "Step", cell: (at) => load.stepOf[at].tag },
      { title: "Box", cell: (at) => labelOf(load.boxes[at].kind, nameOfBox(load.boxes[at])), isText: true },
      { title: `Along ${AXES.join(", ")}`, cell: (at) => edges(load.boxes[at].size, load.kindOf(at).isRound) },
      ...AXES.map((title, k) => ({
        title,
        cell: (/** @type {number} */ at) => measured(load.fromCorner(load.anchorOf(at))[k]),
      })),
      { title: "Supported", cell: (at) => bearing(at, ([share]) => `${Math.round(100 * share)}%`) },
      load.container.weight !== null && {
        title: inUnit("On top", scene.weightUnit),
        cell: (at) => bearing(at, (own) => weighed(own[1])),
      },
    ],
    actions.box,
  );
}
