// Finds boxes in all containers by name, group, class, notes or number.

/**
 * `equal` is null for boxes that were left out, and `on` names the pallets that hold a carton.
 * @typedef {Counted & {equal: EqualLoads | null, box?: Solid, container?: number, on?: string}} Hit
 */

/** Without case and accents. @param {string} text */
const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** Per kind, all that a search looks at. @type {string[] | undefined} */
let searchTexts;

/** @param {string} query @returns {Hit[]} */
function hitsOf(query) {
  const words = plain(query).split(/\s+/).filter(Boolean);
  const texts = (searchTexts ??= scene.kinds.map((kind) =>
    plain(
      listed(
        [kind.isNamed && kind.name, kind.group, ...(kind.classes ?? []), ...(kind.notes ?? []).map(([, text]) => text)],
        " ",
      ),
    ),
  ));
  const isHit = texts.map((text) => words.every((word) => text.includes(word)));
  const index = Number(/^(?:box )?(\d+)$/.exec(words.join(" "))?.[1] ?? NOTHING);
  const numbered = scene.containers.flatMap(({ boxes }, container) =>
    boxes
      .filter((box) => box.index === index)
      .map((box) => ({ kind: box.kind, count: 1, equal: equalLoadsOf(container), box, container })),
  );
  const loaded = scene.loads.flatMap((equal) => {
    const { boxes } = scene.containers[equal.containers[0]],
      pallets = boxes.filter((box) => box.holds);
    const palletsOf = (/** @type {number} */ kind) =>
      countKinds(pallets.filter(({ holds }) => holds?.some((own) => own.kind === kind))).map(
        (own) => scene.kinds[own.kind].name,
      );
    const found = [...boxes, ...pallets.flatMap((box) => box.holds ?? [])].filter(({ kind }) => isHit[kind]);
    return countKinds(found).map((row) => ({ ...row, equal, on: listed(palletsOf(row.kind)) }));
  });
  const leftOut = scene.kinds.flatMap(({ leftOut }, kind) =>
    isHit[kind] && leftOut ? [{ kind, count: leftOut, equal: null }] : [],
  );
  // Digits are more likely part of a name or an item number than a box's number.
  return [...loaded, ...leftOut, ...numbered];
}

/** @param {Hit[]} hits @param {(hit: Hit) => void} choose */
function hitsTable(hits, choose) {
  if (hits.length === 0) return note("No box matches.");
  const whereOf = (/** @type {Hit} */ { equal, container }) =>
    !equal ? "left out" : container === undefined ? `container ${equal.numbers}` : `container ${container + 1}`;
  const isEach = (/** @type {Hit} */ { equal, box }) => !box && equal && equal.containers.length > 1;
  return tableOf(
    hits,
    [
      { title: "Found", cell: ({ kind, box }) => labelOf(kind, box && nameOfBox(box)), isText: true },
      { title: "Count", cell: (hit) => `${hit.count}${isEach(hit) ? " in each" : ""}` },
      { title: "Where", cell: whereOf, isText: true },
      { title: "On", cell: (hit) => hit.on, isText: true },
      STOP_COLUMN,
      ...ownerColumns(),
    ],
    choose,
  );
}
