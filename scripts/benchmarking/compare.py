"""domsolve, its order-by-order baseline and general solvers, on the same batches."""
from dataclasses import dataclass
from pathlib import Path

from .measure import Batch, Bench, Metrics, Run, fill_of, print_header, print_row, time_and_memory
from .peers import Report, installed_peers
from .plot import Curves

PLOTTED_SHARES = (0.03, 0.1, 0.3)  # of the time limit


@dataclass
class Case:
    orders: int
    stores: int
    seconds: float
    generate: str = ""
    model: str = ""

    @property
    def objective(self) -> str:
        return "profit" if "profit" in self.model else "cost"


# With more orders than these, the exported file takes gigabytes.
CASES = {
    "100": Case(100, 10, 3),
    "1k": Case(1000, 20, 3),
    "1k-thin": Case(1000, 20, 3, "--cover 1.15"),
    "1k-short": Case(1000, 20, 3, "--cover 0.9"),
    "1k-none": Case(1000, 20, 3, "--plant none", "--split none"),
    "1k-units": Case(1000, 20, 3, "--cover 1.15", "--split units"),
    "1k-profit": Case(1000, 20, 3, "--cover 0.8", "--objective profit"),
    "1k-rules": Case(1000, 20, 3, "--rules"),
    "wholesale": Case(500, 20, 15, "--trade wholesale"),
    "10k": Case(10_000, 50, 10),
}
DEFAULT_CASES = ("100", "1k", "1k-thin", "1k-profit", "1k-rules", "10k")


def gap_of(report: Report) -> float | None:
    if report.value is None or report.bound is None:
        return None
    scale = max(abs(report.value), abs(report.bound))
    return abs(report.value - report.bound) / scale if scale else 0.0


def records(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """The runs, as seconds and gap, that no quicker run beats."""
    return [(seconds, gap) for seconds, gap in sorted(points)
            if not any(other < seconds and its_gap <= gap for other, its_gap in points)]


def print_own(name: str, solver: str, case: Case, run: Run, metrics: Metrics) -> None:
    print_row(name, solver, f"{metrics[case.objective]:,.2f}", fill_of(metrics), f"{metrics['gap']:.2%}",
              *time_and_memory(run))


def run_peers(bench: Bench, name: str, batch: Path, fill: float, seconds: float) -> Curves:
    """With cost, the peers are given domsolve's fill, and only have to find its least cost."""
    case, model, curves = CASES[name], bench.folder / "model.mps", {}
    is_cost = case.objective == "cost"
    bench.domsolve("export", batch, "-o", model, *case.model.split(), *(["--min-fill", fill] if is_cost else []))
    for solver, peer in installed_peers().items():
        run, reports = peer(model, seconds)
        value, gap = reports[-1].value, gap_of(reports[-1])
        if value is None:
            cells = ["no plan", "", ""]
        else:
            cells = [f"{value if is_cost else 0 - value:,.2f}", f"{fill:,.0f}" if is_cost else "",
                     "" if gap is None else f"{gap:.2%}"]
        print_row(name, solver, *cells, *time_and_memory(run))
        curves[solver] = [(report.seconds, gap) for report in reports if (gap := gap_of(report)) is not None]
    return curves


def compare(bench: Bench, names: list[str], peer_seconds: float, with_curves: bool) -> dict[str, Curves]:
    """Prints the table. Returns each batch's proven gaps over time."""
    if not installed_peers():
        print("Neither cbc nor highs is on PATH, so no general solver runs.\n")
    print_header("batch", "solver", "cost or profit", "fill", "proven gap", "time", "peak memory")
    all_curves = {}
    for name in names:
        case = CASES[name]
        batch = bench.generate(Batch(name, case.orders, case.stores, case.generate))
        flags, seconds = case.model.split(), case.seconds * bench.scale
        run, metrics = bench.solve(batch, *flags, "--time-limit", seconds)
        print_own(name, "domsolve", case, run, metrics)
        print_own(name, "greedy", case, *bench.solve(batch, *flags, "--algorithm", "greedy"))
        shorter = [bench.solve(batch, *flags, "--time-limit", share * seconds)
                   for share in PLOTTED_SHARES if with_curves]
        # A plan of less fill solves another problem, so its gap does not compare.
        own = [(took.seconds, result["gap"]) for took, result in [*shorter, (run, metrics)]
               if case.objective == "profit" or result["fill"] >= metrics["fill"]]
        all_curves[name] = {"domsolve": records(own), **run_peers(bench, name, batch, metrics["fill"], peer_seconds)}
    return all_curves
