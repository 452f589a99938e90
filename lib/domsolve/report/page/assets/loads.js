// What each store, each day and each capped service sends, against its limits.

const ofLimit = (capacity) => `${count(capacity.used)} of ${count(capacity.most)}`;
const shareUsed = ({ used, most }) => (most > 0 ? used / most : 1);

function showStores({ stores, days, capacity_kinds: kinds }) {
  const capacities = (store, some = kinds) => some.map((kind) => store[kind.key]).filter((each) => each?.most >= 0);
  const tightest = (store, some) => capacities(store, some).sort((a, b) => shareUsed(b) - shareUsed(a))[0];
  const fullWords = (store) => (days.length > 1 ? `full on ${counted(store.full, "day")}` : "full");
  const state = (store) => (store.open === 0 ? "closed" : store.full ? fullWords(store) : "");
  const loadColumn = (counts) => numberColumn(capitalised(counts), (store) => {
    const capacity = tightest(store, kinds.filter((kind) => kind.counts === counts));
    return capacity ? ofLimit(capacity) : count(store[counts]);
  });
  const hasPrice = (store, kind) => store[kind.key]?.price >= 0.005;
  const priceColumn = (kind) => numberColumn(`Worth of one more ${kind.counts.slice(0, -1)}`,
    (store) => (hasPrice(store, kind) ? money(store[kind.key].price) : ""));
  const packages = total(stores, "packages");
  const gauge = stores.some((store) => tightest(store))
    ? barColumn((store) => (tightest(store) ? bar(shareUsed(tightest(store)), store.full > 0) : note("no limit")),
      "Capacity used")
    : barColumn((store) => bar(store.packages / packages), "Share of packages");
  const fullCount = stores.filter((store) => store.full).length;
  byId("stores").append(
    note(`${count(stores.filter((store) => store.packages > 0).length)} of ${counted(stores.length, "store")} in use`,
      fullCount ? `, ${count(fullCount)} at capacity` : "", fullCount && days.length > 1 ? " on some day." : ".",
      days.length > 1 ? " Loads and capacities are for all days together." : ""),
    table([
      textColumn("Store", (store) => [idLink("store", store.id), " ", html("small", { class: "bad" }, state(store))]),
      gauge,
      loadColumn("packages"),
      ...(stores.some((store) => store.overtime)
        ? [numberColumn("On overtime", (store) => count(store.overtime))] : []),
      loadColumn("units"),
      numberColumn("Cost", (store) => money(store.cost)),
      ...kinds.filter((kind) => stores.some((store) => hasPrice(store, kind))).map(priceColumn),
    ], [...stores].sort((a, b) => b.packages - a.packages)));
}

function showDays({ days, capacity_kinds: kinds }) {
  if (days.length < 2) return byId("days").remove();
  const packages = total(days, "packages");
  const limited = kinds.filter((kind) => days.some((day) => day[kind.key]?.most >= 0));
  const usedColumn = (kind) => numberColumn(`Capacity, in ${kind.counts}`,
    (day) => (day[kind.key]?.most >= 0 ? ofLimit(day[kind.key]) : ""));
  byId("days").append(
    note(limited.length
      ? "Capacity, and its use, are those of the open stores that have one." : "No store has a capacity."),
    table([
      proseColumn("Day", (day) => capitalised(dayName(day.day))),
      barColumn((day) => bar(day.packages / packages), "Share"),
      numberColumn("Packages", (day) => count(day.packages)),
      ...limited.map(usedColumn),
      ...(limited.length ? [numberColumn("Stores full", (day) => `${count(day.full)} of ${count(day.open)}`)] : []),
      numberColumn("Cost", (day) => money(day.cost)),
    ], days));
}

function showCaps({ caps, days }) {
  if (!caps?.count) return byId("caps").remove();
  const where = (key, column) => (caps.rows.some((cap) => cap[key]) ? [column] : []);
  byId("caps").append(
    note(`${count(caps.reached)} of ${counted(caps.count, "daily cap")} reached.`,
      cutWords(caps.rows.length, caps.count, "fullest")),
    table([
      idColumn("service"),
      textColumn("From", (cap) => (cap.store ? idLink("store", cap.store) : counted(cap.stores, "store"))),
      ...(days.length > 1 ? [textColumn("On", (cap) => dayName(cap.day))] : []),
      barColumn((cap) => bar(shareUsed(cap), cap.used >= cap.most)),
      numberColumn("Parcels", ofLimit),
      ...where("penalty", numberColumn("Penalty", (cap) => (cap.penalty ? points(cap.penalty) : ""))),
      ...where("price", numberColumn("Worth of one more", (cap) => (cap.price ? money(cap.price) : ""))),
    ], caps.rows, RANKED));
}

[showStores, showDays, showCaps].forEach((show) => show(summary));

