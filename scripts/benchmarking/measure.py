"""Runs a program under a wall-clock limit, and measures its time and memory."""
import json
import os
import platform
import signal
import subprocess
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Sequence

PLAN_HEAD_BYTES = 1 << 16  # the metrics come before the shipments, which may run to gigabytes
JSON_LOG = "--verbose", "--log-format", "json"
READING_DONE = '"message":"read: '

Metrics = dict[str, Any]


@dataclass
class Run:
    exit_code: int
    seconds: float
    megabytes: float  # peak; the kernel counts this script's own 15 MB or so as the least
    log: str
    seconds_since_signal: float | None

    def stage_seconds(self, key: str = "seconds") -> dict[str, float]:
        """From domsolve's JSON log, by stage."""
        totals: dict[str, float] = {}
        for entry in map(json.loads, self.log.splitlines()):
            if "serial_seconds" in entry:
                stage = entry["message"].partition(":")[0]
                totals[stage] = totals.get(stage, 0) + entry[key]
        return totals


@dataclass
class Stop:
    """A signal, sent that long after the log first holds `cue`."""
    number: signal.Signals
    delay: float
    cue: str = ""
    sent_at: float | None = None

    def send(self, pid: int, log: Path, ended: threading.Event) -> None:
        while self.cue not in log.read_text(errors="replace") and not ended.wait(0.005):
            pass
        if not ended.wait(self.delay):
            self.sent_at = time.monotonic()
            os.kill(pid, self.number)


def measure(command: Sequence[str | Path], folder: Path, stop: Stop | None = None) -> Run:
    log_path, ended = folder / "log.txt", threading.Event()
    with log_path.open("wb") as log:
        start = time.monotonic()
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
    sender = threading.Thread(target=stop.send if stop else None, args=(process.pid, log_path, ended), daemon=True)
    sender.start()
    # Not reaped until the sender is done, so that its id cannot pass to another process.
    os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
    end = time.monotonic()
    ended.set()
    sender.join()
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return Run(process.returncode, end - start, usage.ru_maxrss / 1024, log_path.read_text(errors="replace"),
               end - stop.sent_at if stop and stop.sent_at else None)


@dataclass(frozen=True)
class Batch:
    """What to ask of `domsolve generate`."""
    title: str
    orders: int
    stores: int
    flags: str = ""
    items: int | None = None
    max_packages: int | None = None  # of every store, set afterwards


@dataclass
class Bench:
    program: Path
    folder: Path
    scale: float
    batches: dict[Batch, Path] = field(default_factory=dict)

    @property
    def plan(self) -> Path:
        return self.folder / "plan.json"

    def scaled(self, count: int) -> int:
        return max(1, round(count * self.scale))

    def domsolve(self, *arguments: object, stop: Stop | None = None) -> Run:
        words = [str(argument) for argument in arguments]
        run = measure([self.program, *words], self.folder, stop)
        if run.exit_code != 0:
            raise SystemExit(f"domsolve {' '.join(words)} ended with {run.exit_code}:\n{run.log}")
        return run

    def cores(self) -> int:
        """As domsolve counts them, within any CPU quota."""
        return int(json.loads(self.domsolve("schema", "plan", "-o", os.devnull, *JSON_LOG).log)["threads"])

    def generate(self, batch: Batch) -> Path:
        if batch not in self.batches:
            self.batches[batch] = self.folder / f"batch-{len(self.batches)}.json"
            items = ["--items", self.scaled(batch.items)] if batch.items else []
            self.domsolve("generate", "--orders", self.scaled(batch.orders), "--stores", batch.stores, *items,
                          *batch.flags.split(), "-o", self.batches[batch])
            if batch.max_packages:
                text = json.loads(self.batches[batch].read_text(encoding="utf-8"))
                for store in text["stores"]:
                    store["max_packages"] = self.scaled(batch.max_packages)
                self.batches[batch].write_text(json.dumps(text), encoding="utf-8")
        return self.batches[batch]

    def solve(self, batch: Path, *flags: object, signal_after: float | None = None) -> tuple[Run, Metrics]:
        """The run, and the metrics of its plan. `signal_after` counts from the end of reading."""
        self.plan.unlink(missing_ok=True)  # freeing a large plan is not the next run's work
        stop = None if signal_after is None else Stop(signal.SIGTERM, signal_after, READING_DONE)
        run = self.domsolve("solve", batch, "-o", self.plan, "--allow-shortage", *JSON_LOG,
                            "--max-input-mb", 1 << 20, *flags, stop=stop)
        with self.plan.open(encoding="utf-8", errors="replace") as file:
            head = ""
            while '"shipments"' not in head and (more := file.read(PLAN_HEAD_BYTES)):
                head += more
        return run, json.JSONDecoder().raw_decode(head, head.index("{", head.index('"metrics"')))[0]


def describe_machine(bench: Bench) -> str:
    names = [line.split(":")[1].strip() for line in Path("/proc/cpuinfo").read_text().splitlines()
             if line.startswith("model name")]
    version = " ".join(bench.domsolve("--version").log.split())
    scale = "" if bench.scale == 1 else f" Every size and time limit is multiplied by {bench.scale:g}."
    return f"{version}, on {bench.cores()} cores of {names[0] if names else platform.machine()}.{scale}"


def print_header(*titles: str) -> None:
    print_row(*titles)
    print("|" + "---|" * len(titles))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def time_and_memory(run: Run) -> tuple[str, str]:
    return f"{run.seconds:.2f} s", f"{run.megabytes:,.0f} MB"


def fill_of(metrics: Metrics) -> str:
    """With the bound, where the fill does not reach it."""
    fill, bound = metrics["fill"], metrics.get("fill_bound", 0)
    return f"{fill:,.0f} of at most {bound:,.0f}" if bound > fill else f"{fill:,.0f}"


def gap_text(metrics: Metrics) -> str:
    """The gap is about cost at the plan's own fill, so a fill that is not proven greatest is stated with it."""
    unproven = 1 - metrics["fill"] / metrics["fill_bound"] if metrics.get("fill_bound") else 0
    return f"{metrics['gap']:.2%}" + (f"; fill within {unproven:.3%}" if unproven > 0 else "")
