// The reader's place. It is kept in the page's address, so that a reload, Back and a bookmark return to it.

/**
 * @typedef {object} Place
 * @property {number} container
 * @property {Map<number, number>} counts per container, how many boxes are shown; none for the whole load
 * @property {string} order `steps`, `boxes` or an axis
 * @property {string} color a key of COLORINGS
 * @property {string} only `stop 2`, `group 0` or nothing
 * @property {string} marks those that are switched on
 * @property {string} find
 * @property {number} kind the kind that is set off
 * @property {number} box the number in the problem of the box that is set off
 */

const FIRST_CHOICES = { order: "steps", color: "kind", only: "", marks: "links mounts free", find: "" };
const CHOICES = /** @type {(keyof typeof FIRST_CHOICES)[]} */ (Object.keys(FIRST_CHOICES));

/** Anyone may have typed the address. @returns {Place} */
function readPlace() {
  const stated = new URLSearchParams(location.hash.slice(1));
  const whole = (/** @type {string} */ key) =>
    /^\d{1,9}$/.test(stated.get(key) ?? "") ? Number(stated.get(key)) : NOTHING;
  const counts = scene.containers.flatMap(({ boxes }, number) => {
    const count = whole(`shown${number + 1}`);
    return count >= 0 && count <= boxes.length ? [/** @type {[number, number]} */ ([number, count])] : [];
  });
  const container = whole("container") - 1,
    kind = whole("kind"),
    choices = { ...FIRST_CHOICES };
  for (const key of CHOICES) choices[key] = stated.get(key) ?? choices[key];
  for (const key of /** @type {const} */ (["order", "color", "only"])) {
    if (![...chooser(key).options].some((option) => option.value === choices[key])) choices[key] = FIRST_CHOICES[key];
  }
  return {
    ...choices,
    container: scene.containers[container] ? container : 0,
    counts: new Map(counts),
    kind: scene.kinds[kind] ? kind : NOTHING,
    box: whole("box"),
  };
}

/** @param {Place} place @param {boolean} isNewEntry whether Back should return to the place before */
function writePlace(place, isNewEntry) {
  const stated = new URLSearchParams({ container: String(place.container + 1) });
  for (const [number, count] of place.counts) stated.set(`shown${number + 1}`, String(count));
  for (const key of /** @type {const} */ (["kind", "box"]))
    if (place[key] !== NOTHING) stated.set(key, String(place[key]));
  for (const key of CHOICES) if (place[key] !== FIRST_CHOICES[key]) stated.set(key, place[key]);
  try {
    history[isNewEntry ? "pushState" : "replaceState"](null, "", `#${stated}`);
  } catch {
    // A page in a sandboxed frame has no address of its own, and works without one.
  }
}

/** @param {string} id */
const chooser = (id) => /** @type {HTMLSelectElement} */ (element(id));
