// The top of the page: the cost, the saving and what did not ship, and then the lesser figures.

const SPLIT_WORDS = {
  none: "each order from one store", lines: "each line from one store", units: "a line may come from several stores",
};
const ALGORITHM_WORDS = {
  paper: "by the published rounding alone", greedy: "routed order by order", assigned: "today's routing",
  nearest: "from the nearest stores",
};
const STOP_WORDS = { time_limit: "the search ran to its time limit", signal: "the search was interrupted" };

function showHeader({ model, metrics, orders, stores, warnings }) {
  byId("title").textContent = document.title;
  const short = orders.short > 0;
  fill(byId("status"), { class: short ? "bad" : "good" }, [short ? "partial" : "complete"]);
  byId("model").textContent = [
    presentation.date && dateOf(0, { weekday: "long", month: "long", year: "numeric" }).replace(",", ""),
    `${counted(orders.count, "order")}, ${counted(stores.length, "store")}`,
    ALGORITHM_WORDS[model.algorithm] ?? (model.objective === "cost" ? "for the least cost" : "for the most profit"),
    SPLIT_WORDS[model.split],
    model.whole_orders && "whole orders only",
    STOP_WORDS[metrics.stopped_by],
  ].filter(Boolean).join(" · ");
  if (metrics.units_oversold > 0) {
    byId("alerts").append(html("p", { class: "alert" },
      html("b", {}, `This plan ships ${counted(metrics.units_oversold, "unit")} more than is in stock.`)));
  }
  if (warnings.length === 0) return byId("warnings").remove();
  fill(byId("warnings"), {}, warnings.map((warning) => html("p", {}, warning)));
}

function savingFigure({ model, metrics, saving, assignments }) {
  const byCost = model.objective === "cost";
  const [better, worse] = byCost ? ["Saving", "Extra cost"] : ["More profit", "Less profit"];
  const amount = Math.abs(saving.money);
  const share = saving.base_money > 0 ? [" ", html("small", {}, `(${percent(amount / saving.base_money)})`)] : [];
  const sentences = [`Against ${saving.against}, which ${byCost ? "costs" : "earns"} ${money(saving.base_money)}.`];
  if (saving.shipping) sentences.push(`This plan ${saving.shipping}.`);
  // Sums are no fair comparison where the two ship different amounts.
  const baseUnits = metrics.units_shipped - saving.units;
  if (byCost && saving.units && baseUnits > 0 && metrics.units_shipped > 0) {
    sentences.push(`A unit costs ${money(metrics.cost / metrics.units_shipped)}`
      + ` instead of ${money(saving.base_money / baseUnits)}.`);
  }
  if (saving.penalty) {
    sentences.push(`Penalties are ${points(Math.abs(saving.penalty))} ${saving.penalty > 0 ? "lower" : "higher"}.`);
  }
  if (assignments) {
    sentences.push(`It moves ${count(assignments.moved)} of ${counted(assignments.lines, "assigned line")}.`);
  }
  return figure(saving.money < 0 ? worse : better, [money(amount), share], sentences.join(" "),
    saving.money > 0 ? "good" : "");
}

function shortfallFigure({ metrics, orders, reasons, reason_words: words }) {
  if (orders.short === 0) return figure("Not shipped", "Nothing", "Every order ships in full.", "good");
  const [units, sales] = [total(reasons, "units"), total(reasons, "sales")];
  const share = html("small", {}, `(${percent(units / metrics.units_ordered)})`);
  return figure("Not shipped", [counted(units, "unit"), " ", share], [
    "In ", viewLink({ show: "short" }, counted(orders.short, "order")), sales ? `, for sales of ${money(sales)}` : "",
    `. ${reasons.length > 1 ? "Most often" : "The reason"}: ${words[reasons[0].reason].label}.`,
  ], "bad");
}

function showLead(data) {
  const { model, metrics, orders } = data;
  const served = orders.count - orders.by_packages[0];
  const all = viewLink({ page: 1 }, counted(served, "order"));
  fill(byId("lead"), {}, [
    figure(model.algorithm === "assigned" ? "Cost of today's routing" : "Cost", money(metrics.cost),
      served ? ["To pack and send ", all, `, at ${money(metrics.cost / served)} each.`] : ""),
    data.saving ? savingFigure(data) : [],
    shortfallFigure(data),
  ]);
}

function showHeadline({ model, metrics, orders }) {
  const share = metrics.units_ordered ? metrics.units_shipped / metrics.units_ordered : 1;
  const served = orders.count - orders.by_packages[0];
  const bound = () => (metrics.penalty ? points : money)(metrics.bound);
  const proof = () => (model.objective === "cost"
    ? `no plan that ships as much costs under ${bound()}${metrics.penalty ? " with penalties" : ""}`
    : `no plan earns over ${bound()}${metrics.penalty ? " after penalties" : ""}`);
  fill(byId("headline"), {}, [
    figure("Units shipped", percent(share), `${count(metrics.units_shipped)} of ${count(metrics.units_ordered)}`),
    figure("Packages", count(metrics.packages), [
      served ? `${decimal(metrics.packages / served)} for each order served` : "",
      metrics.parcels ? `, in ${counted(metrics.parcels, "parcel")}` : "",
    ]),
    metrics.revenue === 0 ? [] : figure("Profit", money(metrics.profit),
      `sales of ${money(metrics.revenue)} less this cost; it leaves out the cost of the goods`),
    metrics.penalty ? figure("Penalties", points(metrics.penalty), "they steer the plan, but are not money") : [],
    metrics.gap === undefined || metrics.bound === undefined
      ? figure("Proven gap", "unknown", "the plan states no bound")
      : figure("Proven gap", percent(metrics.gap), proof()),
  ]);
}

[showHeader, showLead, showHeadline].forEach((show) => show(summary));

