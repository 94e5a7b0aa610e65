"""Time a call or a whole process, and print a figure beside its target."""

import os
import statistics
import subprocess
import sys
import time
from typing import NamedTuple

MOSIM = (sys.executable, "-m", "mosim")


class Process(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def seconds(call):
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def median_seconds(call, times=15):
    return statistics.median(seconds(call) for _ in range(times))


# A child starts with its parent's peak memory, so a small process starts the command and reports on it.
_REPORTER = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:]).pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss / 1024, status)
"""


def process(*command, timeout=900, folder=None):
    """Run a command, and return its wall time and peak memory. Linux only."""
    done = subprocess.run(
        [sys.executable, "-c", _REPORTER, *map(os.fspath, command)],
        capture_output=True,
        text=True,
        timeout=timeout,
        cwd=folder,
    )
    output, _, last = done.stdout.rstrip().rpartition("\n")
    wall, megabytes, status = map(float, last.split())
    if status:
        raise RuntimeError(done.stderr)
    return Process(wall, megabytes, output)


def report(what, value, unit, most=None, least=None):
    target = (
        "" if most is None and least is None else f"at most {most}" if least is None else f"at least {least}"
    )
    missed = (most is not None and value > most) or (least is not None and value < least)
    verdict = f"  target {target}: {'MISSED' if missed else 'met'}" if target else ""
    print(f"  {what:<66}{value:>10.{3 if abs(value) < 10 else 0}f} {unit:<5}{verdict}", flush=True)


def real_day(data, stamp="20250318"):
    return data / "omie" / "days" / f"omie_{stamp}.zip"


def france(data):
    return data / "omie" / "france_prices.csv"
