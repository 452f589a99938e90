// Building blocks. Text only ever enters the page as text nodes, so no id can become markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat(2)) node.append(child);
  return node;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const byId = (id) => document.getElementById(id);
const note = (...children) => html("p", { class: "note" }, ...children);
// Isolated, so that right-to-left text in an id cannot reorder its neighbours.
const idText = (id) => html("bdi", {}, id);

const numberFormat = (options) => new Intl.NumberFormat("en-US", options).format;
const count = numberFormat({ maximumFractionDigits: 3 });
const decimal = numberFormat({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
const significant = numberFormat({ maximumSignificantDigits: 2 });
const money = (value) => (value !== 0 && Math.abs(value) < 0.01 ? significant(value) : decimal(value));
const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
const inWords = (name) => name.replaceAll("_", " ");
const greatest = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);

// Never rounds to 0% or 100%: one missing unit in a million must show.
function percent(share) {
  if (share === 0 || share === 1) return `${share * 100}%`;
  if (share < 0.0001) return "<0.01%";
  return `${decimal(share < 1 ? Math.min(share * 100, 99.99) : share * 100)}%`;
}

function bar(share, bad = false) {
  const width = Math.min(100, Math.max(share > 0 ? 1.5 : 0, share * 100 || 0));
  return html("div", { class: bad ? "bar bad" : "bar" }, html("div", { style: `width: ${width}%` }));
}

const textColumn = (title, cell) => ({ title, cell, kind: "" });
const numberColumn = (title, cell) => ({ title, cell, kind: "number" });
const barColumn = (cell) => ({ title: "", cell, kind: "gauge" });

// Only one page of rows is in the document at a time, however many there are.
function table(columns, rows, pageSize = 10) {
  const body = html("tbody", {});
  const head = html("tr", {}, columns.map((column) => html("th", { class: column.kind }, column.title)));
  const place = html("span", {});
  const previous = html("button", {}, "Previous");
  const next = html("button", {}, "Next");

  function show(first) {
    const page = rows.slice(first, first + pageSize);
    const cells = (row) => columns.map((column) => html("td", { class: column.kind }, column.cell(row)));
    body.replaceChildren(...page.map((row) => html("tr", {}, cells(row))));
    place.textContent = `${count(first + 1)} to ${count(first + page.length)} of ${count(rows.length)}`;
    previous.disabled = first === 0;
    next.disabled = first + pageSize >= rows.length;
    previous.onclick = () => show(first - pageSize);
    next.onclick = () => show(first + pageSize);
  }

  show(0);
  const pager = rows.length > pageSize ? html("div", { class: "pager" }, place, previous, next) : [];
  return html("div", {}, html("table", {}, html("thead", {}, head), body), pager);
}
