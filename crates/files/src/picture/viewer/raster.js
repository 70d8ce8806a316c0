// Draws boxes with a depth buffer. That is right for any overlap, tells which box a pixel shows,
// and needs no WebGL, which remote desktops and cluster nodes often lack.

/**
 * A parallel projection. Each direction is a unit vector in the container's coordinates.
 * @typedef {object} Camera
 * @property {number[]} right
 * @property {number[]} down
 * @property {number[]} eye towards the viewer
 * @property {number} scale pixels per unit of length
 * @property {number} x the pixel of the container's middle
 * @property {number} y
 */

const ZONE_COLOR = [192, 57, 43];

/** @param {number[]} a @param {number[]} b */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @param {Camera} camera @param {number[]} point */
const project = (camera, point) => [
  camera.x + camera.scale * dot(point, camera.right),
  camera.y + camera.scale * dot(point, camera.down),
];

class Raster {
  width = 0;
  height = 0;
  image = new ImageData(1, 1);
  depths = new Float32Array(0);
  /** Per pixel, three times the index of its box plus the axis of its face. */
  faces = new Int32Array(0);
  /** Per cylinder that is drawn, the column of its axis and its radius in pixels. @type {Map<number, number[]>} */
  curves = new Map();

  /** @param {number} width @param {number} height */
  resize(width, height) {
    if (width === this.width && height === this.height) return;
    [this.width, this.height, this.image] = [width, height, new ImageData(width, height)];
    [this.depths, this.faces] = [new Float32Array(width * height), new Int32Array(width * height)];
  }

  /** @param {Bounds[]} boxes @param {number[]} shown their indices @param {Camera} camera */
  draw(boxes, shown, camera) {
    this.depths.fill(-Infinity);
    this.faces.fill(NOTHING);
    this.curves.clear();
    // With the nearest first, most later pixels fail the depth test and are not written.
    const nearness = new Float64Array(boxes.length);
    for (const at of shown) nearness[at] = dot(boxes[at].low, camera.eye) + dot(boxes[at].high, camera.eye);
    for (const index of [...shown].sort((a, b) => nearness[b] - nearness[a])) {
      const { disc } = boxes[index];
      if (disc) fillCylinder(this, boxes[index], disc, index, camera);
      for (let axis = 0; axis < 3 && !disc; axis++) {
        if (Math.abs(camera.eye[axis]) > 1e-4) this.fillFace(boxes[index], axis, 3 * index + axis, camera);
      }
    }
  }

  /** @param {Bounds} bounds @param {number} axis @param {number} face @param {Camera} camera */
  fillFace({ low, high }, axis, face, camera) {
    const { right, down, eye, scale } = camera;
    const { width, depths, faces } = this;
    const corner = [...low];
    if (eye[axis] > 0) corner[axis] = high[axis];
    const [x0, y0] = project(camera, corner);
    // The face is the corner plus s times one edge plus t times the other, for s and t from 0 to 1.
    const u = (axis + 1) % 3,
      v = (axis + 2) % 3;
    const uLength = scale * (high[u] - low[u]),
      vLength = scale * (high[v] - low[v]);
    const ux = uLength * right[u],
      uy = uLength * down[u],
      vx = vLength * right[v],
      vy = vLength * down[v];
    const area = ux * vy - uy * vx;
    // A slope of zero would be divided by.
    const sx = vy / area || 1e-12,
      sy = -vx / area,
      tx = -uy / area || 1e-12,
      ty = ux / area;
    const depth0 = scale * dot(corner, eye),
      depthX = -right[axis] / eye[axis],
      depthY = -down[axis] / eye[axis];
    const top = Math.max(0, Math.ceil(y0 + Math.min(uy, 0) + Math.min(vy, 0)));
    const bottom = Math.min(this.height, Math.ceil(y0 + Math.max(uy, 0) + Math.max(vy, 0)));
    for (let y = top; y < bottom; y++) {
      const s = sy * (y - y0),
        t = ty * (y - y0);
      const s0 = -s / sx,
        s1 = (1 - s) / sx,
        t0 = -t / tx,
        t1 = (1 - t) / tx;
      const left = Math.max(0, Math.ceil(x0 + Math.max(Math.min(s0, s1), Math.min(t0, t1))));
      const end = Math.min(width, Math.ceil(x0 + Math.min(Math.max(s0, s1), Math.max(t0, t1))));
      if (!(left < end)) continue;
      let depth = depth0 + depthX * (left - x0) + depthY * (y - y0);
      for (let at = (y * width + left) | 0, last = (y * width + end) | 0; at < last; at++, depth += depthX) {
        if (depth > depths[at]) {
          depths[at] = depth;
          faces[at] = face;
        }
      }
    }
  }

  /**
   * Colours the image, with a dark line wherever the face changes.
   * @param {number} count of boxes @param {(index: number) => number[]} colorOf red, green and blue, from 0 to 255
   * @param {Camera} camera @param {Set<number>} [bright] if given, the lines between other boxes are faint
   */
  shade(count, colorOf, camera, bright) {
    const { width, faces } = this;
    const light = camera.eye.map((part, k) => 0.6 * part - 0.7 * camera.down[k] + 0.3 * camera.right[k]);
    const lit = light.map((part, k) => Math.min(1, 0.74 + 0.36 * part * Math.sign(camera.eye[k])));
    const colors = new Uint8ClampedArray(12 * count + 4);
    for (let index = 0; index < count; index++) {
      const color = colorOf(index),
        shades = this.curves.has(index) ? [1, lit[0], lit[2]] : lit;
      for (let axis = 0, at = 12 * index + 4; axis < 3; axis++, at += 4) {
        for (let part = 0; part < 3; part++) colors[at + part] = color[part] * shades[axis];
        colors[at + 3] = 255;
      }
    }
    const palette = new Int32Array(colors.buffer),
      pixels = new Int32Array(this.image.data.buffer);
    const [ink, faint] = new Int32Array(Uint8Array.of(38, 48, 59, 255, 140, 150, 162, 255).buffer);
    const isBright = new Uint8Array(3 * count + 1).fill(Number(!bright));
    for (const index of bright ?? []) isBright.fill(1, 3 * index + 1, 3 * index + 4);
    for (let at = width; at < faces.length; at++) {
      const face = faces[at],
        left = faces[at - 1],
        above = faces[at - width];
      if (face === left && face === above) pixels[at] = palette[face + 1];
      else pixels[at] = isBright[face + 1] | isBright[left + 1] | isBright[above + 1] ? ink : faint;
    }
    if (this.curves.size > 0) shadeCurves(this, camera, light);
  }

  /** Lets the boxes of another raster show where those of this one hide them. @param {Raster} other */
  showThrough({ faces, image }) {
    const { data } = this.image,
      behind = image.data;
    for (let at = this.width; at < faces.length; at++) {
      if (faces[at] === NOTHING || faces[at] === this.faces[at]) continue;
      for (let part = 4 * at; part < 4 * at + 3; part++) data[part] = 0.55 * behind[part] + 0.45 * data[part];
    }
  }

  /** Hatches the image wherever the boxes of another raster are nearer. @param {Raster} other */
  hatch({ depths, faces }) {
    const { width } = this,
      { data } = this.image;
    for (let at = width; at < faces.length; at++) {
      if (!(depths[at] > this.depths[at])) continue;
      const isEdge =
        faces[at] !== faces[at - 1] ||
        faces[at] !== faces[at + 1] ||
        faces[at] !== faces[at - width] ||
        faces[at] !== faces[at + width];
      const cover = isEdge ? 1 : ((at % width) + Math.floor(at / width)) % 12 < 4 ? 0.65 : 0.2;
      const under = ((1 - cover) * data[4 * at + 3]) / 255;
      for (let part = 0; part < 3; part++) {
        data[4 * at + part] = (cover * ZONE_COLOR[part] + under * data[4 * at + part]) / (cover + under);
      }
      data[4 * at + 3] = 255 * (cover + under);
    }
  }

  /** The index of the box at a place given in shares of the width and height. @param {number} x @param {number} y */
  indexAt(x, y) {
    if (!(x >= 0 && x < 1 && y >= 0 && y < 1)) return NOTHING;
    return Math.floor(this.faces[Math.floor(y * this.height) * this.width + Math.floor(x * this.width)] / 3);
  }
}
