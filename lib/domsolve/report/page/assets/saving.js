// What the plan gains over today's routing, or over routing order by order.

function showSaving({ model, metrics, saving, assignments }) {
  const sentences = [];
  let lead;
  if (saving) {
    const byCost = model.objective === "cost";
    const change = (amount, base, format) =>
      format(Math.abs(amount)) + (base > 0 ? ` (${percent(Math.abs(amount) / base)})` : "");
    const amount = change(saving.money, saving.base_money, money);
    const fills = `${count(metrics.fill)} against ${count(saving.base_fill)}`;
    const gain = saving.leads_with_fill ? saving.fill : saving.money;
    let words = `${byCost ? "Costs" : "Earns"} the same as`;
    if (saving.leads_with_fill) {
      words = `Ships ${change(saving.fill, saving.base_fill, count)} ${gain > 0 ? "more" : "less"} fill than`;
    } else if (gain !== 0 && byCost) {
      words = gain > 0 ? `Saves ${amount} against` : `Costs ${amount} more than`;
    } else if (gain !== 0) {
      words = `Earns ${amount} ${gain > 0 ? "more" : "less"} than`;
    }
    const price = saving.leads_with_fill && saving.money
      ? `, for ${money(Math.abs(saving.money))} ${saving.money > 0 ? "less" : "more"}` : "";
    lead = html("strong", { class: gain > 0 ? "good" : "" }, `${words} ${saving.against}${price}`);
    if (saving.fill) sentences.push(`Fill, which is units shipped times their priority, is ${fills}.`);
    sentences.push(`It ${byCost ? "costs" : "earns"} ${money(byCost ? metrics.cost : metrics.profit)}`
      + ` against ${money(saving.base_money)}.`);
    if (saving.penalty) {
      sentences.push(`Penalties are ${money(Math.abs(saving.penalty))} ${saving.penalty > 0 ? "lower" : "higher"}.`);
    }
  } else if (model.algorithm === "assigned") {
    lead = html("strong", {}, `Today's routing costs ${money(metrics.cost)}`);
  } else {
    return byId("saving").remove();
  }
  if (assignments) {
    sentences.push(`It moves ${count(assignments.moved)} of ${counted(assignments.lines, "assigned line")}.`);
  }
  byId("saving").append(lead, note(sentences.join(" ")));
}

function showInvalidAssignments({ assignments }) {
  if (!assignments?.invalid.length) return byId("invalid").remove();
  const { causes, invalid } = assignments;
  const total = causes.reduce((sum, cause) => sum + cause.lines, 0);
  const kinds = causes.filter((cause) => cause.lines).map((cause) => `${count(cause.lines)} ${inWords(cause.cause)}`);
  const cut = total > invalid.length ? ` These are the first ${count(invalid.length)}.` : "";
  byId("invalid").append(
    note(`Today's routing cannot ship ${counted(total, "line")} as assigned: ${kinds.join(", ")}.${cut}`),
    table([
      textColumn("Order", (row) => idText(row.order)),
      textColumn("Line", (row) => idText(row.line)),
      textColumn("Item", (row) => idText(row.item)),
      textColumn("Store", (row) => idText(row.store)),
      textColumn("Cause",
        (row) => html("span", { title: causes[row.cause].meaning }, inWords(causes[row.cause].cause))),
    ], invalid));
}

[showSaving, showInvalidAssignments].forEach((show) => show(summary));
