// Lines and labels on a canvas. No label is written over another, or past the canvas's edge.

const INK = "#26303b";
const FONT = "system-ui, sans-serif";

/** @typedef {{color?: string, fill?: string, isBold?: boolean, isFramed?: boolean, angle?: number}} Lettering */
/**
 * Whether a label of half this width and height may stand there.
 * @typedef {(spot: number[], reach: number[]) => boolean} Suits
 */

class Pen {
  /** @param {CanvasRenderingContext2D} context @param {number} width @param {number} height @param {number} font */
  constructor(context, width, height, font) {
    this.context = context;
    this.size = [width, height];
    this.font = font;
    /** The middles of the labels so far, and half their widths and heights. @type {number[][]} */
    this.taken = [];
    [context.textAlign, context.textBaseline, context.lineJoin] = ["center", "middle", "round"];
  }

  /** @param {Line[]} lines @param {string} color @param {number[]} dashes */
  stroke(lines, color, width = 1, dashes = []) {
    const { context } = this;
    [context.strokeStyle, context.lineWidth] = [color, width];
    context.setLineDash(dashes);
    context.beginPath();
    for (const { from, to } of lines) {
      context.moveTo(from[0], from[1]);
      context.lineTo(to[0], to[1]);
    }
    context.stroke();
    context.setLineDash([]);
  }

  /** @param {number[][]} points @param {string} color */
  fill(points, color) {
    const { context } = this;
    context.fillStyle = color;
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
    context.fill();
  }

  /** Half the width and height of a label. @param {string} text @param {Lettering} lettering */
  reachOf(text, { isBold }) {
    this.context.font = `${isBold ? "bold " : ""}${this.font}px ${FONT}`;
    return [this.context.measureText(text).width / 2 + 2, this.font / 2 + 1.5];
  }

  /**
   * Writes at the first of the spots that is free and that `suits` accepts, and returns it.
   * @param {string} text @param {Iterable<number[]>} spots @param {Lettering} lettering @param {Suits} [suits]
   */
  write(text, spots, lettering = {}, suits) {
    const { context, size, taken } = this,
      { color = INK, fill, angle = 0 } = lettering;
    const [u, v] = this.reachOf(text, lettering),
      [cos, sin] = [Math.cos(angle), Math.sin(angle)].map(Math.abs);
    const reach = [u * cos + v * sin, u * sin + v * cos];
    for (const spot of spots) {
      if (spot.some((at, k) => at < reach[k] || at > size[k] - reach[k]) || (suits && !suits(spot, reach))) continue;
      if (taken.some((other) => spot.every((at, k) => Math.abs(at - other[k]) < reach[k] + other[2 + k] + 1))) continue;
      taken.push([...spot, ...reach]);
      context.save();
      context.translate(spot[0], spot[1]);
      context.rotate(angle);
      if (fill) {
        context.fillStyle = fill;
        context.fillRect(-u, -v, 2 * u, 2 * v);
      }
      [context.fillStyle, context.strokeStyle, context.lineWidth] = [color, color, 1];
      if (lettering.isFramed) context.strokeRect(-u, -v, 2 * u, 2 * v);
      context.fillText(text, 0, 0.5);
      context.restore();
      return spot;
    }
    return null;
  }

  /**
   * Writes as near to a point as there is room.
   * @param {string} text @param {number[]} point @param {Lettering} lettering @param {number} farthest @param {Suits}
   * [suits]
   */
  writeNear(text, point, lettering = {}, farthest = 40, suits) {
    const spots = function* () {
      for (let radius = 0; radius <= farthest; radius += 4) {
        for (let turn = 0; turn < (radius ? 16 : 1); turn++) {
          yield [
            point[0] + radius * Math.sin((turn * Math.PI) / 8),
            point[1] + radius * Math.cos((turn * Math.PI) / 8),
          ];
        }
      }
    };
    return this.write(text, spots(), lettering, suits);
  }

  /** A line from the last label's edge to what it names. @param {number[]} point */
  leadTo(point) {
    const [x, y, u, v] = this.taken[this.taken.length - 1],
      [dx, dy] = [point[0] - x, point[1] - y];
    const share = Math.min(u / Math.abs(dx), v / Math.abs(dy));
    if (share < 1) this.stroke([{ from: [x + share * dx, y + share * dy], to: point }], INK, 1.2);
  }
}
