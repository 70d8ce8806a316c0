// Sets the page up, and joins its controls to the ways through the plan.

/** @param {string} id @param {string[][]} options each a value and its text */
function offer(id, options) {
  for (const [value, text] of options) chooser(id).add(new Option(text, value));
  chooser(id).hidden = options.length < 2;
}

function setUpControls() {
  offer(
    "container",
    scene.loads.map((equal) => [String(equal.containers[0]), titleOfLoads(equal)]),
  );
  offer("order", [
    ["steps", scene.hasSteps ? "Step by step" : "From the floor up"],
    ["boxes", "Box by box"],
    ...AXES.map((name) => [name, `Along ${name}`]),
  ]);
  element("heading").hidden = !chooser("container").hidden;
  const colorings = ["kind", STOPS.length > 0 ? "stop" : "", GROUPS.length > 0 ? "group" : ""].filter(Boolean);
  offer(
    "color",
    colorings.map((key) => [key, `Colour by ${key}`]),
  );
  offer("only", [
    ["", "All boxes"],
    ...STOPS.map((stop) => [`stop ${stop}`, `Only stop ${stop}`]),
    ...GROUPS.map((group, at) => [`group ${at}`, `Only ${group}`]),
  ]);
  /** @type {Record<string, boolean>} */
  const has = {
    links: scene.links.length > 0,
    gaps: hasGaps,
    mounts: scene.kinds.some((kind) => kind.mount),
    free: scene.containers.some((container) => container.survey),
  };
  for (const input of switches) {
    /** @type {HTMLElement} */ (input.parentElement).hidden = !has[input.value];
    input.addEventListener("change", () =>
      go({
        marks: switches
          .filter((own) => own.checked)
          .map((own) => own.value)
          .join(" "),
      }),
    );
  }
  chooser("container").addEventListener("change", () => actions.container(Number(chooser("container").value)));
  for (const key of ["order", "color"])
    chooser(key).addEventListener("change", () => go({ [key]: chooser(key).value }));
  chooser("only").addEventListener("change", () => {
    // A group travels in one container, so the filter leads there.
    place = { ...place, only: chooser("only").value };
    const holds = (/** @type {SceneContainer} */ { boxes }) => boxes.some(({ kind }) => passes(scene.kinds[kind]));
    const container = holds(load.container) ? NOTHING : scene.containers.findIndex(holds);
    go({ kind: NOTHING, box: NOTHING, ...(container !== NOTHING && { container }) });
  });
  // Browsers limit how often the address may change.
  slider.addEventListener("input", () => slideTo(Number(slider.value), false));
  slider.addEventListener("change", () => writePlace(place, false));
  finder.addEventListener("input", () => go({ find: finder.value }));
  finder.addEventListener("keydown", ({ key }) => {
    const hit = key === "Enter" && place.find.trim() && hitsOf(place.find)[0];
    if (hit) goToHit(hit);
  });
  element("back").addEventListener("click", () => stepBy(-1));
  element("next").addEventListener("click", () => stepBy(1));
  element("reset").addEventListener("click", resetView);
  element("print").addEventListener("click", () => print());
  onPick = (at) => (at === NOTHING ? go({ kind: NOTHING, box: NOTHING }) : actions.box(at));
}

function followAddress() {
  const before = place;
  place = readPlace();
  show(before);
}

addEventListener("popstate", followAddress);
addEventListener("resize", queueViews);
addEventListener("beforeprint", () => fillSheets(place.container));
addEventListener("afterprint", () => element("sheets").replaceChildren());

document.title = element("title").textContent = scene.title;
element("caption").textContent = scene.caption;
const dragging = isFlat ? "Drag to move" : "Drag to turn, shift-drag to move";
element("help").textContent = `${dragging}, scroll or pinch to zoom, click a box to go to it.`;
const containers =
  scene.containers.length > 1 && section("Containers", (marking.containers = containersTable(actions)));
element("overview").append(make("div", {}, containers, leftOutSection(actions)));
element("stage").closest(".columns")?.classList.toggle("single", isFlat);
element("views").hidden = isFlat;
element("load").hidden = scene.containers.length === 0;
setUpControls();
followAddress();
isMoving = false;
paint();
