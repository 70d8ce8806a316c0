// One picture of a container: its boxes, their labels, and the marks.

/**
 * @typedef {object} Shot
 * @property {Load} load
 * @property {number[]} shown the pieces to draw
 * @property {number[]} [fresh] those of them that keep their colour and show through the rest, which are pale
 * @property {Block[]} tagged the blocks to label: always if they are fresh, and otherwise where there is room
 * @property {number} [marked] the box to outline
 * @property {number} [pointed] the box under the pointer
 * @property {boolean} [isWhole] whether all is aboard
 * @property {boolean} [hasFreeSpace]
 * @property {number[]} [mounted] the boxes whose mounts are marked
 * @property {Link[]} [links]
 * @property {Gap[]} [gaps]
 * @property {Bounds} [crop] the part of the container to show
 * @property {View} view
 * @property {View} [fitted] the view in which the container fills the picture, if that is another
 * @property {number} width
 * @property {number} height
 */

/** In CSS pixels, as the class `close-up` has it. */
const CLOSE_UP_SIZE = [160, 136];
/** More blocks than this are too small to carry labels. */
const MOST_TAGGED = 600;
/** A block's label is tried on so many of its boxes. */
const MOST_BOXES_TRIED = 200;

/** Draws on canvases, and keeps what it needs to tell which piece a pixel of the last one shows. */
class Painter {
  layer = document.createElement("canvas");
  raster = new Raster();
  fresh = new Raster();
  zones = new Raster();
  hasFresh = false;

  /**
   * @param {HTMLCanvasElement} canvas @param {Shot} shot
   * @param {number} density of the boxes' pixels @param {number} sharpness of the canvas's
   * @param {boolean} hasMoved false if only the colours differ from the last time
   */
  draw(canvas, shot, density, sharpness, hasMoved = true) {
    const { load, crop, width, height } = shot,
      camera = cameraOf(shot, 1);
    this.drawLayer(shot, density, hasMoved);
    const [across, down] = [width, height].map((length) => Math.round(sharpness * length));
    if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    context.setTransform(sharpness, 0, 0, sharpness, 0, 0);
    context.clearRect(0, 0, width, height);
    const pen = new Pen(context, width, height, crop ? 10 : 11),
      sheet = { pen, camera, load };

    const walls = edgesOf(cropped(load.walls, crop ?? load.walls), camera);
    pen.stroke(
      walls.filter((edge) => !edge.isInFront),
      "#9aa5b1",
    );
    const measures = [...linesOfLinks(sheet, shot.links ?? []), ...linesOfGaps(sheet, shot.gaps ?? [])];
    // Lines that run through the boxes are hard to follow on full colours.
    context.globalAlpha = measures.length > 0 && !shot.fresh ? 0.45 : 1;
    context.drawImage(this.layer, 0, 0, this.layer.width / density, this.layer.height / density);
    context.globalAlpha = 1;
    // A pallet has no walls, but from above their outline shows how far the boxes overhang.
    const isOpen = load.type.deck > 0 && Math.abs(camera.eye[2]) < 0.99;
    pen.stroke(isOpen ? [] : walls.filter((edge) => edge.isInFront), crop ? "#26303b30" : "#26303b70");
    markMounts(sheet, shot.mounted ?? []);
    strokeMeasures(pen, measures);
    if (shot.marked !== undefined) pen.stroke(edgesOf(load.bounds[shot.marked], camera), INK, 2.5);
    if (crop && load.type.door) {
      markWayOut(sheet, hullOf(shot.tagged));
    } else if (crop) {
      if (crop.low[0] <= load.walls.low[0]) markOrigin(sheet);
      if (!load.walls.disc) markAxes(sheet, crop);
    } else {
      markDoor(sheet);
      markOrigin(sheet);
      markAxles(sheet, Boolean(shot.isWhole));
      markSides(sheet);
    }
    if (shot.isWhole && load.container.gravity) markGravity(sheet, load.container.gravity);
    if (shot.hasFreeSpace) markFreeSpace(sheet);
    const ends = writeEnds(sheet, shot.links ?? []);
    for (const block of shot.tagged.length <= MOST_TAGGED ? shot.tagged : []) {
      if (!ends.has(block.boxes[0])) this.writeTag(sheet, shot, block);
    }
    writeMeasures(pen, measures);
  }

  /** @param {Shot} shot @param {number} density @param {boolean} hasMoved */
  drawLayer(shot, density, hasMoved) {
    const { load, crop, fresh, pointed } = shot,
      { pieces } = load,
      camera = cameraOf(shot, density);
    const [columns, rows] = [shot.width, shot.height].map((length) => Math.ceil(density * length));
    const isResized = columns !== this.raster.width || rows !== this.raster.height;
    const fill = (/** @type {Raster} */ raster, /** @type {Bounds[]} */ all, /** @type {number[]} */ chosen) => {
      if (!isResized && !hasMoved) return;
      const inside = crop ? chosen.filter((at) => meets(all[at], crop)) : chosen,
        parts = crop ? [...all] : all;
      if (crop) for (const at of inside) parts[at] = cropped(all[at], crop);
      raster.resize(columns, rows);
      raster.draw(parts, inside, camera);
    };
    const colorOf = (/** @type {number} */ at) => {
      const { kind, box } = pieces[at];
      if (box === NOTHING) return scene.deckColor;
      // A carton has the stop and the group of its pallet.
      const color = colorOfKind(colorOfKind === COLORINGS.kind ? kind : pieces[box].kind);
      return box === pointed ? color.map((part) => part + 55) : color;
    };
    const isBright = new Set(fresh?.concat(load.deck));
    const paleColorOf = (/** @type {number} */ at) =>
      isBright.has(at) ? colorOf(at) : colorOf(at).map((part) => 0.12 * part + 222);
    fill(this.raster, pieces, shot.shown.concat(load.deck));
    this.raster.shade(pieces.length, fresh ? paleColorOf : colorOf, camera, fresh && isBright);
    this.hasFresh = Boolean(fresh);
    if (fresh) {
      fill(this.fresh, pieces, fresh);
      this.fresh.shade(pieces.length, colorOf, camera);
      this.raster.showThrough(this.fresh);
    }
    if (load.zones.length > 0) {
      fill(this.zones, load.zones, upTo(load.zones.length));
      this.raster.hatch(this.zones);
    }
    if (isResized) [this.layer.width, this.layer.height] = [columns, rows];
    this.layer.getContext("2d")?.putImageData(this.raster.image, 0, 0);
  }

  /** The piece at a place given in shares of the width and height. @param {number} x @param {number} y */
  pieceAt(x, y) {
    const fresh = this.hasFresh ? this.fresh.indexAt(x, y) : NOTHING;
    return fresh === NOTHING ? this.raster.indexAt(x, y) : fresh;
  }

  /** @param {Sheet} sheet @param {Shot} shot @param {Block} block */
  writeTag({ pen, camera, load }, { fresh, view, width, height }, block) {
    const first = block.boxes[0],
      members = new Set(block.boxes);
    const isSeen = (/** @type {number[]} */ [x, y]) =>
      members.has(load.pieces[this.pieceAt(x / width, y / height)]?.box);
    const cornersOf = (
      /** @type {number[]} */ [x, y],
      /** @type {number[]} */ [across, down],
      /** @type {number} */ share,
    ) => [-share, share].flatMap((u) => [-share, share].map((v) => [x + u * across, y + v * down]));
    const spots = function* () {
      yield* spotsOf(block, camera, SPOTS_ON_A_FACE);
      for (const at of block.boxes.slice(-MOST_BOXES_TRIED)) yield* spotsOf(load.bounds[at], camera, [[0.5, 0.5]]);
    };
    const text = listed([tagOf(load, block), fresh && load.kindOf(first).thisSideUp && "↑↑"], " ");
    const lettering = { isBold: Boolean(fresh), ...(isFixed(load.boxes[first]) ? FIXED_LETTERING : { fill: PAPER }) };
    // The crew must still see what a label names, so that of a small fresh block stands beside it.
    const [u, v] = pen.reachOf(text, lettering),
      [across, down] = extentOf(block, view).map((length) => camera.scale * length);
    const isSmall = fresh && across * down < 16 * u * v;
    if (!isSmall && pen.write(text, spots(), lettering, (spot, reach) => cornersOf(spot, reach, 0.8).every(isSeen)))
      return;
    if (!fresh && !(scene.isLayout && load.boxes.length <= MOST_LENGTHS)) return;
    const point = [...spots()].find(isSeen) ?? (fresh && project(camera, middleOf(block)));
    /** @type {Suits} */
    const isBeside = (spot, reach) =>
      [spot, ...cornersOf(spot, reach, 1.2)].every(([x, y]) =>
        fresh ? this.fresh.indexAt(x / width, y / height) === NOTHING : !isSeen([x, y]),
      );
    const isWritten =
      point &&
      (pen.writeNear(text, point, lettering, 32, isBeside) ??
        pen.writeNear(text, point, lettering, fresh ? Math.max(width, height) : 8));
    if (isWritten) pen.leadTo(point);
  }
}

const SPOTS_ON_A_FACE = [
  [0.5, 0.5],
  [0.25, 0.75],
  [0.75, 0.75],
  [0.25, 0.25],
  [0.75, 0.25],
];

/** Places on the faces towards the eye. @param {Bounds} bounds @param {Camera} camera @param {number[][]} spots */
function spotsOf({ low, high }, camera, spots) {
  const { eye } = camera,
    faces = upTo(3).filter((axis) => Math.abs(eye[axis]) > 0.1);
  faces.sort((a, b) => Math.abs(eye[b]) - Math.abs(eye[a]));
  return spots.flatMap((shares) =>
    faces.map((axis) =>
      project(
        camera,
        low.map(
          (start, k) => start + (high[k] - start) * (k === axis ? Number(eye[k] > 0) : shares[(k + 2 - axis) % 3]),
        ),
      ),
    ),
  );
}

/** A load with all aboard, and what is marked on it at first. @param {Load} load */
function wholeOf(load) {
  const all = upTo(load.boxes.length),
    tagged = load.steps.flatMap((step) => step.blocks);
  return { load, shown: load.piecesOf(all), tagged, isWhole: true, hasFreeSpace: true };
}

/** The part of a container that shows some steps among their neighbours. @param {Load} load @param {Step[]} steps */
function cropOf(load, steps) {
  const { low, high } = hullOf(steps),
    width = load.sides[1],
    { hull } = load;
  // The crew finds a place by the side walls and the floor, so these stay in the picture.
  const before = load.type.door ? 0.2 * width : Math.max(width, high[0] - low[0]);
  const after = load.type.door ? 0.05 * width : before;
  const loaded = hullOf(load.steps.slice(0, steps[steps.length - 1].number + 1));
  const top = load.type.door || !scene.hasSteps ? hull.high[UP] : loaded.high[UP];
  return cropped(hull, {
    low: moveTo(hull.low, 0, low[0] - before),
    high: moveTo(moveTo(hull.high, UP, top), 0, high[0] + after),
  });
}

/**
 * Some steps that follow each other, as the load stands after them.
 * @param {Load} load @param {Step[]} steps @returns {Shot}
 */
function closeUpOf(load, steps) {
  const boxes = steps.flatMap((step) => step.boxes),
    [width, height] = CLOSE_UP_SIZE;
  return {
    load,
    shown: load.piecesOf(upTo(boxes[boxes.length - 1] + 1)),
    fresh: load.piecesOf(boxes),
    tagged: steps.flatMap((step) => step.blocks),
    mounted: boxes,
    crop: cropOf(load, steps),
    view: load.type.door ? FROM_DOORWAY : FIRST_VIEW,
    width,
    height,
  };
}

const stillPainter = new Painter();

/** Draws a picture that will not move. @param {HTMLCanvasElement} canvas @param {Shot} shot */
function drawStill(canvas, shot, sharpness = 2) {
  stillPainter.draw(canvas, shot, Math.max(2, sharpness), sharpness);
  return canvas;
}

/** @param {Shot} shot @param {string} title */
const figureOf = (shot, title, sharpness = 2) =>
  make(
    "figure",
    {},
    make("figcaption", {}, title),
    drawStill(make("canvas", { role: "img", ariaLabel: title }), shot, sharpness),
  );
