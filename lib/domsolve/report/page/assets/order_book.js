// The orders, and which of them a view lists. The data are columns: each order has a run of packages and one of missing
// lines, and each package a run of lines and one of parcels.

function runStarts(sizes) {
  const starts = new Uint32Array(sizes.length + 1);
  sizes.forEach((size, index) => { starts[index + 1] = starts[index] + size; });
  return starts;
}

function indices(from, to) {
  const all = [];
  for (let index = from; index < to; ++index) all.push(index);
  return all;
}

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
    this.firstParcel = runStarts(data.package_parcels ?? new Uint8Array(data.package_lines.length));
    this.parcelsBefore = runStarts(data.parcel_copies ?? []);
    this.costs = Float64Array.from(data.order_ids, (_, order) =>
      this.packagesOf(order).reduce((sum, pack) => sum + data.package_costs[pack], 0));
    this.facets = this.listFacets();
  }

  // For each kind of id: all of them, and given which are wanted, whether an order has one.
  listFacets() {
    const { data, firstPackage, firstLine, firstParcel, firstMissing } = this;
    const among = (starts, column) => (wanted) => (order) =>
      anyIn(starts(order), starts(order + 1), (index) => wanted[data[column][index]]);
    const ofParcels = (column) => among((order) => firstParcel[firstPackage[order]], column);
    const ofMissing = (column) => among((order) => firstMissing[order], column);
    // An order for a kit is an order for its parts.
    const ofItems = (named) => {
      const wanted = named.map((is, item) => is || data.item_parts?.[item].some((part) => named[part]));
      const ships = among((order) => firstLine[firstPackage[order]], "line_items")(wanted);
      const lacks = ofMissing("missing_items")(wanted);
      return (order) => ships(order) || lacks(order);
    };
    const reasons = (text) => ({ ids: summary.reason_words.map(text), test: ofMissing("missing_reasons") });
    return {
      order: { ids: data.order_ids, test: (wanted) => (order) => wanted[order] },
      store: { ids: summary.stores.map(({ id }) => id), test: among((order) => firstPackage[order], "package_stores") },
      item: { ids: data.item_ids, test: ofItems },
      service: { ids: summary.services.map(({ id }) => id), test: ofParcels("parcel_services") },
      carton: { ids: data.carton_ids ?? [], test: ofParcels("parcel_cartons") },
      reason: reasons(({ name }) => name),
      reasonInWords: reasons(({ label }) => label),
    };
  }

  packagesOf(order) { return indices(this.firstPackage[order], this.firstPackage[order + 1]); }

  // In a run of packages.
  parcelCount(from, to) {
    return this.parcelsBefore[this.firstParcel[to]] - this.parcelsBefore[this.firstParcel[from]];
  }

  // Someone who types a whole id wants that one, and not all that contain it: S1, and not S10.
  search(text) {
    const lower = text.toLowerCase();
    const ways = [(id) => id === text, (id) => id.toLowerCase() === lower, (id) => id.toLowerCase().includes(lower)];
    for (const matches of ways) {
      const tests = Object.values(this.facets).filter(({ ids }) => ids.some(matches))
        .map(({ ids, test }) => test(ids.map(matches)));
      if (tests.length) return { whole: matches !== ways[2], test: (order) => tests.some((test) => test(order)) };
    }
    return { whole: false, test: () => false };
  }

  find(view) {
    const { data, firstPackage } = this;
    const anyPackage = (test) => (order) => anyIn(firstPackage[order], firstPackage[order + 1], test);
    const kind = {
      short: (order) => data.order_missing[order] > 0,
      split: (order) => data.order_packages[order] > 1,
      boxes: anyPackage((pack) => this.parcelCount(pack, pack + 1) > 1),
      waits: anyPackage((pack) => data.package_days[pack] > 0),
    }[view.show];
    const search = view.q.trim() ? this.search(view.q.trim()) : undefined;
    const facets = FACETS.filter((key) => view[key])
      .map((key) => this.facets[key].test(this.facets[key].ids.map((id) => id === view[key])));
    const tests = [kind, search?.test, ...facets].filter(Boolean);
    const orders = indices(0, data.order_ids.length).filter((order) => tests.every((test) => test(order)));
    const keys = { cost: this.costs, packages: data.order_packages }[view.sort];
    return { orders: keys ? orders.sort((a, b) => keys[b] - keys[a]) : orders, wholeId: search?.whole };
  }
}

