"""Runs a program under a wall-clock limit, and measures its time and memory."""
import json
import os
import platform
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

PLAN_HEAD_BYTES = 1 << 16  # the metrics come before the shipments, which may run to gigabytes


@dataclass
class Run:
    exit_code: int
    seconds: float
    megabytes: float  # peak; the kernel counts this script's own 15 MB or so as the least
    log: str


def measure(command: Sequence[str | Path], folder: Path, kill_after: float | None = None) -> Run:
    log_path = folder / "log.txt"
    with log_path.open("wb") as log:
        start = time.monotonic()
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        timer = threading.Timer(kill_after or 0, process.kill)
        timer.daemon = True
        if kill_after:
            timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        seconds = time.monotonic() - start
        timer.cancel()
    return Run(process.returncode, seconds, usage.ru_maxrss / 1024, log_path.read_text(errors="replace"))


@dataclass
class Bench:
    program: Path
    folder: Path
    scale: float

    @property
    def plan(self) -> Path:
        return self.folder / "plan.json"

    def scaled(self, count: int) -> int:
        return max(1, round(count * self.scale))

    def domsolve(self, *arguments: object) -> Run:
        words = [str(argument) for argument in arguments]
        run = measure([self.program, *words], self.folder)
        if run.exit_code != 0:
            raise SystemExit(f"domsolve {' '.join(words)} ended with {run.exit_code}:\n{run.log}")
        return run

    def generate(self, orders: int, stores: int, *flags: object) -> Path:
        batch = self.folder / "batch.json"
        self.domsolve("generate", "--orders", self.scaled(orders), "--stores", stores, *flags, "-o", batch)
        return batch

    def solve(self, batch: Path, *flags: object) -> tuple[Run, dict[str, Any]]:
        """The run, and the metrics of its plan."""
        run = self.domsolve("solve", batch, "-o", self.plan, "--allow-shortage", *flags)
        with self.plan.open(encoding="utf-8", errors="replace") as file:
            head = ""
            while '"shipments"' not in head and (more := file.read(PLAN_HEAD_BYTES)):
                head += more
        return run, json.JSONDecoder().raw_decode(head, head.index("{", head.index('"metrics"')))[0]


def describe_machine(bench: Bench) -> str:
    names = [line.split(":")[1].strip() for line in Path("/proc/cpuinfo").read_text().splitlines()
             if line.startswith("model name")]
    version = " ".join(bench.domsolve("--version").log.split())
    return f"{version}, on {len(os.sched_getaffinity(0))} cores of {names[0] if names else platform.machine()}."


def print_header(*titles: str) -> None:
    print_row(*titles)
    print("|" + "---|" * len(titles))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def time_and_memory(run: Run) -> tuple[str, str]:
    return f"{run.seconds:.2f} s", f"{run.megabytes:,.0f} MB"


def fill_of(metrics: dict[str, Any]) -> str:
    """With the bound, where the fill does not reach it."""
    fill, bound = metrics["fill"], metrics.get("fill_bound", 0)
    return f"{fill:,.0f} of at most {bound:,.0f}" if bound > fill else f"{fill:,.0f}"
