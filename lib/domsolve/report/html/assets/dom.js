// Building blocks. Text only ever enters the page as text nodes, so no id can become markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child !== "") node.append(child);
  return node;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const byId = (id) => document.getElementById(id);
const dataOf = (id) => JSON.parse(byId(id).textContent);
const note = (...children) => html("p", { class: "note" }, ...children);
// Isolated, so that right-to-left text in an id cannot reorder its neighbours.
const idText = (id) => html("bdi", {}, id);
const figure = (title, value, detail, kind = "") =>
  html("div", { class: "figure" }, note(title), html("strong", { class: kind }, value), note(detail));

const presentation = dataOf("presentation");

const numberFormat = (options) => new Intl.NumberFormat("en-US", options).format;
const count = numberFormat({ maximumFractionDigits: 3 });
const decimal = numberFormat({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const greatest = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const total = (rows, key) => rows.reduce((sum, row) => sum + row[key], 0);

// A figure has six decimals, as in a plan. It is rounded once, as a decimal, so that half a cent always goes up.
function amountFormat(currency) {
  const isCode = /^[A-Z]{3}$/.test(currency);
  const style = isCode ? { style: "currency", currency } : {};
  const usual = numberFormat(isCode ? style : { minimumFractionDigits: 2, maximumFractionDigits: 2 });
  const tiny = numberFormat({ ...style, maximumSignificantDigits: 2 });
  const sign = isCode ? "" : currency.replace(/\p{L}\.?$/u, "$&\u00a0");
  return (value) => {
    const size = Math.abs(value).toFixed(6);
    const digits = Number(size) > 0 && Number(size) < 0.005 ? tiny(size) : usual(size);
    return `${value < 0 && Number(size) > 0 ? "-" : ""}${sign}${digits}`;
  };
}
const money = amountFormat(presentation.currency);
// A penalty is weighed against money, but is none.
const points = amountFormat("");

const weightUnit = presentation.pounds ? "lb" : "kg";
const inWeightUnit = (kg) => (presentation.pounds ? kg / 0.45359237 : kg);
const weightFigure = numberFormat({ maximumFractionDigits: presentation.pounds ? 2 : 3 });
const weight = (kg) => `${weightFigure(inWeightUnit(kg))}\u00a0${weightUnit}`;

function dateOf(day, options) {
  const date = new Date(Date.parse(presentation.date) + day * 86400000);
  return date.toLocaleDateString("en-GB", { timeZone: "UTC", day: "numeric", ...options });
}
const dayName = (day) => (presentation.date ? dateOf(day, { weekday: "short", month: "short" }) : `day ${day}`)
  .replace(",", "").replaceAll(" ", "\u00a0");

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

const textColumn = (title, cell) => ({ title, cell, kind: "text" });
// On a phone it has a line to itself, and no title.
const proseColumn = (title, cell) => ({ title, cell, kind: "prose" });
const numberColumn = (title, cell) => ({ title, cell, kind: "number" });
const barColumn = (cell, title = "") => ({ title, cell, kind: "gauge" });

function fitTables() {
  const frames = [...document.querySelectorAll(".table")];
  for (const frame of frames) frame.classList.remove("stacked");
  const isCramped = ({ clientWidth, firstChild: grid }) =>
    grid.offsetWidth > clientWidth + 1 || clientWidth < 80 * grid.rows[0].cells.length;
  for (const frame of frames.filter(isCramped)) frame.classList.add("stacked");
}

let fitIsDue = false;
function fitTablesSoon() {
  if (fitIsDue) return;
  fitIsDue = true;
  queueMicrotask(() => {
    fitIsDue = false;
    fitTables();
  });
}

const tellTables = (event) => () => {
  for (const frame of document.querySelectorAll(".table")) frame.dispatchEvent(new Event(event));
};
addEventListener("resize", fitTablesSoon);
addEventListener("beforeprint", tellTables("unfold"));
addEventListener("afterprint", tellTables("fold"));

// Hundreds of sheets already, and a browser stalls while it lays them out.
const MOST_PRINTED_ROWS = 10000;

// Only one page of rows is in the document at a time, until it is printed. A cell gets its row, and whether it is for
// paper. With `turnTo`, the caller turns the pages.
function table(columns, rows, { pageSize = 10, page = 0, turnTo, mostPrinted = MOST_PRINTED_ROWS } = {}) {
  const body = html("tbody", {});
  const head = html("tr", {}, columns.map((column) => html("th", { class: column.kind, scope: "col" }, column.title)));
  const place = html("span", {});
  const previous = html("button", { class: "previous" }, "Previous");
  const next = html("button", { class: "next" }, "Next");
  const frame = html("div", { class: "table" }, html("table", {}, html("thead", {}, head), body));
  const lastPage = Math.max(0, Math.ceil(rows.length / pageSize) - 1);

  function list(some, printed) {
    const cell = (column, row) =>
      html("td", { class: column.kind, "data-title": column.title }, column.cell(row, printed));
    body.replaceChildren(...some.map((row) => html("tr", {}, columns.map((column) => cell(column, row)))));
  }

  function show(wanted) {
    page = Math.min(wanted, lastPage);
    const first = page * pageSize;
    list(rows.slice(first, first + pageSize), false);
    place.textContent = `${count(first + 1)} to ${count(first + body.rows.length)} of ${count(rows.length)}`;
    previous.disabled = page === 0;
    next.disabled = page === lastPage;
    fitTablesSoon();
  }

  previous.onclick = () => (turnTo ?? show)(page - 1);
  next.onclick = () => (turnTo ?? show)(page + 1);
  frame.addEventListener("unfold", () => list(rows.slice(0, mostPrinted), true));
  frame.addEventListener("fold", () => show(page));
  if (lastPage > 0) frame.append(html("div", { class: "pager" }, place, previous, next));
  if (rows.length > mostPrinted) {
    frame.append(html("p", { class: "note printed" },
      `These are the first ${count(mostPrinted)} of ${count(rows.length)}.`));
  }
  show(page);
  return frame;
}

