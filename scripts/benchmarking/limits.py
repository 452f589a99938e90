"""How domsolve alone behaves with more threads, more orders, little time and awkward batches."""
import filecmp
import os
from typing import Callable

from .measure import Bench, Run, fill_of, print_header, print_row, time_and_memory
from .shapes import SHAPES


def threads(bench: Bench) -> None:
    batch, cores = bench.generate(100_000, 200), len(os.sched_getaffinity(0))
    first_plan, alone = bench.folder / "first.json", 0.0
    print_header("threads", "time", "peak memory", "speed-up", "same plan")
    for count in sorted({1, cores, *(2 ** power for power in range(cores.bit_length()))}):
        run, _ = bench.solve(batch, "--threads", count)
        if count == 1:
            alone = run.seconds
            bench.plan.replace(first_plan)
        same = count == 1 or filecmp.cmp(first_plan, bench.plan, shallow=False)
        print_row(count, *time_and_memory(run), f"{alone / run.seconds:.2f}", "yes" if same else "NO")


def scaling(bench: Bench) -> None:
    print_header("orders × 200 stores", "fill", "proven gap", "time", "peak memory", "growth of time, memory")
    before: Run | None = None
    for orders in 10_000, 100_000, 1_000_000:
        run, metrics = bench.solve(bench.generate(orders, 200))
        growth = f"× {run.seconds / before.seconds:.1f}, × {run.megabytes / before.megabytes:.1f}" if before else ""
        print_row(f"{bench.scaled(orders):,}", fill_of(metrics), f"{metrics['gap']:.2%}", *time_and_memory(run), growth)
        before = run


def floor(bench: Bench) -> None:
    """A limit of 0 shows the least time in which a batch is read, and an empty plan checked and written."""
    print_header("orders × stores", "time limit", "time", "within 5% + 0.3 s", "fill", "proven gap")
    for orders, stores in (1000, 20), (10_000, 50), (100_000, 200), (1_000_000, 200):
        batch = bench.generate(orders, stores)
        least = 0.0
        for multiple in 0, 1.5, 4, 10:
            limit = round(multiple * least, 2)
            run, metrics = bench.solve(batch, "--time-limit", limit)
            least = least or run.seconds
            verdict = "the floor" if multiple == 0 else "yes" if run.seconds <= 1.05 * limit + 0.3 else "NO"
            print_row(f"{bench.scaled(orders):,} × {stores}", f"{limit:g} s", f"{run.seconds:.2f} s", verdict,
                      fill_of(metrics), f"{metrics['gap']:.2%}")


def shapes(bench: Bench) -> None:
    print_header("batch", "input", "fill", "proven gap", "time", "peak memory")
    for name, write in SHAPES.items():
        batch = write(bench)
        run, metrics = bench.solve(batch)
        title = name if bench.scale == 1 else f"{name}, × {bench.scale:g}"
        print_row(title, f"{batch.stat().st_size / 2 ** 20:.0f} MB",
                  fill_of(metrics), f"{metrics['gap']:.2%}", *time_and_memory(run))


MODES: dict[str, Callable[[Bench], None]] = {"threads": threads, "scaling": scaling, "floor": floor, "shapes": shapes}
