// How orders fare, where today's routing fails, and the solver's stages.

function showPackages({ orders }) {
  const last = orders.by_packages.length - 1;
  const label = (packages) => (packages === 0 ? "none" : packages === last ? `${last} or more` : count(packages));
  const rows = orders.by_packages.map((size, packages) => ({ packages, size })).filter((row) => row.size > 0);
  byId("packages").append(rows.length === 0 ? note("The batch has no orders.") : table([
    textColumn("Packages", (row) => label(row.packages)),
    barColumn((row) => bar(row.size / orders.count, row.packages === 0)),
    numberColumn("Orders", (row) => count(row.size)),
    numberColumn("Share", (row) => percent(row.size / orders.count)),
  ], rows));
}

function showUnfulfilled({ reasons, reason_words: words, items, ...data }) {
  if (reasons.length === 0) return ["reasons", "items"].forEach((id) => byId(id).remove());
  const reason = ({ name, label, meaning }) => [viewLink({ reason: name }, capitalised(label)), note(meaning)];
  const figures = [
    numberColumn("Lines", (row) => count(row.lines)),
    numberColumn("Units", (row) => count(row.units)),
    numberColumn("Sales", (row) => money(row.sales)),
  ];
  byId("reasons").append(
    table([proseColumn("Reason", (row) => reason(words[row.reason])), ...figures], reasons,
      { pageSize: words.length }));
  for (const sentence of data.split_advice) byId("reasons").append(note(`${sentence}.`));
  if (data.room_to_ship !== undefined) {
    byId("reasons").append(note(`${capitalised(data.room_to_ship || "no plan ships more")}.`));
  }
  byId("items").append(
    note(`${counted(data.items_short, "item")} not shipped in full.`,
      cutWords(items.length, data.items_short, "with the most lines")),
    table([idColumn("item"), proseColumn("Main reason", (row) => words[row.reason].label), ...figures], items, RANKED));
}

function showInvalidAssignments({ assignments }) {
  if (!assignments?.invalid.length) return byId("invalid").remove();
  const { causes, invalid } = assignments;
  const lines = total(causes, "lines");
  fill(byId("invalid"), {}, [
    note(`Today's routing cannot ship ${counted(lines, "line")} from the store that it assigns. This plan does not `,
      "depend on those assignments.", cutWords(invalid.length, lines, "earliest")),
    causes.filter((cause) => cause.lines)
      .map((cause) => note(html("b", {}, `${capitalised(cause.label)}: ${count(cause.lines)}. `), cause.meaning)),
    table([
      textColumn("Order", (row) => viewLink({ q: row.order }, idText(row.order))),
      textColumn("Line", (row) => idText(row.line)),
      textColumn("Item", (row) => idText(row.item)),
      textColumn("Store", (row) => idText(row.store)),
      textColumn("Cause", (row) => causes[row.cause].label),
    ], invalid, RANKED),
  ]);
}

const STAGE_WORDS = {
  assigned: "Today's routing", greedy: "Order by order", nearest: "From the nearest stores",
  start: "The earlier plan", lp: "Orders in fractions",
};

function showStages({ model, stages }) {
  if (stages.length === 0) return byId("stages").remove();
  const byCost = model.objective === "cost";
  const where = (key, column) => (stages.some((stage) => stage[key]) ? [column] : []);
  const name = (text) => (Object.hasOwn(STAGE_WORDS, text) ? STAGE_WORDS[text] : text && capitalised(text));
  byId("stages").append(table([
    proseColumn("Stage", (stage) => name(stage.name)),
    numberColumn(byCost ? "Cost" : "Profit", (stage) => money(stage.objective - (byCost ? 1 : -1) * stage.penalty)),
    ...where("penalty", numberColumn("Penalties", (stage) => points(stage.penalty))),
    ...where("units", numberColumn("Units shipped", (stage) => (stage.units === undefined ? "" : count(stage.units)))),
    ...where("units_oversold", numberColumn("Units oversold", (stage) => count(stage.units_oversold))),
  ], stages));
}

[showPackages, showUnfulfilled, showInvalidAssignments, showStages].forEach((show) => show(summary));

