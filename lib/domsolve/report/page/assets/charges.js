// What parcels cost, by service, zone, carton and fee, and what each penalty came to.

const spendColumns = (most) => [
  barColumn((row) => bar(row.cost / most)),
  numberColumn("Parcels", (row) => count(row.parcels)),
  numberColumn(`Mean ${weightUnit}`, (row) => (row.parcels ? decimal(inWeightUnit(row.kg / row.parcels)) : "")),
  numberColumn("Mean cost", (row) => (row.parcels ? money(row.cost / row.parcels) : "")),
  numberColumn("Spend", (row) => money(row.cost)),
];
const costliestFirst = (rows) => [...rows].sort((a, b) => b.cost - a.cost);

function showSpend({ services, metrics }) {
  if (!metrics.parcels) return ["services", "zones"].forEach((id) => byId(id).remove());
  const spend = total(services, "cost");
  const service = textColumn("Service", (row) => idLink("service", row.id));
  byId("services").append(
    note(`${counted(metrics.parcels, "parcel")} for ${money(spend)}. Weights are as billed.`),
    table([service, ...spendColumns(spend)], costliestFirst(services)));
  const zones = costliestFirst(services.flatMap(({ id, zones }) => zones.map((zone) => ({ id, ...zone }))));
  byId("zones").append(
    table([service, textColumn("Zone", (row) => idText(row.zone)), ...spendColumns(zones[0].cost)], zones));
}

function showCartons({ cartons }) {
  if (!cartons?.length) return byId("cartons").remove();
  byId("cartons").append(
    note(`The cartons themselves cost ${money(total(cartons, "carton_cost"))}, which the spend includes.`),
    table([
      textColumn("Carton", (row) => (row.id === undefined ? "none" : idLink("carton", row.id))),
      ...spendColumns(total(cartons, "cost")),
    ], costliestFirst(cartons)));
}

function showFees({ fees }) {
  if (!fees?.length) return byId("fees").remove();
  const sum = total(fees, "cost");
  byId("fees").append(
    note(`Fees come to ${money(sum)}, before the carriers' surcharges on them.`),
    table([
      proseColumn("For", (fee) => fee.name),
      idColumn("service"),
      barColumn((fee) => bar(fee.cost / sum)),
      numberColumn("Parcels", (fee) => count(fee.parcels)),
      numberColumn("Spend", (fee) => money(fee.cost)),
    ], costliestFirst(fees)));
}

function showPenalties({ penalties, metrics }) {
  if (penalties.length === 0) return byId("penalties").remove();
  byId("penalties").append(table([
    proseColumn("For", (row) => (row.key === "rules" ? ["the rule “", idText(row.name), "”"] : row.name)),
    barColumn((row) => bar(row.amount / metrics.penalty, true)),
    numberColumn("Orders", (row) => (row.orders === undefined ? "" : count(row.orders))),
    numberColumn("Penalty", (row) => points(row.amount)),
  ], [...penalties].sort((a, b) => b.amount - a.amount)));
}

[showSpend, showCartons, showFees, showPenalties].forEach((show) => show(summary));

