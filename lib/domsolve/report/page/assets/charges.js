// What goes to carriers, by service and zone, and what each penalty came to.

const spendColumns = (most) => [
  barColumn((row) => bar(row.cost / most)),
  numberColumn("Parcels", (row) => count(row.parcels)),
  numberColumn("Mean kg", (row) => (row.parcels ? decimal(row.kg / row.parcels) : "")),
  numberColumn("Mean cost", (row) => (row.parcels ? money(row.cost / row.parcels) : "")),
  numberColumn("Spend", (row) => money(row.cost)),
];
const costliestFirst = (rows) => [...rows].sort((a, b) => b.cost - a.cost);

function showSpend({ services, metrics }) {
  if (!metrics.parcels) return ["services", "zones"].forEach((id) => byId(id).remove());
  const total = services.reduce((sum, service) => sum + service.cost, 0);
  byId("services").append(
    note(`Carriers bill ${money(total)} for ${counted(metrics.parcels, "parcel")}. Weights are as billed.`),
    table([textColumn("Service", (row) => idText(row.id)), ...spendColumns(total)], costliestFirst(services)));
  const zones = costliestFirst(services.flatMap(({ id, zones }) => zones.map((zone) => ({ id, ...zone }))));
  byId("zones").append(table([
    textColumn("Service", (row) => idText(row.id)), textColumn("Zone", (row) => idText(row.zone)),
    ...spendColumns(zones[0].cost),
  ], zones));
}

function showPenalties({ penalties, metrics }) {
  if (penalties.length === 0) return byId("penalties").remove();
  byId("penalties").append(table([
    textColumn("For", (row) => idText(row.name)),
    textColumn("Set by", (row) => row.key),
    barColumn((row) => bar(row.amount / metrics.penalty, true)),
    numberColumn("Orders", (row) => count(row.orders)),
    numberColumn("Penalty", (row) => money(row.amount)),
  ], [...penalties].sort((a, b) => b.amount - a.amount)));
}

[showSpend, showPenalties].forEach((show) => show(summary));
