// The headline figures and the small tables.

function showHeader({ model, metrics, orders, stores, warnings }) {
  const short = orders.short > 0;
  fill(byId("status"), { class: short ? "bad" : "good" }, [short ? "partial" : "complete"]);
  byId("model").textContent = [
    `${counted(orders.count, "order")}, ${counted(stores.length, "store")}`,
    `objective ${model.objective}`,
    `split ${model.split}${model.whole_orders ? ", whole orders" : ""}`,
    `algorithm ${model.algorithm}`,
    ...(metrics.stopped_by ? [`stopped by ${inWords(metrics.stopped_by)}`] : []),
  ].join(" · ");
  const alert = (...children) => byId("alerts").append(html("p", { class: "alert" }, ...children));
  if (metrics.units_oversold > 0) {
    alert(html("b", {}, `This plan ships ${counted(metrics.units_oversold, "unit")} more than is in stock.`));
  }
  for (const warning of warnings) alert(idText(warning));
}

function showHeadline({ model, metrics, orders }) {
  const figure = (title, value, detail, kind = "") =>
    html("div", { class: "figure" }, note(title), html("strong", { class: kind }, value), note(detail));
  const share = metrics.units_ordered ? metrics.units_shipped / metrics.units_ordered : 1;
  const served = orders.count - orders.by_packages[0];
  const proof = model.objective === "cost"
    ? `cost${metrics.penalty ? " plus penalties" : ""} is at least`
    : `profit${metrics.penalty ? " less penalties" : ""} is at most`;
  byId("headline").append(
    figure("Cost", money(metrics.cost), served ? `${money(metrics.cost / served)} for each order served` : ""),
    figure("Profit", money(metrics.profit), `on revenue of ${money(metrics.revenue)}`),
    figure("Units shipped", percent(share), `${count(metrics.units_shipped)} of ${count(metrics.units_ordered)}`,
      orders.short ? "bad" : "good"),
    figure("Packages", count(metrics.packages), [
      served ? `${decimal(metrics.packages / served)} for each order served` : "",
      metrics.parcels ? `, in ${counted(metrics.parcels, "parcel")}` : "",
    ]),
    ...(metrics.penalty ? [figure("Penalties", money(metrics.penalty), "they steer the plan, but are not money")] : []),
    metrics.gap === undefined || metrics.bound === undefined
      ? figure("Proven gap", "unknown", "the plan states no bound")
      : figure("Proven gap", percent(metrics.gap), `${proof} ${money(metrics.bound)}`));
}

function showPackages({ orders }) {
  const last = orders.by_packages.length - 1;
  const label = (packages) => (packages === 0 ? "none" : packages === last ? `${last} or more` : count(packages));
  const rows = orders.by_packages.map((total, packages) => ({ packages, total })).filter((row) => row.total > 0);
  byId("packages").append(rows.length === 0 ? note("The batch has no orders.") : table([
    textColumn("Packages", (row) => label(row.packages)),
    barColumn((row) => bar(row.total / orders.count, row.packages === 0)),
    numberColumn("Orders", (row) => count(row.total)),
    numberColumn("Share", (row) => percent(row.total / orders.count)),
  ], rows));
}

function showUnfulfilled({ metrics, reasons, items, items_short: itemsShort, split_advice: advice }) {
  if (reasons.length === 0) {
    byId("reasons").append(note("Every line ships in full."));
    byId("items").remove();
    return;
  }
  const reason = (row) => html("span", { title: row.meaning }, inWords(row.reason));
  const figures = [
    numberColumn("Lines", (row) => count(row.lines)),
    numberColumn("Units", (row) => count(row.units)),
    numberColumn("Sales", (row) => money(row.sales)),
  ];
  byId("reasons").append(table([textColumn("Reason", reason), ...figures], reasons));
  for (const sentence of advice) byId("reasons").append(note(idText(sentence), "."));
  if (metrics.fill_bound !== undefined) {
    byId("reasons").append(note(metrics.fill >= metrics.fill_bound
      ? `No plan reaches a greater fill than this one's ${count(metrics.fill)}.`
      : `Fill is ${count(metrics.fill)}; no plan can pass ${count(metrics.fill_bound)}.`));
  }
  const cut = itemsShort > items.length ? `; these are the ${items.length} with the most lines` : "";
  byId("items").append(note(`${counted(itemsShort, "item")} not shipped in full${cut}.`));
  byId("items").append(table([
    textColumn("Item", (row) => idText(row.item)), textColumn("Main reason", (row) => inWords(row.reason)), ...figures,
  ], items));
}

function showRestock({ restock, priced }) {
  const rows = restock.filter((row) => row.store !== undefined);
  const gain = (row) => (priced ? row.worth : row.worth * row.units);
  const most = greatest(rows.map(gain));
  byId("restock").append(
    note(priced
      ? "What one more unit there is worth, by the plan's prices."
      : "Savings estimated one package at a time. For the batch's own prices, solve with --prices."),
    rows.length === 0 ? note("No store's stock was found to be worth adding to.") : table([
      textColumn("Item", (row) => idText(row.item)),
      textColumn("Store", (row) => idText(row.store)),
      barColumn((row) => bar(gain(row) / most)),
      ...(priced ? [] : [numberColumn("Units", (row) => count(row.units))]),
      numberColumn(priced ? "Worth of one" : "Saving", (row) => money(gain(row))),
    ], rows));
}

function showSoldOut({ restock }) {
  const rows = restock.filter((row) => row.store === undefined);
  if (rows.length === 0) return byId("sold-out").remove();
  const sales = (row) => row.worth * row.units;
  byId("sold-out").append(note("Orders went without these for want of stock, so add them first."), table([
    textColumn("Item", (row) => idText(row.item)),
    barColumn((row) => bar(sales(row) / sales(rows[0]), true)),
    numberColumn("Units short", (row) => count(row.units)),
    numberColumn("Sales lost", (row) => money(sales(row))),
  ], rows));
}

function showStages({ model, stages }) {
  if (stages.length === 0) return byId("stages").remove();
  const sign = model.objective === "cost" ? 1 : -1;
  byId("stages").append(table([
    textColumn("Stage", (stage) => idText(stage.name)),
    numberColumn(model.objective === "cost" ? "Cost" : "Profit", (stage) => money(stage.objective - sign * stage.penalty)),
    ...(stages.some((stage) => stage.penalty)
      ? [numberColumn("Penalties", (stage) => money(stage.penalty))] : []),
    numberColumn("Fill", (stage) => count(stage.fill)),
    numberColumn("Units oversold", (stage) => count(stage.units_oversold)),
  ], stages));
}

const summary = JSON.parse(byId("summary-data").textContent);
[showHeader, showHeadline, showPackages, showUnfulfilled, showRestock, showSoldOut, showStages]
  .forEach((show) => show(summary));
