// What a planner checks: the centre of gravity, the axles, and the room that is left.

/** @param {number} share where the needle stands @param {string} [window] the class of the green part */
function gaugeOf(share, window) {
  const needle = make("div", { className: "needle" });
  needle.style.left = `${100 * Math.min(1, Math.max(0, share))}%`;
  return make("div", { className: "gauge" }, window && make("div", { className: window }), needle);
}

/** @param {Load} load */
function gravitySection(load) {
  const { gravity, sides, weight } = load.container,
    { tolerance, target } = scene;
  if (!gravity) return null;
  const windowOf = (/** @type {number} */ k) => {
    const reach = tolerance[k];
    return reach === null ? "free" : `${measured(load.fromCorner(target)[k])} ± ${given(reach)}`;
  };
  const offsetOf = (/** @type {number} */ k) => gravity[k] - (tolerance[k] === null ? 0 : target[k]);
  const gauge = (/** @type {number} */ k) => {
    const reach = tolerance[k],
      span = reach === null ? sides[k] : 4 * Math.max(reach, 1e-8 * sides[k]);
    return gaugeOf(0.5 + offsetOf(k) / span, reach === null ? undefined : "window");
  };
  const hasWindow = tolerance.some((reach) => reach !== null);
  const table = tableOf(upTo(scene.dim), [
    { title: "Axis", cell: (k) => AXES[k] },
    { title: "At", cell: (k) => measured(load.fromCorner(gravity)[k]) },
    hasWindow && { title: "Window", cell: windowOf },
    { title: target.some(Boolean) ? "Off target" : "Off middle", cell: (k) => measured(offsetOf(k)) },
    { title: "", cell: gauge },
  ]);
  const notes = listed(
    [
      hasWindow && "The window is green. The bar of a free axis runs from wall to wall.",
      weight === null && "A box without a weight counts with its volume.",
    ],
    " ",
  );
  return section(inUnit("Centre of gravity", scene.unit), table, notes && note(notes));
}

/** @param {Load} load */
function axlesSection({ type, container: { survey } }) {
  const legs = survey?.axles;
  if (!legs) return null;
  const columns = type.axles.map((at, axle) => ({
    title: `At x ${given(at)}, max ${given(legs[0].max[axle])}`,
    cell: (/** @type {AxleLoads} */ { loads, max }) =>
      make(
        "div",
        { className: "beside" },
        weighed(loads[axle], max[axle]),
        gaugeOf((0.8 * loads[axle]) / max[axle], "allowed"),
      ),
  }));
  return section(
    inUnit("Cargo on the axles", scene.weightUnit),
    tableOf(legs, [
      { title: "", cell: (leg) => (leg.after_stop ? `after stop ${leg.after_stop}` : "all aboard"), isText: true },
      ...columns,
    ]),
  );
}

/** @param {Load} load */
function roomSection(load) {
  const {
      container: { survey, weight },
      type: { door, deck },
      freeSpace,
    } = load,
    { unit, weightUnit } = scene;
  if (!survey) return null;
  const top = hullOf([{ low: load.walls.low, high: load.walls.low }, ...load.bounds]).high;
  const facts = [
    door
      ? ["Loading length", measured(survey.loading_length) + unit]
      : [deck ? "Height with the deck" : "Height of the load", measured(load.fromCorner(top)[UP] + deck) + unit],
    door && weight !== null && survey.heaviest_metre && ["Heaviest metre", weighed(survey.heaviest_metre) + weightUnit],
    door && survey.reach && ["Longest reach", measured(survey.reach) + unit],
    freeSpace && [
      "Largest free space",
      `${measuredEdges(survey.free_size)}${unit} ${unbroken(`at ${placeOf(load, freeSpace.low)}`)}`,
    ],
  ];
  return section(
    "Room",
    ...facts.map((fact) => (fact ? make("p", {}, make("span", { className: "note" }, `${fact[0]}: `), fact[1]) : null)),
  );
}

/** @param {Load} load */
const checksOf = (load) => [gravitySection(load), axlesSection(load), roomSection(load)];
