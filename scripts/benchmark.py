#!/usr/bin/env python3
"""Benchmark domsolve on generated batches, and print Markdown tables. Run it on an idle machine."""
import argparse
import tempfile
from pathlib import Path

from benchmarking import compare, scaling, season, shapes, speed
from benchmarking.measure import Bench, describe_machine
from benchmarking.plot import draw_gaps

MODES = {"limits": speed.limits, "effort": speed.effort, "again": speed.again, "signals": scaling.signals,
         "serial": scaling.serial, "threads": scaling.threads, "ten-million": speed.ten_million,
         "shapes": shapes.shapes, "paper": speed.paper, "season": season.season}
DEFAULT_MODES = ["limits", "effort", "again", "signals"]


def parse_arguments() -> argparse.Namespace:
    modes = [f"{name}: {mode.__doc__}" for name, mode in MODES.items()]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mode", nargs="+", choices=[*MODES, "compare"], default=DEFAULT_MODES, metavar="MODE",
                        help=f"{'. '.join(modes)}. compare: beside CBC and HiGHS. "
                             f"(default: {' '.join(DEFAULT_MODES)}, in about nine minutes)")
    parser.add_argument("--batches", nargs="+", choices=compare.CASES, default=list(compare.DEFAULT_CASES),
                        metavar="NAME", help=f"for compare, any of: {', '.join(compare.CASES)}")
    parser.add_argument("--peer-seconds", type=float, default=30, help="wall time for CBC and HiGHS (default: 30)")
    parser.add_argument("--scale", type=float, default=1, help="multiplies every size and domsolve's time limits")
    parser.add_argument("--plot", type=Path, metavar="FILE.svg", help="for compare, draw gap against time")
    parser.add_argument("--domsolve", type=Path, default=Path(__file__).resolve().parent.parent / "build" / "domsolve")
    arguments = parser.parse_args()
    if not arguments.domsolve.is_file():
        parser.error(f"{arguments.domsolve} is missing: run scripts/build.sh, or give --domsolve")
    if arguments.scale <= 0 or arguments.peer_seconds <= 0:
        parser.error("--scale and --peer-seconds must be above 0")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory(prefix="domsolve-benchmark-") as folder:
        bench = Bench(arguments.domsolve.resolve(), Path(folder), arguments.scale)
        print(describe_machine(bench))
        for mode in arguments.mode:
            print(f"\n### {mode}\n", flush=True)
            if mode != "compare":
                MODES[mode](bench)
                continue
            curves = compare.compare(bench, arguments.batches, arguments.peer_seconds, arguments.plot is not None)
            if arguments.plot:
                arguments.plot.write_text(draw_gaps(curves), encoding="utf-8")


if __name__ == "__main__":
    main()
