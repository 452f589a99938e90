// The page of a replay, from the JSON of `replay --json`.

const replay = dataOf("replay-data");
const policies = Object.entries(replay.policies).map(([name, result]) => ({ name, ...result }));
const results = replay.hindsight ? [...policies, { name: "hindsight", ...replay.hindsight }] : policies;
const [baseline] = policies;
const { ahead } = replay.policies;
const nights = [...Array(replay.nights).keys()];

const MEANINGS = {
  assigned: "The stores and services that were really used",
  nearest: "Order by order: the fewest packages, then the nearest stores",
  greedy: "Order by order, at least cost",
  nightly: "Each night's orders planned together",
  ahead: "The same, keeping stock for the nights to come",
  hindsight: "All orders known from the start, which no one can do",
};
const against = baseline.name === "assigned" ? "the assigned stores" : "routing to the nearest store";
const nightName = (night) => (presentation.date ? dayName(night) : `night\u00a0${night}`);
const signedPercent = (share) => `${share < 0 ? "-" : ""}${percent(Math.abs(share))}`;
const anyHas = (key) => results.some((result) => result[key]);

function lead() {
  const kind = ahead.saving < 0 ? "bad" : "good";
  const best = replay.hindsight?.saving;
  return [
    html("div", { id: "saving", class: "figures lead" },
      figure(ahead.saving < 0 ? "Planning ahead loses" : "Planning ahead saves", money(Math.abs(ahead.saving)),
        `${percent(Math.abs(ahead.saving_share))} against ${against}`, kind),
      figure("Its cost", money(ahead.cost), `against ${money(baseline.cost)}`)),
    html("div", { class: "figures" },
      figure("Split orders", count(ahead.split_orders), `against ${count(baseline.split_orders)}`),
      figure("Late lines", count(ahead.late_lines), `against ${count(baseline.late_lines)}`),
      figure("Lines never shipped", count(ahead.unshipped_lines), `against ${count(baseline.unshipped_lines)}`),
      best === undefined ? "" : figure("Hindsight saves", money(best), signedPercent(replay.hindsight.saving_share))),
  ];
}

function policyTable() {
  const optional = (title, key, format) => (anyHas(key) ? [numberColumn(title, (row) => format(row[key]))] : []);
  const columns = [
    proseColumn("Policy", (row) => [html("strong", {}, row.name), note(MEANINGS[row.name])]),
    numberColumn("Cost", (row) => money(row.cost)),
    ...optional("Penalty", "penalty", points),
    ...optional("Shortfall", "shortfall", money),
    numberColumn("Saving", (row) => money(row.saving)),
    numberColumn("Share", (row) => signedPercent(row.saving_share)),
    numberColumn("Units shipped", (row) => count(row.units_shipped)),
    numberColumn("Packages", (row) => count(row.packages)),
    ...optional("Walk-in units lost", "walk_in_units_lost", count),
  ];
  const bound = !replay.hindsight ? ""
    : replay.objective === "cost"
      ? `No policy that ships as much as hindsight has a cost plus penalty below ${money(replay.hindsight.bound)}.`
      : `No policy has a profit less penalty above ${money(replay.hindsight.bound)}.`;
  return html("section", { id: "policies" }, html("h2", {}, "Policies"), note(`${replay.comparison} ${bound}`),
    table(columns, results));
}

// A line for each policy. `valuesOf` gives its value on each night.
function chart(title, valuesOf, format) {
  const series = policies.map((policy) => ({ name: policy.name, values: valuesOf(policy) }));
  const all = series.flatMap(({ values }) => values);
  const [low, high] = [Math.min(0, least(all)), Math.max(0, greatest(all))];
  const y = (value) => (100 * (high - value)) / (high - low || 1);
  const level = (value, kind) => svg("line", { class: kind, x1: 0, x2: 100, y1: y(value), y2: y(value) });
  const corners = (values) => (values.length > 1 ? values : [...values, ...values])
    .map((value, night, drawn) => `${(100 * night) / (drawn.length - 1)},${y(value)}`).join(" ");
  const key = ({ name }) =>
    html("span", {}, svg("svg", { "aria-hidden": true }, svg("line", { class: name, x2: 26, y1: 4, y2: 4 })), name);
  return [
    html("div", { class: "chart" }, html("p", { class: "note scale" }, format(high)),
      svg("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img", "aria-label": title },
        level(high, "top"), level(0, "zero"),
        series.map(({ name, values }) => svg("polyline", { class: name, points: corners(values) })))),
    html("p", { class: "note ends" }, [0, replay.nights - 1].map((night) => html("span", {}, nightName(night)))),
    html("p", { class: "note legend" }, series.map(key)),
  ];
}

function byNight(id, title, detail, valuesOf, format) {
  const isEmpty = policies.every((policy) => valuesOf(policy).every((value) => value === 0));
  const columns = [
    textColumn("Night", nightName),
    ...policies.map((policy) => {
      const values = valuesOf(policy);
      return numberColumn(policy.name, (night) => format(values[night]));
    }),
  ];
  return html("section", { id }, html("h2", {}, title),
    isEmpty ? note("None, under any policy.") : [note(detail), chart(title, valuesOf, format), table(columns, nights)]);
}

const nightly = (key) => (policy) => policy.by_night.map((night) => night[key]);

function savedSoFar(policy) {
  let sum = 0;
  return nights.map((night) => (sum += baseline.by_night[night].cost - policy.by_night[night].cost));
}

byId("season").textContent =
  `${counted(replay.nights, "night")}, ${counted(replay.orders, "order")}, ${counted(replay.units_ordered, "unit")}`;
fill(byId("replay"), {}, [
  lead(),
  replay.warnings.map((warning) => html("p", { class: "alert" }, capitalised(warning))),
  policyTable(),
  html("div", { class: "halves" },
    byNight("saved", "Cost saved so far", `Against ${against}. Keeping stock costs early and pays late.`, savedSoFar,
      money),
    byNight("cost", "Cost by night", "Of the packages that left.", nightly("cost"), money),
    byNight("split", "Split orders by night", "Counted when their second package left.", nightly("split_orders"), count),
    byNight("late", "Late lines by night", "Sent to arrive after their promise.", nightly("late_lines"), count),
    byNight("unshipped", "Unshipped lines by night", "Still waiting, or given up, once the night was over.",
      nightly("unshipped_lines"), count)),
]);
