"""What more cores would gain, and how soon a large run ends on a signal."""
import filecmp

from .measure import Bench, gap_text, print_header, print_row, time_and_memory
from .speed import LARGE, MILLION

ONE_THREAD_SECONDS = 120  # the work of a minute on two cores
SIGNAL_DELAYS = 0, 10


def signals(bench: Bench) -> None:
    """the time from SIGTERM to the exit, at a million orders"""
    print_header(f"{MILLION.title}, signal", "to the exit", "of which writing", "units shipped", "proven gap")
    for delay in (seconds * bench.scale for seconds in SIGNAL_DELAYS):
        run, metrics = bench.solve(bench.generate(MILLION), signal_after=delay)
        stopped = run.seconds_since_signal is not None and metrics["stopped_by"] == "signal"
        print_row(f"{delay:g} s after reading", f"{run.seconds_since_signal:.2f} s" if stopped else "already done",
                  f"{run.stage_seconds()['write']:.2f} s", f"{metrics['units_shipped'] / metrics['units_ordered']:.1%}",
                  gap_text(metrics))


def serial(bench: Bench) -> None:
    """each stage's time outside parallel loops, at a million orders on one thread"""
    run, _ = bench.solve(bench.generate(MILLION), "--threads", 1, "--time-limit", ONE_THREAD_SECONDS * bench.scale)
    whole, outside = run.stage_seconds(), run.stage_seconds("serial_seconds")
    whole["all"], outside["all"] = run.seconds, run.seconds - sum(whole.values()) + sum(outside.values())
    print_header("stage", "time", "serial time", "serial share of the run")
    for stage, seconds in whole.items():
        print_row(stage, f"{seconds:.2f} s", f"{outside[stage]:.2f} s", f"{outside[stage] / run.seconds:.1%}")


def threads(bench: Bench) -> None:
    """the speed-up with each doubling of threads, and whether the plan stays the same"""
    batch, cores = bench.generate(LARGE), bench.cores()
    first_plan, alone = bench.folder / "first.json", 0.0
    print_header("threads", "wall time", "peak memory", "speed-up", "same plan")
    for count in sorted({1, cores, *(2 ** power for power in range(cores.bit_length()))}):
        run, _ = bench.solve(batch, "--threads", count)
        if count == 1:
            alone = run.seconds
            bench.plan.replace(first_plan)
        same = count == 1 or filecmp.cmp(first_plan, bench.plan, shallow=False)
        print_row(count, *time_and_memory(run), f"{alone / run.seconds:.2f}", "yes" if same else "NO")
