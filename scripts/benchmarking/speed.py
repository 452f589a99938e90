"""How good a plan domsolve makes in how long: by time limit, at its default effort, and from an earlier plan."""
import math

from .measure import Batch, Bench, Metrics, gap_text, print_header, print_row, time_and_memory

SMALL = Batch("10,000 × 50", 10_000, 50)
LARGE = Batch("100,000 × 200", 100_000, 200)
TARIFFS = Batch("10,000 × 100, carriers' tariffs", 10_000, 100, "--lines 1.8 --tariff postcodes")
LONG = Batch("20,000 × 100, 8 lines an order", 20_000, 100, "--lines 8 --cover 1.3")
MILLION = Batch("1,000,000 × 200", 1_000_000, 200)

# With each batch, the seconds and any flags of solve.
TIMED = [
    (Batch("1,000 × 20", 1000, 20), 0.3, ""),
    (SMALL, 1, ""),
    (SMALL, 5, "--split units"),
    (LARGE, 6, ""),
    (Batch("100,000 × 200, short stock", 100_000, 200, "--cover 0.9"), 20, ""),
    (Batch("100,000 × 200, rules", 100_000, 200, "--rules"), 20, ""),
    (LONG, 30, ""),
    (Batch("50,000 × 1,500, rules", 50_000, 1500, "--lines 1.8 --cover 60 --rules", items=10_000), 5, ""),
    (TARIFFS, 10, ""),
    (Batch("100,000 × 500, carriers' tariffs", 100_000, 500, TARIFFS.flags, items=10_000), 30, ""),
    (Batch("10,000 × 100, tariffs over 4 days", 10_000, 100, f"{TARIFFS.flags} --cover 1.15 --horizon 3"), 10, ""),
    (MILLION, 60, ""),
]
REPLACED_SHARE = 0.02
GAP_STEP = 1e-6  # a plan rounds its gap to this


def saving_text(plan: Metrics, baseline: Metrics) -> str:
    """For each unit shipped, since routing order by order often ships fewer."""
    if not (plan["units_shipped"] and baseline["units_shipped"] and baseline["cost"]):
        return "nothing to compare"
    growth = plan["units_shipped"] / baseline["units_shipped"]
    saving = f"{1 - plan['cost'] / baseline['cost'] / growth:.1%} a unit"
    return saving if math.isclose(growth, 1) else f"{saving}, and {growth - 1:+.2%} units"


def print_timed(bench: Bench, rows: list[tuple[Batch, float, str]]) -> None:
    print_header("orders × stores", "time limit", "wall time", "peak memory", "proven gap",
                 "saving against order by order")
    for batch, seconds, flags in rows:
        path, limit = bench.generate(batch), seconds * bench.scale
        _, baseline = bench.solve(path, *flags.split(), "--algorithm", "greedy")
        run, metrics = bench.solve(path, *flags.split(), "--time-limit", limit)
        print_row(f"{batch.title}, `{flags}`" if flags else batch.title, f"{limit:g} s", *time_and_memory(run),
                  gap_text(metrics), saving_text(metrics, baseline))


def limits(bench: Bench) -> None:
    """twelve batches, each with a time limit"""
    print_timed(bench, TIMED)


def effort(bench: Bench) -> None:
    """four of them with no time limit"""
    print_header("orders × stores", "wall time", "peak memory", "proven gap")
    for batch in SMALL, TARIFFS, LARGE, LONG:
        run, metrics = bench.solve(bench.generate(batch))
        print_row(batch.title, *time_and_memory(run), gap_text(metrics))


def again(bench: Bench) -> None:
    """planning again with --start, once some orders are replaced"""
    bench.solve(bench.generate(LARGE), "--prices")
    earlier = bench.plan.replace(bench.folder / "earlier.json")
    later = bench.generate(Batch(LARGE.title, LARGE.orders, LARGE.stores, f"--replace {REPLACED_SHARE}"))
    cold, cold_metrics = bench.solve(later)
    warm, warm_metrics = bench.solve(later, "--start", earlier, "--gap", min(1, cold_metrics["gap"] + GAP_STEP))
    print_header(f"{LARGE.title}, {REPLACED_SHARE:.0%} of orders replaced", "wall time", "peak memory", "proven gap",
                 "time spent solving", "share of the cold run's")
    for title, run, metrics in ("cold", cold, cold_metrics), ("`--start`, to the cold run's gap", warm, warm_metrics):
        print_row(title, *time_and_memory(run), gap_text(metrics), f"{run.solving_seconds:.2f} s",
                  f"{run.solving_seconds / cold.solving_seconds:.0%}")


def ten_million(bench: Bench) -> None:
    """ten million orders in ten minutes; it needs some 20 GB of memory and 10 GB in TMPDIR"""
    print_timed(bench, [(Batch("10,000,000 × 200", 10_000_000, 200), 600, "")])
