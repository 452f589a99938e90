// A view is which orders are listed, and how. It stands whole in the page's address, as in #store=S1&sort=cost, so
// links and Back need nothing else.

const summary = dataOf("summary-data");

// Each narrows the list to the orders that have exactly that one.
const FACETS = ["store", "item", "service", "carton", "reason"];
const VIEW_KEYS = ["q", ...FACETS, "show", "sort", "page"];

const addressOf = (view) =>
  `#${new URLSearchParams(VIEW_KEYS.filter((key) => view[key]).map((key) => [key, view[key]]))}`;

// Any other address, such as #SO-17, is a search.
function viewAt(address) {
  const text = address.slice(1);
  const isView = VIEW_KEYS.some((key) => text.startsWith(`${key}=`));
  const values = new URLSearchParams(isView ? text : `q=${text.replace(/[&+]/g, encodeURIComponent)}`);
  return Object.fromEntries(VIEW_KEYS.map((key) => [key, values.get(key) ?? ""]));
}

const viewLink = (view, ...children) => html("a", { href: addressOf(view) }, ...children);
const idLink = (key, id) => viewLink({ [key]: id }, idText(id));
const idColumn = (key) => textColumn(capitalised(key), (row) => idLink(key, row[key]));

// For a ranked list of which the page has only the start.
const RANKED = { mostPrinted: 50 };
const cutWords = (listed, all, rank) => (all > listed ? ` The ${count(listed)} ${rank} are listed.` : "");

