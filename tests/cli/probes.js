// Runs before the page's own script, works its controls, and reports what it shows.

// Under a virtual clock, frames are not drawn but timers run.
window.requestAnimationFrame = (callback) => setTimeout(callback);

const errors = [];
addEventListener("error", (event) => errors.push(event.message));
addEventListener("securitypolicyviolation", (event) => errors.push(`it asked for ${event.blockedURI}`));

const byId = (id) => document.getElementById(id);
const settle = () => new Promise((done) => setTimeout(done, 400));

function report(probe) {
  addEventListener("load", async () => {
    await settle();
    const seen = await probe().catch((error) => void errors.push(String(error)));
    const text = JSON.stringify({ ...seen, errors });
    document.body.append(Object.assign(document.createElement("pre"), { id: "report", textContent: text }));
  });
}

/** Sends an event to the canvas, at an offset from its middle. */
function send(type, x, y, more = {}) {
  const { left, top, width, height } = byId("view").getBoundingClientRect();
  const Kind = type === "wheel" ? WheelEvent : PointerEvent;
  const place = { clientX: left + width / 2 + x, clientY: top + height / 2 + y };
  byId("view").dispatchEvent(new Kind(type, { ...place, bubbles: true, ...more }));
}

function tipAt(x, y) {
  send("pointermove", x, y);
  return byId("tip").hidden ? null : byId("tip").textContent;
}

const colorAt = (canvas, x, y) => [...canvas.getContext("2d").getImageData(x, y, 1, 1).data.slice(0, 3)];

async function controls() {
  const canvas = byId("view"), first = canvas.toDataURL(), seen = {};
  seen.marker = [3, -4].map((x) => colorAt(canvas, canvas.width / 2 + x, canvas.height / 2 + 3));
  // Turns to look straight down, with x to the right and y upwards.
  send("pointerdown", 0, 0, { buttons: 1 });
  send("pointermove", 150 * (0.95 + Math.PI / 2), 300, { buttons: 1 });
  send("pointerup", 0, 0);
  await settle();
  seen.fromAbove = tipAt(12, -12);
  byId("peel").value = 300;
  byId("peel").dispatchEvent(new Event("input"));
  await settle();
  [seen.peeled, seen.shown, seen.corner] = [tipAt(12, -12), byId("shown").textContent, tipAt(400, 200)];
  send("wheel", 0, 0, { deltaY: -800 });
  await settle();
  seen.zoomedCorner = tipAt(400, 200);
  byId("reset").click();
  await settle();
  return { ...seen, isReset: canvas.toDataURL() === first };
}

async function names() {
  const svg = new DOMParser().parseFromString(svgText, "image/svg+xml");
  const tip = tipAt(30, 30);
  const foreign = document.querySelectorAll("img").length + svg.querySelectorAll("img, script, parsererror").length;
  const svgLabel = svg.querySelector("g > text").textContent;
  return { tip, heading: byId("title").textContent, svgLabel, foreignElements: foreign };
}

/** Casts rays through both pictures, and counts the points that do not show the first box that a ray meets. */
async function occlusion() {
  const { boxes, sides } = JSON.parse(byId("scene").textContent);
  const [sin, cos, rise, level] = [Math.sin(0.95), Math.cos(0.95), Math.sin(0.5), Math.cos(0.5)];
  const [right, down, eye] = [[-sin, cos, 0], [cos * rise, sin * rise, -level], [cos * level, sin * level, rise]];
  const hitsAt = (x, y) => {
    const hits = boxes.map(({ center, size }, index) => {
      const reach = (end) => eye.map((part, k) => (center[k] + end * size[k] - x * right[k] - y * down[k]) / part);
      const leaves = Math.min(...reach(0.5));
      return { index, leaves, face: reach(0.5).indexOf(leaves), isHit: Math.max(...reach(-0.5)) < leaves };
    });
    return hits.filter((hit) => hit.isHit).sort((a, b) => b.leaves - a.leaves);
  };

  const image = new Image();
  await new Promise((loaded, failed) => {
    Object.assign(image, { onload: loaded, onerror: failed, src: `data:image/svg+xml,${encodeURIComponent(svgText)}` });
  });
  const sheet = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
  sheet.getContext("2d", { willReadFrequently: true }).drawImage(image, 0, 0);
  const svgScale = 560 / sides.reduce((sum, side, k) => sum + side * Math.abs(down[k]), 0);
  const pageScale = (0.94 * byId("view").clientHeight) / Math.hypot(...sides);

  const hidings = new Set(), seen = { wrongInSvg: 0, wrongInPage: 0 };
  for (let x = -6; x < 6; x += 0.2) {
    for (let y = -6; y < 6; y += 0.2) {
      const [front, next] = hitsAt(x, y);
      const isOnFace = ([dx, dy]) => ["index", "face"].every((key) => hitsAt(x + dx, y + dy)[0]?.[key] === front[key]);
      const isClearOfEdges = front && [[-0.1, -0.1], [-0.1, 0.1], [0.1, -0.1], [0.1, 0.1]].every(isOnFace);
      if (!isClearOfEdges) continue;
      if (next) hidings.add(`${front.index} hides ${next.index}`);
      const color = colorAt(sheet, 440 + svgScale * x, 308 + svgScale * y);
      // Lines and the marker lie over the faces, so only the colour of another box counts as wrong.
      const isOf = (box) => [0.72, 0.87, 1].some((shade) => box.color.every((c, k) => Math.abs(c * shade - color[k]) < 2));
      const painted = boxes.findIndex(isOf);
      const isBare = color.every((part) => part > 235) && Math.hypot(x, y) > 1;
      seen.wrongInSvg += isBare || (painted >= 0 && painted !== front.index);
      seen.wrongInPage += !tipAt(pageScale * x, pageScale * y)?.includes(`box ${front.index}`);
    }
  }
  return { ...seen, hidings: [...hidings].sort() };
}
