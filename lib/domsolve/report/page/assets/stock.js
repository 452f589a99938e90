// Stock that ran out, that it would pay to add, and that the plan uses up or keeps.

function showSoldOut({ restock }) {
  const rows = restock.filter((row) => row.store === undefined);
  if (rows.length === 0) return byId("sold-out").remove();
  const sales = (row) => row.worth * row.units;
  byId("sold-out").append(note("Orders went without these for want of stock, so add them first."), table([
    idColumn("item"),
    barColumn((row) => bar(sales(row) / sales(rows[0]), true)),
    numberColumn("Units that would ship", (row) => count(row.units)),
    numberColumn("Sales lost", (row) => money(sales(row))),
  ], rows));
}

function showRestock({ restock, priced, has_prices: hasPrices, metrics }) {
  const rows = restock.filter((row) => row.store !== undefined);
  if (rows.length === 0) return byId("restock").remove();
  const gain = (row) => (priced ? row.worth : row.worth * row.units);
  const most = greatest(rows.map(gain));
  byId("restock").append(
    note(priced
      ? `What one more unit there is worth, by the plan's prices${metrics.penalty ? ", penalties included" : ""}.`
      : "Savings estimated one package at a time.",
    hasPrices ? "" : " For the batch's own prices, solve with --prices."),
    table([
      idColumn("item"),
      idColumn("store"),
      barColumn((row) => bar(gain(row) / most)),
      ...(priced ? [] : [numberColumn("Units", (row) => count(row.units))]),
      numberColumn(priced ? "Worth of one" : "Saving", (row) => money(gain(row))),
    ], rows));
}

const shelfCount = (number) => `${count(number)} ${number === 1 ? "shelf" : "shelves"}`;
const shelfColumns = [
  textColumn("Item", ({ store, item }) => viewLink({ store, item }, idText(item))),
  idColumn("store"),
  numberColumn("Shipped", (shelf) => count(shelf.shipped)),
];

function showEmptied({ emptied }) {
  const { shelves } = emptied;
  if (shelves.length === 0) return byId("emptied").remove();
  const hasSafetyStock = shelves.some((shelf) => shelf.safety_stock);
  byId("emptied").append(
    note(`A shelf is one item at one store. The plan ships all that it may from ${count(emptied.count)} of the `,
      `${shelfCount(emptied.stocked)} with stock.`, cutWords(shelves.length, emptied.count, "that ship most")),
    table([
      ...shelfColumns,
      ...(hasSafetyStock ? [numberColumn("Safety stock left", (shelf) => count(shelf.safety_stock))] : []),
    ], shelves, RANKED));
}

function showKept({ kept }) {
  if (kept.count === 0) return byId("kept").remove();
  byId("kept").append(
    note(`The plan keeps ${count(kept.units)} of the ${counted(kept.reserve, "unit")} set aside on `,
      `${shelfCount(kept.count)}, and ships ${count(kept.reserve - kept.units)}. `,
      kept.forecast ? `The forecast of later orders sets stock aside on ${shelfCount(kept.forecast)}.` : "",
      cutWords(kept.shelves.length, kept.count, "with the highest penalties")),
    table([
      ...shelfColumns,
      numberColumn("Left", (shelf) => count(shelf.left)),
      numberColumn("Set aside", (shelf) => count(shelf.reserve)),
      numberColumn("Penalty", (shelf) => points(shelf.penalty)),
    ], kept.shelves, RANKED));
}

[showSoldOut, showRestock, showEmptied, showKept].forEach((show) => show(summary));

