// Runs before the page's own script, works its controls, and reports what it shows.

const errors = [];
addEventListener("error", (event) => errors.push(event.message));
addEventListener("securitypolicyviolation", (event) => errors.push(`it asked for ${event.blockedURI}`));

/** Per canvas, the texts that it shows and their bounds in its pixels. */
const written = new WeakMap();
const { fillText, clearRect } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.clearRect = function (...area) {
  written.set(this.canvas, []);
  clearRect.apply(this, area);
};
CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
  const ink = this.measureText(text),
    matrix = this.getTransform();
  const corners = [-ink.actualBoundingBoxLeft, ink.actualBoundingBoxRight].flatMap((u) =>
    [-ink.actualBoundingBoxAscent, ink.actualBoundingBoxDescent].map((v) =>
      matrix.transformPoint({ x: x + u, y: y + v }),
    ),
  );
  const [low, high] = [Math.min, Math.max].map((end) =>
    ["x", "y"].map((k) => end(...corners.map((corner) => corner[k]))),
  );
  written.get(this.canvas).push({ text, low, high });
  fillText.call(this, text, x, y);
};
const labelsOf = (canvas) => written.get(canvas).map((label) => label.text);

function byId(id) {
  return document.getElementById(id);
}

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const nap = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

/** Outlasts the page's own timers, which began earlier, and the frame that they ask for. */
async function settle() {
  await nap(160);
  await new Promise(requestAnimationFrame);
}

async function report(probe) {
  await settle();
  const seen = await probe().catch((error) => void errors.push(error.stack));
  return JSON.parse(JSON.stringify({ ...seen, errors }).replaceAll("\u00a0", " "));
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

const textsOf = (selector, root = document) => all(selector, root).map((node) => node.textContent);
const rowsOf = (part, row = "") =>
  [...document.querySelectorAll(`${part} tbody tr${row}`)].map((line) => textsOf("td", line).join("|"));

/** A step's number, its boxes, and each of its blocks. */
const stepText = (step) =>
  [...step.children]
    .map((line) => line.textContent)
    .join("|")
    .replaceAll("\u00a0", " ")
    .replace(step.querySelector(".tag").textContent, "$&|");
const stepLine = () => byId("shown").querySelector("p").textContent.split(".")[0].replaceAll("\u00a0", " ");

/** The number of a canvas's pixels whose colour passes a test. */
function pixelsOf(canvas, passes) {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let count = 0;
  for (let at = 0; at < data.length; at += 4) count += data[at + 3] > 0 && passes(...data.subarray(at, at + 3));
  return count;
}

async function choose(id, value) {
  byId(id).value = value;
  for (const type of ["input", "change"]) byId(id).dispatchEvent(new Event(type));
  await settle();
}

async function controls() {
  const canvas = byId("view"),
    first = canvas.toDataURL(),
    seen = {};
  seen.marker = [3, -4].map((x) => colorAt(canvas, canvas.width / 2 + x, canvas.height / 2 + 3));
  // Turns to look straight down, with x to the right and y upwards.
  send("pointerdown", 0, 0, { buttons: 1 });
  send("pointermove", 150 * (Math.PI / 2 - 0.95), 300, { buttons: 1 });
  send("pointerup", 0, 0);
  await settle();
  seen.fromAbove = tipAt(12, -12);
  document.querySelector("#boxes summary").click();
  await choose("order", "boxes");
  await choose("step", 700);
  [seen.peeled, seen.shown, seen.corner] = [tipAt(12, -12), byId("shown").textContent, tipAt(250, 150)];
  seen.row = rowsOf("#boxes", "[aria-current=true]");
  seen.pages = [null, "Later", "Show all"].map((text) => {
    all("#boxes button")
      .find((button) => button.textContent === text)
      ?.click();
    return [textsOf("#boxes .pager:not([hidden]) span")[0], rowsOf("#boxes").length];
  });
  send("wheel", 0, 0, { deltaY: -800 });
  await settle();
  seen.zoomedCorner = tipAt(250, 150);
  byId("reset").click();
  await choose("step", 1001);
  return { ...seen, isReset: canvas.toDataURL() === first };
}

async function names() {
  const svg = new DOMParser().parseFromString(svgText, "image/svg+xml");
  const tip = tipAt(30, 30);
  dispatchEvent(new Event("beforeprint"));
  const printed = all("#sheets .step").map(stepText);
  const foreign = document.querySelectorAll("img").length + svg.querySelectorAll("img, script, parsererror").length;
  const svgLabel = svg.querySelector("g > text").textContent;
  return { tip, heading: byId("title").textContent, svgLabel, printed, foreignElements: foreign };
}

async function plan() {
  const isHatching = (red, green, blue) => red > 170 && green < 0.65 * red && Math.abs(green - blue) < 40;
  const hatched = () => [...document.querySelectorAll("main canvas")].map((one) => pixelsOf(one, isHatching) > 50);
  const needles = all("#checks .needle");
  const everyBox = async () => {
    document.querySelector("#boxes summary").click();
    await settle();
    return rowsOf("#boxes");
  };
  const seen = {
    overview: rowsOf("#overview"),
    legend: rowsOf("#legend"),
    gravity: rowsOf("#checks"),
    needles: needles.map((needle) => Math.round(parseFloat(needle.style.left))),
    boxes: await everyBox(),
    hatched: hatched(),
    steps: [],
  };
  for (const button of ["next", "next", "next", "back"]) {
    byId(button).click();
    seen.steps.push(stepLine());
  }
  await choose("container", 1);
  seen.second = { heading: byId("heading").textContent, boxes: await everyBox(), hatched: hatched() };
  dispatchEvent(new Event("beforeprint"));
  return { ...seen, printed: all("#sheets .step").map(stepText), printedLeftOut: textsOf("#sheets h3")[1] };
}

/** Checks the printed pictures, and builds the load again from the words of its steps alone, as a crew would. */
async function paper() {
  dispatchEvent(new Event("beforeprint"));
  const seen = {
    overlaps: [],
    unlabelled: [],
    blank: [],
    withoutDoor: [],
    misplaced: [],
    labels: 0,
    blocks: 0,
    rebuilt: 0,
  };
  for (const canvas of all("#sheets canvas")) {
    const labels = written.get(canvas),
      meet = (a, b) => [0, 1].every((k) => a.low[k] < b.high[k] && b.low[k] < a.high[k]);
    seen.labels += labels.length;
    labels.forEach((a, at) =>
      seen.overlaps.push(
        ...labels
          .slice(at + 1)
          .filter((b) => meet(a, b))
          .map((b) => [a, b]),
      ),
    );
    seen.overlaps.push(
      ...labels.filter(({ low, high }) => Math.min(...low) < 0 || high[0] > canvas.width || high[1] > canvas.height),
    );
  }
  const {
    containers: [{ boxes, sides }],
  } = JSON.parse(byId("scene").textContent);
  const cornerOf = ({ center, size }) => center.map((middle, k) => Math.round(middle + (sides[k] - size[k]) / 2));
  const steps = all("#sheets .card").flatMap((card) => {
    const canvas = card.querySelector("canvas"),
      own = all(".step", card).map(stepText);
    if (pixelsOf(canvas, (...parts) => Math.max(...parts) - Math.min(...parts) > 40) < 700) seen.blank.push(own);
    if (!labelsOf(canvas).includes("door")) seen.withoutDoor.push(own);
    for (const step of own) {
      const [tag, title, ...blocks] = step.split("|"),
        [length, width, height] = /(\d+) × (\d+) × (\d+)/.exec(title).slice(1).map(Number);
      const places = blocks.flatMap((words) => {
        if (!labelsOf(canvas).includes(tag + (/^([a-c])\)/.exec(words)?.[1] ?? ""))) seen.unlabelled.push(step);
        const size = words.includes("long side across") ? [width, length, height] : [length, width, height];
        const counts = ["deep", "across", "high"].map((word) =>
          Number(new RegExp(`(\\d+) ${word}`).exec(words)?.[1] ?? 1),
        );
        const corner = /at x (\d+), y (\d+), z (\d+)/.exec(words).slice(1).map(Number);
        const rows = counts.map((count, k) => Array.from({ length: count }, (_, at) => corner[k] + at * size[k]));
        return rows[0].flatMap((x) => rows[1].flatMap((y) => rows[2].map((z) => `${[x, y, z]} ${size}`)));
      });
      const due = boxes
        .slice(seen.rebuilt, (seen.rebuilt += places.length))
        .map((box) => `${cornerOf(box)} ${box.size}`);
      if (places.sort().join() !== due.sort().join()) seen.misplaced.push(step);
      seen.blocks += blocks.length;
    }
    return own;
  });
  return { ...seen, steps };
}

async function printedWords() {
  dispatchEvent(new Event("beforeprint"));
  const [steps, labels] = [all("#sheets .step").map(stepText), all("#sheets canvas").flatMap(labelsOf)];
  return { steps, labels, headings: textsOf("#sheets .sheet > * > h2"), text: byId("sheets").textContent };
}

/** The letters of an element as they are seen from left to right. */
function seenOrder(root) {
  const letters = [],
    texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT),
    range = new Range();
  while (texts.nextNode()) {
    [...texts.currentNode.data].forEach((letter, at) => {
      range.setStart(texts.currentNode, at);
      range.setEnd(texts.currentNode, at + 1);
      if (/[^\s\p{Cf}]/u.test(letter)) letters.push({ letter, x: range.getBoundingClientRect().x });
    });
  }
  return letters
    .sort((a, b) => a.x - b.x)
    .map(({ letter }) => letter)
    .join("");
}

async function directions() {
  const svg = document.body.appendChild(new DOMParser().parseFromString(svgText, "image/svg+xml").documentElement);
  return { page: all("#steps .step > :first-child").map(seenOrder), svg: all("rect + text", svg).map(seenOrder) };
}

async function truck() {
  const isDoorOnTheRight = (canvas) =>
    written.get(canvas).find(({ text }) => text === "door").low[0] > canvas.width / 2;
  const seen = {
    axles: rowsOf("#checks section:nth-child(2)"),
    room: textsOf("#checks section:nth-child(3) p"),
    doorOnTheRight: all("main canvas").map(isDoorOnTheRight),
    unloading: rowsOf("#unloading"),
    colorsOfStops: [],
  };
  await choose("color", "stop");
  for (const only of ["", "stop 1", "stop 2"]) {
    await choose("only", only);
    const tests = [(red, _, blue) => blue - red > 70, (red, green, blue) => red - blue > 100 && green > 120];
    seen.colorsOfStops.push(tests.map((passes) => pixelsOf(byId("view"), passes) > 5000));
  }
  return { ...seen, key: textsOf("#key .controls > span") };
}

async function layout() {
  document.querySelector("#marks [value=gaps]").click();
  await settle();
  return { rows: rowsOf("#layout"), labels: labelsOf(byId("view")) };
}

async function order() {
  const seen = { title: document.title, legend: rowsOf("#legend"), steps: all("#steps .step").map(stepText) };
  [seen.groups, seen.facts] = [rowsOf("#checks section:last-child"), byId("facts").textContent];
  seen.found = [await search("A-17"), await search("jam"), await search("meyer")];
  await search("jam");
  clickRow("#hits", 0);
  await settle();
  seen.shown = stepLine();
  // From the top: where the fresh cartons lie along the container, in tenths of the picture's width.
  const top = all("#views canvas")[0],
    row = Math.round(top.height * 0.4);
  const isBright = (x) => Math.max(...colorAt(top, x, row)) - Math.min(...colorAt(top, x, row)) > 60;
  seen.brightTenths = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].filter((at) =>
    isBright(30 + ((top.width - 60) * (at + 0.5)) / 10),
  );
  await choose("color", "group");
  await choose("only", "group 1");
  return { ...seen, key: textsOf("#key .controls > span"), filtered: stepLine() };
}

async function hardware() {
  const isMountColor = (red, green, blue) => red < 40 && Math.abs(green - 118) < 15 && Math.abs(blue - 110) < 15;
  const mountPixels = [pixelsOf(byId("view"), isMountColor) > 200];
  document.querySelector("#marks [value=mounts]").click();
  await settle();
  mountPixels.push(pixelsOf(byId("view"), isMountColor) > 200);
  return { mountPixels, steps: all("#steps .step").map(stepText), apart: rowsOf("#layout section:last-child") };
}

async function pallet() {
  const isWood = (red, green, blue) =>
    red > 150 && Math.abs(green / red - 0.86) < 0.01 && Math.abs(blue / red - 0.654) < 0.01;
  const decks = all("main canvas").map((canvas) => pixelsOf(canvas, isWood) > 200);
  return {
    decks,
    facts: byId("facts").textContent,
    steps: all("#steps .step").map(stepText),
    text: document.querySelector("main").textContent,
  };
}

/** What the list of containers, the facts and the step line say after some actions. */
async function after(...actions) {
  for (const action of actions) await action();
  await settle();
  return [byId("container").selectedOptions[0].text, /weight \d+/.exec(byId("facts").textContent)[0], stepLine()];
}

async function search(words) {
  await choose("find", words);
  return rowsOf("#hits");
}

function clickRow(part, row) {
  all(`${part} tbody tr`)[row].click();
}

/** Clicks on the picture where the tip has these words. */
function clickOn(words) {
  const offsets = Array.from({ length: 21 }, (_, at) => 20 * (at - 10));
  const [x, y] = offsets.flatMap((x) => offsets.map((y) => [x, y])).find(([x, y]) => tipAt(x, y)?.includes(words));
  for (const type of ["pointerdown", "pointerup"]) send(type, x, y);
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
  const {
    palette,
    kinds,
    containers: [{ boxes, sides }],
  } = JSON.parse(byId("scene").textContent);
  boxes.sort((a, b) => a.index - b.index);
  const [sin, cos, rise, level] = [Math.sin(-0.95), Math.cos(-0.95), Math.sin(0.5), Math.cos(0.5)];
  const [right, down, eye] = [
    [-sin, cos, 0],
    [cos * rise, sin * rise, -level],
    [cos * level, sin * level, rise],
  ];
  const hitsAt = (x, y) => {
    const hits = boxes.map(({ kind, center, size }, index) => {
      const reach = (end) =>
        eye.map((part, k) => (center[k] + Math.sign(part) * end * size[k] - x * right[k] - y * down[k]) / part);
      const [u, v] = [0, 1].map((k) => center[k] - x * right[k] - y * down[k]);
      const chord = 2 * Math.sqrt(size[0] ** 2 / 4 - (u * sin - v * cos) ** 2);
      const reachRound = (end) => [(u * cos + v * sin + end * chord) / level, reach(end)[2]];
      const [entries, exits] = [-0.5, 0.5].map(kinds[kind].isRound ? reachRound : reach);
      const leaves = Math.min(...exits);
      return { index, leaves, face: exits.indexOf(leaves), isHit: Math.max(...entries) < leaves };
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
  const svgScale = 560 / height,
    pageScale = (byId("view").clientHeight - 52) / height;

  const hidings = new Set(),
    seen = { wrongInSvg: 0, wrongInPage: 0 };
  for (let x = -6; x < 6; x += 0.2) {
    for (let y = -6; y < 6; y += 0.2) {
      const [front, next] = hitsAt(x, y);
      const isOnFace = ([dx, dy]) => ["index", "face"].every((key) => hitsAt(x + dx, y + dy)[0]?.[key] === front[key]);
      const isClearOfEdges =
        front &&
        [
          [-0.1, -0.1],
          [-0.1, 0.1],
          [0.1, -0.1],
          [0.1, 0.1],
        ].every(isOnFace);
      if (!isClearOfEdges) continue;
      if (next) hidings.add(`${front.index} hides ${next.index}`);
      const color = colorAt(sheet, 440 + svgScale * x, 308 + svgScale * y);
      // Lines and the marker lie over the faces, so only the colour of another box counts as wrong.
      const isOf = (own, index) =>
        (kinds[boxes[index].kind].isRound ? [color[1] / own[1]] : [0.72, 0.87, 1]).some((shade) =>
          own.every((part, k) => Math.abs(part * shade - color[k]) < 2),
        );
      const painted = palette.slice(0, boxes.length).findIndex(isOf);
      const isBare = color.every((part) => part > 235) && Math.hypot(x, y) > 1;
      seen.wrongInSvg += isBare || (painted >= 0 && painted !== front.index);
      seen.wrongInPage += !tipAt(pageScale * x, pageScale * y)?.includes(`box ${front.index}`);
    }
  }
  return { ...seen, hidings: [...hidings].sort() };
}
