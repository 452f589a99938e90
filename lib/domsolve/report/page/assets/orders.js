// The order table and its controls. Both are drawn from the address alone.

// On a screen, a long list opens on request.
function shortList(from, to, describe, printed) {
  const SHOWN = 6;
  const entries = (first, last) => indices(first, last).map((index) => [index > from ? ", " : "", describe(index)]);
  if (printed || to - from <= SHOWN) return entries(from, to);
  const more = html("button", {}, `${count(to - from - SHOWN)} more`);
  more.onclick = () => more.replaceWith(html("span", {}, entries(from + SHOWN, to)));
  return [entries(from, from + SHOWN), " ", more];
}

function orderContents(book, order, printed) {
  const { data } = book;
  const named = (key, id) => (printed ? idText(id) : idLink(key, id));
  const list = (starts, index, describe) => shortList(starts[index], starts[index + 1], describe, printed);
  const units = (quantity, item) => [`${count(quantity)}\u00a0× `, named("item", data.item_ids[item])];
  const kit = (item) => (data.item_parts?.[item].length ? " (kit)" : "");
  const shipped = (line) => [units(data.line_quantities[line], data.line_items[line]), kit(data.line_items[line])];
  const missing = (line) => [
    units(data.missing_quantities[line], data.missing_items[line]),
    ` (${summary.reason_words[data.missing_reasons[line]].label})`,
  ];
  const carton = (id) => (id === undefined ? " with no carton" : [" in carton ", named("carton", id)]);
  const parcels = (run) => {
    const service = data.parcel_services[run];
    return [
      `${counted(data.parcel_copies[run], "parcel")} of ${weight(data.parcel_kg[run])}`,
      data.carton_ids ? carton(data.carton_ids[data.parcel_cartons[run]]) : "",
      " by ", named("service", summary.services[service].id),
      " to zone ", idText(data.zone_names[service][data.parcel_zones[run]]),
    ];
  };
  const packages = book.packagesOf(order).map((pack) => html("div", {},
    html("b", {}, named("store", summary.stores[data.package_stores[pack]].id)),
    data.package_days?.[pack] ? `, ${dayName(data.package_days[pack])}` : "",
    data.order_packages[order] > 1 ? `, ${money(data.package_costs[pack])}: ` : ": ",
    list(book.firstLine, pack, shipped),
    book.parcelCount(pack, pack + 1) ? html("div", { class: "parcels" }, list(book.firstParcel, pack, parcels)) : []));
  if (data.order_missing[order] === 0) return packages;
  const left = list(book.firstMissing, order, missing);
  return [packages, html("div", { class: "bad" }, html("b", {}, "Not shipped"), ": ", left)];
}

function orderColumns(book) {
  const { data, firstPackage } = book;
  const parcels = (order) => count(book.parcelCount(firstPackage[order], firstPackage[order + 1]));
  return [
    textColumn("Order", (order) => idText(data.order_ids[order])),
    proseColumn("What ships from where", (order, printed) => orderContents(book, order, printed)),
    numberColumn("Packages", (order) => count(data.order_packages[order])),
    ...(data.package_parcels ? [numberColumn("Parcels", parcels)] : []),
    numberColumn("Cost", (order) => money(book.costs[order])),
  ];
}

const FACET_WORDS = { store: "from store ", item: "with item ", service: "by service ", carton: "in carton " };

function facetWords(key, value) {
  if (key !== "reason") return [FACET_WORDS[key], idText(value)];
  return `with the reason “${summary.reason_words.find(({ name }) => name === value)?.label ?? value}”`;
}

function captionOf(book, view, { orders, wholeId }) {
  const chosen = (id) => byId(id).value && byId(id).selectedOptions[0].text.toLowerCase();
  const terms = [
    ...FACETS.filter((key) => view[key]).map((key) => facetWords(key, view[key])),
    view.q.trim() && [wholeId ? "with exactly " : "with an id that contains ", idText(view.q.trim())],
    chosen("filter"),
    chosen("sort"),
  ].filter(Boolean);
  const all = book.costs.length;
  const cost = money(orders.reduce((sum, order) => sum + book.costs[order], 0));
  return [
    orders.length === all ? "All " : `${count(orders.length)} of `, counted(all, "order"),
    terms.map((term) => [", ", term]),
    orders.length === 0 ? ". No order matches." : orders.length < all ? `. Their cost in all is ${cost}.` : ".",
    orders.length > MOST_PRINTED_ROWS ? ` Only the first ${count(MOST_PRINTED_ROWS)} are printed.` : "",
  ];
}

class OrderTable {
  constructor(book) {
    this.book = book;
    this.columns = orderColumns(book);
    this.isTyping = false;
  }

  // A word that is being typed is one step of history.
  change(changes, isTyping = false) {
    const address = addressOf({ ...this.view, page: "", ...changes });
    history[isTyping && this.isTyping ? "replaceState" : "pushState"]("seen", "", address);
    this.show();
    this.isTyping = isTyping;
  }

  // The browser itself brings back the place on a view that has been seen.
  arrive() {
    this.isTyping = false;
    this.show();
    if (history.state === null && location.hash) byId("orders").scrollIntoView();
    history.replaceState("seen", "");
  }

  setControls(view) {
    if (byId("search").value !== view.q) byId("search").value = view.q;
    for (const [id, key] of [["filter", "show"], ["sort", "sort"]]) {
      if (![...byId(id).options].some((option) => option.value === view[key])) view[key] = "";
      byId(id).value = view[key];
    }
    byId("facets").replaceChildren(...FACETS.filter((key) => view[key]).map((key) => {
      const button = html("button", { title: "Remove this filter" }, facetWords(key, view[key]), " ✕");
      button.onclick = () => this.change({ [key]: "" });
      return button;
    }));
  }

  show() {
    const view = viewAt(location.hash);
    this.view = view;
    this.setControls(view);
    const found = this.book.find(view);
    byId("caption").replaceChildren(html("span", {}, captionOf(this.book, view, found)));
    const turnTo = (page) => {
      const button = document.activeElement.matches(".previous") ? ".previous" : ".next";
      this.change({ page: page > 0 ? String(page + 1) : "" });
      byId("order-table").querySelector(button).focus({ preventScroll: true });
      byId("orders").scrollIntoView();
    };
    const page = Math.max(0, (parseInt(view.page, 10) || 1) - 1);
    byId("order-table").replaceChildren(
      found.orders.length ? table(this.columns, found.orders, { pageSize: 25, page, turnTo }) : "");
  }
}

function showOrders(data) {
  if (!data.package_parcels) byId("filter").querySelector("[value=boxes]").remove();
  if (!data.package_days) byId("filter").querySelector("[value=waits]").remove();
  const orders = new OrderTable(new OrderBook(data));
  byId("search").oninput = () => orders.change({ q: byId("search").value }, true);
  byId("filter").onchange = () => orders.change({ show: byId("filter").value });
  byId("sort").onchange = () => orders.change({ sort: byId("sort").value });
  byId("print").onclick = () => {
    document.body.classList.add("list-only");
    print();
  };
  addEventListener("afterprint", () => document.body.classList.remove("list-only"));
  addEventListener("hashchange", () => orders.arrive());
  // A link to the view that is shown changes no address.
  addEventListener("click", ({ target }) => {
    if (target.closest?.("a")?.getAttribute("href") === location.hash) byId("orders").scrollIntoView();
  });
  orders.arrive();
}

// A large table comes deflated, as one string.
async function unpacked(data) {
  if (typeof data !== "string") return data;
  const text = atob(data);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; ++index) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

unpacked(dataOf("order-data"))
  .then(showOrders, (error) => {
    byId("order-table").replaceChildren(note(`This browser could not unpack the orders: ${error.message}`));
  })
  .finally(() => byId("order-table").removeAttribute("aria-busy"));
