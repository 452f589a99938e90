// The searchable order table. Its data are columns: each order has a run of packages, and each package a run of lines
// and one of parcels.

function runStarts(sizes) {
  const starts = new Uint32Array(sizes.length + 1);
  sizes.forEach((size, index) => { starts[index + 1] = starts[index] + size; });
  return starts;
}

const indices = (from, to) => Array.from({ length: to - from }, (_, offset) => from + offset);

function anyIn(from, to, test) {
  for (let index = from; index < to; ++index) if (test(index)) return true;
  return false;
}

class OrderBook {
  constructor(data) {
    this.data = data;
    this.firstPackage = runStarts(data.order_packages);
    this.firstLine = runStarts(data.package_lines);
    this.firstMissing = runStarts(data.order_missing);
    this.firstParcel = runStarts(data.package_parcels ?? data.package_lines.map(() => 0));
    this.parcelsBefore = runStarts(data.parcel_copies ?? []);
    this.costs = new Float64Array(data.order_ids.length);
    this.costs.forEach((_, order) => {
      for (const pack of this.packagesOf(order)) this.costs[order] += data.package_costs[pack];
    });
  }

  packagesOf(order) { return indices(this.firstPackage[order], this.firstPackage[order + 1]); }

  // In a run of packages.
  parcelCount(from, to) {
    return this.parcelsBefore[this.firstParcel[to]] - this.parcelsBefore[this.firstParcel[from]];
  }

  anyPackage(order, test) { return anyIn(this.firstPackage[order], this.firstPackage[order + 1], test); }

  matcher(query) {
    const { data, firstPackage, firstLine, firstParcel, firstMissing } = this;
    const has = (text) => text.toLowerCase().includes(query);
    const [items, stores] = [data.item_ids.map(has), summary.stores.map((store) => has(store.id))];
    const reasons = data.reasons.map((reason) => has(reason) || has(inWords(reason)));
    const services = summary.services.map((service) => has(service.id));
    return (order) => has(data.order_ids[order])
      || this.anyPackage(order, (pack) => stores[data.package_stores[pack]])
      || anyIn(firstParcel[firstPackage[order]], firstParcel[firstPackage[order + 1]],
        (parcel) => services[data.parcel_services[parcel]])
      || anyIn(firstLine[firstPackage[order]], firstLine[firstPackage[order + 1]],
        (line) => items[data.line_items[line]])
      || anyIn(firstMissing[order], firstMissing[order + 1],
        (line) => items[data.missing_items[line]] || reasons[data.missing_reasons[line]]);
  }

  find(query, filter, sort) {
    const { data } = this;
    const wanted = {
      all: () => true,
      short: (order) => data.order_missing[order] > 0,
      split: (order) => data.order_packages[order] > 1,
      boxes: (order) => this.anyPackage(order, (pack) => this.parcelCount(pack, pack + 1) > 1),
      waits: (order) => this.anyPackage(order, (pack) => data.package_days[pack] > 0),
    };
    const matches = query ? this.matcher(query) : wanted.all;
    const found = indices(0, data.order_ids.length).filter(wanted[filter]).filter(matches);
    const keys = { cost: this.costs, packages: data.order_packages }[sort];
    if (keys) return found.sort((a, b) => keys[b] - keys[a]);
    // Someone who types a whole id wants that order above those that only contain it.
    const exact = query ? found.findIndex((order) => data.order_ids[order].toLowerCase() === query) : -1;
    if (exact > 0) found.unshift(...found.splice(exact, 1));
    return found;
  }

  // A long list opens on request.
  static list(from, to, describe) {
    const SHOWN = 6;
    const entries = (first, last) =>
      indices(first, last).map((index) => [index > from ? ", " : "", ...describe(index)]);
    if (to - from <= SHOWN) return entries(from, to);
    const more = html("button", {}, `${count(to - from - SHOWN)} more`);
    more.onclick = () => more.replaceWith(html("span", {}, entries(from + SHOWN, to)));
    return [...entries(from, from + SHOWN), more];
  }

  parcels(pack) {
    const { data, firstParcel } = this;
    if (firstParcel[pack] === firstParcel[pack + 1]) return [];
    const describe = (parcel) => {
      const service = data.parcel_services[parcel];
      return [
        `${counted(data.parcel_copies[parcel], "parcel")} of ${count(data.parcel_kg[parcel])} kg by `,
        idText(summary.services[service].id), " to zone ", idText(data.zone_names[service][data.parcel_zones[parcel]]),
      ];
    };
    return html("div", { class: "parcels" }, OrderBook.list(firstParcel[pack], firstParcel[pack + 1], describe));
  }

  contents(order) {
    const { data } = this;
    const units = (quantity, item) => [`${count(quantity)} × `, idText(data.item_ids[item])];
    const shipped = (line) => units(data.line_quantities[line], data.line_items[line]);
    const rows = this.packagesOf(order).map((pack) => html("div", {},
      html("b", {}, idText(summary.stores[data.package_stores[pack]].id)),
      data.package_days?.[pack] ? `, day ${data.package_days[pack]}: ` : ": ",
      OrderBook.list(this.firstLine[pack], this.firstLine[pack + 1], shipped), this.parcels(pack)));
    if (data.order_missing[order] === 0) return rows;
    const missing = (line) => [
      ...units(data.missing_quantities[line], data.missing_items[line]),
      ` (${inWords(data.reasons[data.missing_reasons[line]])})`,
    ];
    return [...rows, html("div", { class: "bad" }, html("b", {}, "Not shipped"), ": ",
      OrderBook.list(this.firstMissing[order], this.firstMissing[order + 1], missing))];
  }
}

function showOrders(data) {
  const book = new OrderBook(data);
  const parcelsOf = (order) => book.parcelCount(book.firstPackage[order], book.firstPackage[order + 1]);
  const columns = [
    textColumn("Order", (order) => idText(data.order_ids[order])),
    textColumn("What ships from where", (order) => book.contents(order)),
    numberColumn("Packages", (order) => count(data.order_packages[order])),
    ...(data.package_parcels ? [numberColumn("Parcels", (order) => count(parcelsOf(order)))] : []),
    numberColumn("Cost", (order) => money(book.costs[order])),
  ];
  if (!data.package_parcels) byId("filter").querySelector("[value=boxes]").remove();
  if (!data.package_days) byId("filter").querySelector("[value=waits]").remove();
  function refresh() {
    const found = book.find(byId("search").value.trim().toLowerCase(), byId("filter").value, byId("sort").value);
    byId("order-table").replaceChildren(found.length ? table(columns, found, 25) : note("No order matches."));
  }
  // A link that ends in #SO-17 opens on that search.
  byId("search").value = new URLSearchParams(`q=${location.hash.slice(1)}`).get("q");
  for (const id of ["search", "filter", "sort"]) byId(id).oninput = refresh;
  refresh();
}

function inflate(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; ++index) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

// A large table comes deflated, as one string.
const orderData = JSON.parse(byId("order-data").textContent);
if (typeof orderData === "string") {
  Promise.resolve(orderData).then(inflate).then(showOrders).catch((error) => {
    byId("order-table").replaceChildren(note(`This browser could not unpack the orders: ${error.message}`));
  });
} else {
  showOrders(orderData);
}
