import sys
import time
from importlib import import_module
from pathlib import Path
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    target: str
    measured: str
    met: bool


def print_rows(benchmark, folder):
    sys.stdout.reconfigure(encoding="utf-8")
    for row in import_module(f"tests.benchmarks.{benchmark}").run(Path(folder)):
        met = "yes" if row.met else "**no**"
        print(f"| {row.work} | {row.target} | {row.measured} | {met} |", flush=True)


def best_s(*jobs, repeats=5, in_a_row=1):
    """Each job's shortest time. They take turns, so a busy moment hurts all alike."""
    times_s = [[] for _ in jobs]
    for _ in range(repeats):
        for job, own_s in zip(jobs, times_s, strict=True):
            for _ in range(in_a_row):
                started = time.perf_counter()
                job()
                own_s.append(time.perf_counter() - started)
    return [min(own_s) for own_s in times_s]


def ms(seconds):
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.{int(seconds < 0.02)}f} ms"


def within(work, seconds, target_s):
    return Row(work, f"{target_s:g} s", ms(seconds), seconds <= target_s)
