"""General solvers on the program of `domsolve export`. Each runs with its own defaults, and domsolve's gap."""
import re
import shutil
import signal
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from .measure import Run, Stop, measure

GAP = "0.0001"
NUMBER = r"(-?[\d.]+(?:e[+-]?\d+)?)"
NO_SOLUTION = 1e49  # CBC prints 1e+50


@dataclass
class Report:
    """What a solver had at some time. The objective is minimised."""
    seconds: float
    value: float | None
    bound: float | None


def last_number(pattern: str, log: str) -> float | None:
    found = re.findall(pattern + r"\s*" + NUMBER, log)
    return float(found[-1]) if found and abs(float(found[-1])) < NO_SOLUTION else None


def read_cbc(run: Run) -> list[Report]:
    reports: list[Report] = []
    value: float | None = None
    bound: float | None = None
    for line in run.log.splitlines():
        pattern = r"(?:Solution found of|improved solution from \S+ to|Integer solution of|on tree,|Objective value:)"
        if (found := last_number(pattern, line)) is not None:
            value = found if value is None else min(value, found)
        pattern = r"(?:Continuous objective value is|best possible|Lower bound:|cuts changed objective from \S+ to)"
        if (found := last_number(pattern, line)) is not None:
            bound = found
        if stamp := re.match(r"Cbc0.*\(([\d.]+) seconds\)$", line):
            reports.append(Report(min(float(stamp[1]), run.seconds), value, bound))
    if "Result - Optimal solution found" in run.log and "Lower bound:" not in run.log:
        bound = value
    return [*reports, Report(run.seconds, value, bound)]


def read_highs(run: Run) -> list[Report]:
    # A row of its table: ... explored%, bound, solution, gap, ..., time.
    rows = re.findall(rf"%\s+{NUMBER}\s+{NUMBER}\s.*\s([\d.]+)s$", run.log, re.MULTILINE)
    reports = [Report(float(seconds), float(value), float(bound)) for bound, value, seconds in rows]
    final = Report(run.seconds, last_number("Primal bound", run.log), last_number("Dual bound", run.log))
    if final.value is None and reports:
        final = Report(run.seconds, reports[-1].value, reports[-1].bound)
    return [*reports, final]


def run_limited(command: list[str], folder: Path, seconds: float) -> Run:
    # Neither solver keeps its limit in every phase. Line buffering saves the log of one that has to be killed.
    return measure(["stdbuf", "-oL", *command], folder, Stop(signal.SIGKILL, 1.2 * seconds + 1))


def run_cbc(model: Path, seconds: float) -> tuple[Run, list[Report]]:
    command = ["cbc", str(model), "timeMode", "elapsed", "seconds", str(seconds), "ratioGap", GAP, "solve"]
    run = run_limited(command, model.parent, seconds)
    return run, read_cbc(run)


def run_highs(model: Path, seconds: float) -> tuple[Run, list[Report]]:
    run = run_limited(["highs", "--time_limit", str(seconds), str(model)], model.parent, seconds)
    return run, read_highs(run)


Peer = Callable[[Path, float], tuple[Run, list[Report]]]


def installed_peers() -> dict[str, Peer]:
    peers: dict[str, Peer] = {"CBC": run_cbc, "HiGHS": run_highs}
    return {name: peer for name, peer in peers.items() if shutil.which(name.lower())}
