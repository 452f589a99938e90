// Stores, the areas that their packages go to, and the flows between them.

const MAP = { width: 820, height: 440, margin: 30, names: 8 };

// Equirectangular, true to scale at the middle latitude, and fitted to the points.
function projection(points) {
  const [lats, lons] = [points.map((point) => point.lat), points.map((point) => point.lon)];
  const [south, north, west, east] = [least(lats), greatest(lats), least(lons), greatest(lons)];
  const middle = { lat: (south + north) / 2, lon: (west + east) / 2 };
  const squeeze = Math.max(0.1, Math.cos((middle.lat * Math.PI) / 180));
  const scale = Math.min((MAP.width - 2 * MAP.margin) / Math.max(0.02, (east - west) * squeeze),
    (MAP.height - 2 * MAP.margin) / Math.max(0.02, north - south));
  return {
    x: (lon) => MAP.width / 2 + (lon - middle.lon) * squeeze * scale,
    y: (lat) => MAP.height / 2 - (lat - middle.lat) * scale,
    middle,
    reach: { lat: MAP.height / 2 / scale, lon: MAP.width / 2 / scale / squeeze },
  };
}

function ticks(middle, reach) {
  const step = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30].find((size) => reach / size < 5) ?? 60;
  const values = [];
  for (let tick = Math.ceil((middle - reach) / step); tick * step < middle + reach; ++tick) values.push(tick * step);
  return values;
}

function graticule({ x, y, middle, reach }) {
  const degrees = (value, above, below) => `${count(Math.abs(value))}°${value < 0 ? below : above}`;
  return [
    ...ticks(middle.lat, reach.lat).filter((lat) => Math.abs(lat) <= 90).map((lat) => [
      svg("line", { class: "grid", x1: 0, x2: MAP.width, y1: y(lat), y2: y(lat) }),
      svg("text", { x: 4, y: y(lat) - 3 }, degrees(lat, "N", "S")),
    ]),
    ...ticks(middle.lon, reach.lon * 0.9).map((lon) => [
      svg("line", { class: "grid", x1: x(lon), x2: x(lon), y1: 0, y2: MAP.height }),
      svg("text", { x: x(lon) + 3, y: MAP.height - 5 }, degrees(lon - 360 * Math.round(lon / 360), "E", "W")),
    ]),
  ];
}

// Bowed, so that flows in opposite directions stay apart.
function arc({ x, y }, from, to, width) {
  const [x1, y1, x2, y2] = [x(from.lon), y(from.lat), x(to.lon), y(to.lat)];
  const bow = `${(x1 + x2) / 2 + (y2 - y1) / 8},${(y1 + y2) / 2 - (x2 - x1) / 8}`;
  return svg("path", { class: "flow", d: `M${x1},${y1} Q${bow} ${x2},${y2}`, "stroke-width": width });
}

function areaMarks({ x, y }, areas) {
  const most = greatest(areas.map((area) => area.orders));
  const mark = (area, orders, kind) => svg("circle",
    { class: kind, cx: x(area.lon), cy: y(area.lat), r: 1 + 6 * Math.sqrt(orders / most) },
    svg("title", {}, `${counted(area.orders, "order")}, ${count(area.short)} not shipped in full`));
  return [
    ...areas.map((area) => mark(area, area.orders, "area")),
    ...areas.filter((area) => area.short > 0).map((area) => mark(area, area.short, "area short")),
  ];
}

function storeMark({ x, y }, store, size) {
  const square = { x: x(store.lon) - size / 2, y: y(store.lat) - size / 2, width: size, height: size, rx: 2 };
  // The table of stores has the same links for the keyboard.
  return svg("a", { href: addressOf({ store: store.id }), tabindex: -1 },
    svg("rect", { class: store.packages ? "store" : "store idle", ...square }),
    svg("title", {}, `${store.id}: ${counted(store.packages, "package")}`));
}

// For the busiest stores, where there is room.
function storeNames({ x, y }, stores) {
  const named = [];
  const crowds = (a, b) => Math.abs(x(a.lon) - x(b.lon)) < 60 && Math.abs(y(a.lat) - y(b.lat)) < 16;
  for (const store of stores) {
    if (named.length < MAP.names && !named.some((other) => crowds(store, other))) named.push(store);
  }
  return named.map((store) => svg("text",
    { class: "name", x: x(store.lon), y: y(store.lat) - 11, "text-anchor": "middle" },
    [...store.id].slice(0, 20).join("")));
}

function showMap({ stores, map }) {
  if (map.sites.length === 0) return byId("map").remove();
  const sites = map.sites.map((site) => ({ ...stores[site.store], ...site })).sort((a, b) => b.packages - a.packages);
  const view = projection([...sites, ...map.areas]);
  const picture = svg("svg",
    { viewBox: `0 0 ${MAP.width} ${MAP.height}`, role: "img", "aria-label": "Map of stores and flows" });
  const layers = new Map(sites.map((site) => [site.store, { site, group: svg("g", {}) }]));
  const widest = greatest(map.flows.map((flow) => flow.packages));
  for (const flow of map.flows) {
    const { site, group } = layers.get(flow.store);
    group.append(arc(view, site, map.areas[flow.area], 0.2 + 4 * (flow.packages / widest) ** 0.75));
  }
  const marks = [...layers.values()].map(({ site, group }) => {
    const mark = storeMark(view, site, 5 + 9 * Math.sqrt(site.packages / Math.max(1, sites[0].packages)));
    const focus = (on) => () => {
      picture.classList.toggle("focused", on);
      group.classList.toggle("chosen", on);
    };
    mark.onpointerenter = focus(true);
    mark.onpointerleave = focus(false);
    return mark;
  });
  const groups = [...layers.values()].map((layer) => layer.group);
  fill(picture, {}, [graticule(view), groups, areaMarks(view, map.areas), marks, storeNames(view, sites)]);
  byId("map").append(note("Squares are stores and dots customers, orange where short.",
    map.flows_left_out ? ` The ${count(map.flows.length)} largest flows are drawn.` : "",
    html("span", { class: "unprinted" }, " Point at a store for its flows, or click it for its orders.")), picture);
}

showMap(summary);

