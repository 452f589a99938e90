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
    *[(Batch(f"{12_000 // lines:,} × 20, {lines} lines an order, tariffs", 12_000 // lines, 20,
             f"--lines {lines} --tariff distance"), 5, "") for lines in (4, 12, 30, 150)],
    (Batch("2,000 × 20, full stores over 5 days", 2000, 20, "--cover 4 --tariff distance --horizon 4",
           max_packages=22), 10, ""),
    (Batch("10,000 × 100, cartons, caps, kits and soft limits", 10_000, 100,
           f"{TARIFFS.flags} --cartons --caps --kits --soft-limits"), 10, ""),
    (MILLION, 60, ""),
]
REPLACED_SHARE = 0.02
WARM_SHARE = 0.3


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
    """batches of many shapes, each with a time limit"""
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
    warm, warm_metrics = bench.solve(later, "--start", earlier, "--time-limit", WARM_SHARE * cold.seconds)
    print_header(f"{LARGE.title}, {REPLACED_SHARE:.0%} of orders replaced", "wall time", "peak memory", "proven gap",
                 "cost above the cold run's")
    for title, run, metrics in ("cold", cold, cold_metrics), (f"`--start`, in {WARM_SHARE:.0%} of that time", warm,
                                                              warm_metrics):
        print_row(title, *time_and_memory(run), gap_text(metrics), f"{metrics['cost'] / cold_metrics['cost'] - 1:.2%}")


def paper(bench: Bench) -> None:
    """what the LP, the paper's rounding, repair and search each contribute"""
    print_header("10,000 × 50", "LP", "rounding", "units oversold", "`--repair`", "`auto`", "LP optimal", "wall time")
    for objective, batch in ("cost", SMALL), ("profit", Batch(SMALL.title, SMALL.orders, SMALL.stores, "--cover 0.8")):
        path = bench.generate(batch)
        _, searched = bench.solve(path, "--objective", objective)
        run, metrics = bench.solve(path, "--objective", objective, "--algorithm", "paper", "--repair")
        stages = {stage["stage"]: stage for stage in metrics["stages"]}
        lp, rounding = stages["lp"], stages["rounding"]
        print_row(f"`{objective}`", f"{lp['objective']:,.0f}", f"{rounding['objective']:,.0f}",
                  f"{rounding['units_oversold']:,.0f}", f"{metrics[objective]:,.0f}", f"{searched[objective]:,.0f}",
                  "yes" if metrics["paper"]["lp_optimal"] else "no", f"{run.seconds:.1f} s")


def ten_million(bench: Bench) -> None:
    """ten million orders in ten minutes; it needs some 20 GB of memory and 10 GB in TMPDIR"""
    print_timed(bench, [(Batch("10,000,000 × 200", 10_000_000, 200), 600, "")])
