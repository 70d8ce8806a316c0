// The lists of a layout: links and gaps.

/** @param {Load} load @param {number} at */
const labelOfBox = (load, at) => labelOf(load.boxes[at].kind, nameOfBox(load.boxes[at]));

/** @param {Load} load @param {Actions} [actions] */
function linksSection(load, actions) {
  const links = linksOf(load),
    hasWeights = links.some((link) => link.weight !== 1);
  return (
    links.length > 0 &&
    section(
      inUnit("Links", scene.unit),
      tableOf(
        links,
        [
          { title: "From", cell: ({ at }) => labelOfBox(load, at), isText: true },
          { title: "To", cell: ({ other }) => labelOfBox(load, other), isText: true },
          { title: "Length", cell: ({ length }) => measured(length) },
          hasWeights && { title: "Weight", cell: ({ weight }) => given(weight) },
          hasWeights && { title: "Product", cell: ({ length, weight }) => measured(length * weight) },
        ],
        actions && (({ at }) => actions.box(at)),
      ),
      note("A link runs from centre to centre, along the axes."),
    )
  );
}

/** @param {Gap} gap */
const gapInWords = ({ length, asked }) => measured(length) + (asked ? ` (≥ ${given(asked)})` : "");

/** @param {Load} load @param {Actions} [actions] */
function gapSections(load, actions) {
  if (!hasGaps) return [];
  const pairs = pairsKeptApart(load);
  const ofNearest = (/** @type {number} */ at, /** @type {(gap: Gap) => Content} */ cell) => {
    const gap = nearestBox(load, at);
    return gap && cell(gap);
  };
  const wallOf = (/** @type {Gap} */ gap) =>
    `${gapInWords(gap)} ${gap.ends ? "radially" : `to ${sideName(gap.axis, gap.isHigh)}`}`;
  const boxes = upTo(load.boxes.length).sort((a, b) => load.boxes[a].index - load.boxes[b].index);
  return [
    // A load's crew has no use for a row on each carton.
    (scene.isLayout || !scene.hasSteps) &&
      section(
        inUnit("Gaps", scene.unit),
        tableOf(
          boxes,
          [
            { title: "Box", cell: (at) => labelOfBox(load, at), isText: true },
            {
              title: "Nearest box",
              cell: (at) => ofNearest(at, ({ other }) => nameOfBox(load.boxes[other])),
              isText: true,
            },
            { title: "Gap", cell: (at) => ofNearest(at, gapInWords) },
            { title: "Nearest wall", cell: (at) => wallOf(nearestWall(load, at)) },
          ],
          actions?.box,
        ),
      ),
    pairs.length > 0 &&
      section(
        inUnit("Kept apart", scene.unit),
        tableOf(
          pairs,
          [
            { title: "Box", cell: ({ at }) => labelOfBox(load, at), isText: true },
            { title: "From", cell: ({ other }) => labelOfBox(load, other), isText: true },
            { title: "Gap", cell: gapInWords },
            { title: "Along", cell: ({ axis, ends }) => (ends ? "x and y" : AXES[axis]) },
          ],
          actions && (({ at }) => actions.box(at)),
        ),
      ),
  ];
}

/**
 * The gaps to draw: those of the pairs kept apart, and each box's to its nearest.
 * @param {Load} load @param {number[]} boxes
 */
function gapsToDraw(load, boxes) {
  const own = new Set(boxes),
    apart = pairsKeptApart(load).filter(({ at, other }) => own.has(at) || own.has(other));
  const all = apart.concat(boxes.slice(0, MOST_LINES).flatMap((at) => nearestBox(load, at) ?? []));
  const pairs = groupBy(all, ({ at, other }) => `${Math.min(at, other)} ${Math.max(at, other)}`);
  return [...pairs.values()].map(([gap]) => gap).concat(boxes.length === 1 ? nearestWall(load, boxes[0]) : []);
}
