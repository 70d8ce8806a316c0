// One container, made ready to draw and to list.

/**
 * What is drawn as one solid. The boxes come first, in their order; then what they hold, and the container's deck.
 * A box that holds others is drawn as the deck under them.
 * @typedef {Bounds & {box: number, kind: number}} Piece
 */

class Load {
  /** @param {number} number */
  constructor(number) {
    const container = scene.containers[number],
      { boxes, sides } = container;
    this.number = number;
    this.container = container;
    this.boxes = boxes;
    this.sides = sides;
    this.type = scene.types[container.type];
    this.equal = equalLoadsOf(number);
    this.walls = boundsOf({ center: sides.map(() => 0), size: sides }, this.type.isRound);
    this.zones = this.type.zones.map((zone) => boundsOf(zone));
    this.bounds = boxes.map((box) => boundsOf(box, scene.kinds[box.kind].isRound));
    this.steps = stepsOf(container, this.bounds);
    /** Per box. @type {Step[]} */
    this.stepOf = Array(boxes.length);
    for (const step of this.steps) for (const at of step.boxes) this.stepOf[at] = step;
    /** From a box's number in the problem to its place in the order. */
    this.placeOf = new Map(boxes.map(({ index }, at) => [index, at]));

    /** @type {Piece[]} */
    this.pieces = this.bounds.map(({ low, high, disc }, box) => ({ low, high, disc, box, kind: boxes[box].kind }));
    /** Per box, the pieces that it holds. */
    this.held = boxes.map(({ holds = [] }, box) => holds.map((own) => this.addHeld(own, box)));
    const { low, high, disc } = this.walls,
      { deck } = this.type;
    const slab = { low: moveTo(low, UP, low[UP] - deck), high: moveTo(high, UP, low[UP]) };
    this.deck = deck
      ? [this.pieces.push({ ...slab, disc: isFlat ? undefined : disc, box: NOTHING, kind: NOTHING }) - 1]
      : [];
    this.hull = hullOf([this.walls, ...this.pieces]);
    // A door and zones may stand out of a round wall.
    if (!this.type.door && this.zones.length === 0 && !(isFlat && deck)) this.hull.disc = disc;
  }

  /** @param {Held} held @param {number} box */
  addHeld(held, box) {
    const bounds = boundsOf(held, scene.kinds[held.kind].isRound),
      own = this.pieces[box];
    own.high = moveTo(own.high, UP, Math.min(own.high[UP], bounds.low[UP]));
    return this.pieces.push({ ...bounds, box, kind: held.kind }) - 1;
  }

  /** @param {number[]} boxes */
  piecesOf(boxes) {
    return boxes.concat(boxes.flatMap((at) => this.held[at]));
  }

  /** @param {number} at */
  kindOf(at) {
    return scene.kinds[this.boxes[at].kind];
  }

  /** A point, from the container's low corner, or from the centre of a round floor. @param {number[]} point */
  fromCorner(point) {
    return this.sides.map((side, k) => point[k] + (this.type.isRound && k < 2 ? 0 : side / 2));
  }

  /** The point that tells where a box is: its low corner, or the centre of a round base. @param {number} at */
  anchorOf(at) {
    const { low, disc } = this.bounds[at];
    return disc ? [...disc.center, low[2]] : low;
  }

  /** The largest empty cuboid under the roof, unless not even the smallest box's volume is left. */
  get freeSpace() {
    const { survey } = this.container,
      volumeOf = (/** @type {number[]} */ size) => size.reduce((a, b) => a * b);
    if (!survey || scene.kinds.every((kind) => volumeOf(kind.size) > volumeOf(survey.free_size))) return null;
    const center = this.sides.map((side, k) => survey.free_at[k] + (survey.free_size[k] - side) / 2);
    return boundsOf({ center, size: survey.free_size });
  }
}

/** Remembers per load what is slow to work out. @template Value @param {(load: Load) => Value} valueOf */
function oncePerLoad(valueOf) {
  /** @type {WeakMap<Load, Value>} */
  const known = new WeakMap();
  return (/** @type {Load} */ load) =>
    /** @type {Value} */ (known.get(load) ?? known.set(load, valueOf(load)).get(load));
}

/** @param {number} number of a container */
const equalLoadsOf = (number) => scene.loads.find(({ containers }) => containers.includes(number)) ?? scene.loads[0];
