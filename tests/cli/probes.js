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

const textsOf = (selector, root = document) => [...root.querySelectorAll(selector)].map((node) => node.textContent);
const rowsOf = (part, row = "") =>
  [...document.querySelectorAll(`${part} tbody tr${row}`)].map((line) => textsOf("td", line).join("|"));

/** The number of a canvas's pixels whose colour passes a test. */
function pixelsOf(canvas, passes) {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let count = 0;
  for (let at = 0; at < data.length; at += 4) count += data[at + 3] > 0 && passes(...data.subarray(at, at + 3));
  return count;
}

async function choose(id, value, type = "change") {
  byId(id).value = value;
  byId(id).dispatchEvent(new Event(type));
  await settle();
}

async function controls() {
  const canvas = byId("view"), first = canvas.toDataURL(), seen = {};
  seen.marker = [3, -4].map((x) => colorAt(canvas, canvas.width / 2 + x, canvas.height / 2 + 3));
  // Turns to look straight down, with x to the right and y upwards.
  send("pointerdown", 0, 0, { buttons: 1 });
  send("pointermove", 150 * (0.95 + Math.PI / 2), 300, { buttons: 1 });
  send("pointerup", 0, 0);
  await settle();
  seen.fromAbove = tipAt(12, -12);
  await choose("step", 700, "input");
  [seen.peeled, seen.shown, seen.corner] = [tipAt(12, -12), byId("shown").textContent, tipAt(250, 150)];
  seen.row = rowsOf("#boxes", "[aria-current=true]");
  send("wheel", 0, 0, { deltaY: -800 });
  await settle();
  seen.zoomedCorner = tipAt(250, 150);
  byId("reset").click();
  await settle();
  return { ...seen, isReset: canvas.toDataURL() === first };
}

async function names() {
  const svg = new DOMParser().parseFromString(svgText, "image/svg+xml");
  const tip = tipAt(30, 30);
  dispatchEvent(new Event("beforeprint"));
  const printed = textsOf("#sheets .stage td.words");
  const foreign = document.querySelectorAll("img").length + svg.querySelectorAll("img, script, parsererror").length;
  const svgLabel = svg.querySelector("g > text").textContent;
  return { tip, heading: byId("title").textContent, svgLabel, printed, foreignElements: foreign };
}

async function plan() {
  const isHatching = (red, green, blue) => red > 170 && green < 0.65 * red && Math.abs(green - blue) < 25;
  const hatched = () => [...document.querySelectorAll("main canvas")].map((one) => pixelsOf(one, isHatching) > 50);
  const needles = [...document.querySelectorAll("#gravity .needle")];
  const seen = {
    overview: rowsOf("#overview"),
    legend: rowsOf("#legend"),
    gravity: rowsOf("#gravity"),
    needles: needles.map((needle) => Math.round(parseFloat(needle.style.left))),
    boxes: rowsOf("#boxes"),
    hatched: hatched(),
    steps: [],
  };
  for (const button of ["next", "next", "next", "next", "back"]) {
    byId(button).click();
    seen.steps.push(byId("shown").textContent.split(";")[0]);
  }
  await choose("container", 1);
  seen.second = { heading: byId("heading").textContent, boxes: rowsOf("#boxes"), hatched: hatched() };
  dispatchEvent(new Event("beforeprint"));
  return { ...seen, printed: textsOf("#sheets .stage h3"), printedLeftOut: textsOf("#sheets h3")[1] };
}

async function paper() {
  dispatchEvent(new Event("beforeprint"));
  const numbers = textsOf("#sheets .stage td:nth-child(2)").map(Number);
  const isColored = (red, _, blue) => blue - red > 60;
  const pictures = [...document.querySelectorAll("#sheets .stage canvas")];
  return { numbers, pictures: pictures.length, blank: pictures.filter((one) => pixelsOf(one, isColored) < 50).length };
}

/** Opens the page in a frame, since a window cannot be made as narrow as a phone. */
async function phone() {
  const frame = Object.assign(document.createElement("iframe"), { srcdoc: pageText, width: 360, height: 740 });
  await new Promise((loaded) => document.body.append(Object.assign(frame, { onload: loaded })));
  await settle();
  const { clientWidth, scrollWidth } = frame.contentDocument.documentElement;
  const widths = [...frame.contentDocument.querySelectorAll("canvas")].map((one) => one.clientWidth);
  return { overflow: scrollWidth - clientWidth, widePictures: widths.filter((width) => width > 300).length };
}

/** Casts rays through both pictures, and counts the points that do not show the first box that a ray meets. */
async function occlusion() {
  const { kinds, containers: [{ boxes, sides }] } = JSON.parse(byId("scene").textContent);
  boxes.sort((a, b) => a.index - b.index);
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
  const height = sides.reduce((sum, side, k) => sum + side * Math.abs(down[k]), 0);
  const svgScale = 560 / height, pageScale = (byId("view").clientHeight - 52) / height;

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
      const isOf = (kind) =>
        [0.72, 0.87, 1].some((shade) => kind.color.every((part, k) => Math.abs(part * shade - color[k]) < 2));
      const painted = kinds.findIndex(isOf);
      const isBare = color.every((part) => part > 235) && Math.hypot(x, y) > 1;
      seen.wrongInSvg += isBare || (painted >= 0 && painted !== front.index);
      seen.wrongInPage += !tipAt(pageScale * x, pageScale * y)?.includes(`box ${front.index}`);
    }
  }
  return { ...seen, hidings: [...hidings].sort() };
}
