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
    """Print a figure, and whether it meets its target if it has one: either `most` or `least`."""
    verdict = ""
    if most is not None:
        verdict = f"  target at most {most}: {'MISSED' if value > most else 'met'}"
    elif least is not None:
        verdict = f"  target at least {least}: {'MISSED' if value < least else 'met'}"
    decimals = 3 if abs(value) < 10 else 0
    print(f"  {what:<66}{value:>10.{decimals}f} {unit:<5}{verdict}", flush=True)


def real_day(data, stamp="20250318"):
    return data / "omie" / "days" / f"omie_{stamp}.zip"


def france(data):
    return data / "omie" / "france_prices.csv"
