"""Gap against time as an SVG: a panel for each batch, with both axes logarithmic."""
import math
from html import escape

Curves = dict[str, list[tuple[float, float]]]  # by solver: seconds and gap

COLOURS = {"domsolve": "#0072b2", "CBC": "#d55e00", "HiGHS": "#009e73"}
COLUMNS, PANEL_WIDTH, PANEL_HEIGHT, TITLE_HEIGHT = 3, 300, 220, 30
LEFT, TOP, WIDTH, HEIGHT = 58, 28, 222, 156  # of the axes within a panel
LEAST_SECONDS, LEAST_GAP = 0.01, 0.0001


def text(x: float, y: float, words: str, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(words)}</text>'


def draw_panel(name: str, curves: Curves, decades: int) -> list[str]:
    def x_of(seconds: float) -> float:
        return LEFT + WIDTH * math.log10(max(seconds, LEAST_SECONDS) / LEAST_SECONDS) / decades

    def y_of(gap: float) -> float:
        return TOP + HEIGHT * math.log(min(max(gap, LEAST_GAP), 1)) / math.log(LEAST_GAP)

    parts = [text(LEFT, TOP - 10, name, 'font-weight="bold"')]
    for seconds in (LEAST_SECONDS * 10 ** decade for decade in range(decades + 1)):
        parts.append(f'<path d="M{x_of(seconds):.1f} {TOP}v{HEIGHT}" stroke="#ddd"/>')
        parts.append(text(x_of(seconds), TOP + HEIGHT + 18, f"{seconds:g} s", 'text-anchor="middle"'))
    for gap in 1, 0.1, 0.01, 0.001, LEAST_GAP:
        parts.append(f'<path d="M{LEFT} {y_of(gap):.1f}h{WIDTH}" stroke="#ddd"/>')
        label = f"{'≤' if gap == LEAST_GAP else ''}{100 * gap:g}%"
        parts.append(text(LEFT - 6, y_of(gap) + 4, label, 'text-anchor="end"'))
    for row, (solver, points) in enumerate(curves.items()):
        colour = COLOURS[solver]
        if not points:
            parts.append(text(LEFT + WIDTH - 4, TOP + 14 * max(row, 1), f"{solver}: no plan",
                              f'text-anchor="end" fill="{colour}"'))
            continue
        steps = "".join(f"H{x_of(seconds):.1f}V{y_of(gap):.1f}" for seconds, gap in points)
        parts.append(f'<path d="M{x_of(points[0][0]):.1f} {y_of(points[0][1]):.1f}{steps}" fill="none" '
                     f'stroke="{colour}" stroke-width="2"/>')
        parts.append(f'<circle cx="{x_of(points[-1][0]):.1f}" cy="{y_of(points[-1][1]):.1f}" r="3.5" fill="{colour}"/>')
    return parts


def draw_gaps(batches: dict[str, Curves]) -> str:
    times = [seconds for curves in batches.values() for points in curves.values() for seconds, _ in points]
    decades = math.ceil(math.log10(max([1.0, *times]) / LEAST_SECONDS))
    width, height = COLUMNS * PANEL_WIDTH, TITLE_HEIGHT + PANEL_HEIGHT * math.ceil(len(batches) / COLUMNS)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
             'font-family="sans-serif" font-size="12">',
             f'<rect width="{width}" height="{height}" fill="white"/>',
             text(LEFT, 20, "Proven gap against wall time", 'font-size="15" font-weight="bold"')]
    solvers = [solver for solver in COLOURS if any(solver in curves for curves in batches.values())]
    parts += [text(360 + 100 * index, 20, f"● {solver}", f'fill="{COLOURS[solver]}"')
              for index, solver in enumerate(solvers)]
    for index, (name, curves) in enumerate(batches.items()):
        row, column = divmod(index, COLUMNS)
        parts += [f'<g transform="translate({column * PANEL_WIDTH} {TITLE_HEIGHT + row * PANEL_HEIGHT})">',
                  *draw_panel(name, curves, decades), "</g>"]
    return "\n".join([*parts, "</svg>\n"])
