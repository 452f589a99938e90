// What each store, and each day, sends against its capacities.

const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const ofLimit = (capacity) => `${count(capacity.used)} of ${count(capacity.most)}`;

function showStores({ stores, days, capacity_kinds: kinds }) {
  const most = greatest(stores.map((store) => store.packages));
  const fullWords = (store) => (days.length > 1 ? ` full on ${counted(store.full, "day")}` : " full");
  const state = (store) => (store.open === 0 ? " closed" : store.full ? fullWords(store) : "");
  // Of the capacities that count such things, the tightest.
  const loadColumn = (counts) => numberColumn(capitalised(counts), (store) => {
    const limits = kinds.filter((kind) => kind.counts === counts && store[kind.key]).map((kind) => store[kind.key]);
    return limits.length ? ofLimit(limits.sort((a, b) => a.most - b.most)[0]) : count(store[counts]);
  });
  const priceColumn = (kind) => numberColumn(capitalised(inWords(kind.price_key)),
    (store) => (store[kind.key]?.price ? money(store[kind.key].price) : ""));
  const fullCount = stores.filter((store) => store.full).length;
  byId("stores").append(
    note(`${count(stores.filter((store) => store.packages > 0).length)} of ${counted(stores.length, "store")} in use`,
      fullCount ? `, ${count(fullCount)} at capacity` : "", fullCount && days.length > 1 ? " on some day." : "."),
    table([
      textColumn("Store", (store) => [idText(store.id), html("small", { class: "bad" }, state(store))]),
      barColumn((store) => bar(store.packages / most, store.full > 0)),
      loadColumn("packages"),
      loadColumn("units"),
      numberColumn("Cost", (store) => money(store.cost)),
      ...kinds.filter((kind) => stores.some((store) => store[kind.key]?.price)).map(priceColumn),
    ], [...stores].sort((a, b) => b.packages - a.packages)));
}

function showDays({ days, capacity_kinds: kinds }) {
  if (days.length < 2) return byId("days").remove();
  const most = greatest(days.map((day) => day.packages));
  const limited = kinds.filter((kind) => days.some((day) => day[kind.key]));
  byId("days").append(
    note(limited.length ? "A capacity is that of the open stores that have one." : "No store has a capacity."),
    table([
      textColumn("Day", (day) => count(day.day)),
      barColumn((day) => bar(day.packages / most)),
      numberColumn("Packages", (day) => count(day.packages)),
      ...limited.map((kind) =>
        numberColumn(`Used of ${kind.key}`, (day) => (day[kind.key] ? ofLimit(day[kind.key]) : ""))),
      ...(limited.length ? [numberColumn("Stores full", (day) => `${count(day.full)} of ${count(day.open)}`)] : []),
      numberColumn("Cost", (day) => money(day.cost)),
    ], days));
}

[showStores, showDays].forEach((show) => show(summary));
