#!/usr/bin/env python3
"""Times the proofs of periodic orbits beside the unproved baseline, and prints a Markdown table.

    bench/orbits.py [--certode PATH]

Times are processor seconds of whole processes on one thread, the least of several runs. Exits with 1 if Lorenz's orbit
misses a limit. Without --certode the tool is published first. The baseline needs a C compiler and libflint-arb-dev.
"""
import argparse
import json
import os
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from compare import BENCH, header, publish

LORENZ = "lorenz --set x=-13.76 --set y=-19.58 --set z=27 --section z>27 --period 1.56"
LORENZ_PERIOD = Fraction("1.5586522107161747275678702092126960705285")
MAX_MEGABYTES = 1000

# A name, the arguments, the digits, and the limit in runs of the baseline.
CASES = [
    ("Lorenz's shortest orbit", LORENZ, 55, 1),
    ("Lorenz's shortest orbit", LORENZ, 1000, 90),
    ("Van der Pol, μ = 1, found from (2, 0)", "van-der-pol --set mu=1", 30, None),
    ("Van der Pol, μ = 100", "van-der-pol --set mu=100", 30, None),
]


def measure(command, repeats):
    """The least processor time, with that run's peak memory and output."""
    runs = []
    for _ in range(repeats):
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE)
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"{' '.join(map(str, command))} ended with {os.waitstatus_to_exitcode(status)}")
        runs.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output))
    return min(runs)


def has_lorenz_period(output, digits):
    period = json.loads(output)["orbit"]["period"]
    return abs(Fraction(period["mid"]) - LORENZ_PERIOD) < 1e-40 and Fraction(period["rad"]) * 10 ** digits < 1


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--certode", type=Path)
    certode = parser.parse_args().certode
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        baseline = Path(folder) / "lorenz_taylor"
        subprocess.run(["cc", "-O2", BENCH / "lorenz_taylor.c", "-o", baseline,
                        "-lflint-arb", "-lflint", "-lgmp", "-lm"], check=True)
        certode = certode or publish(Path(folder) / "native")
        unit = measure([baseline, 100, 64], 5)[0]
        print(f"The baseline takes {unit:.3g} s to t = 100 at 64 digits.")
        header("orbit", "digits", "seconds", "runs of the baseline", "MB")
        for name, arguments, digits, limit in CASES:
            command = [certode, "orbit", *arguments.split(), "--digits", digits, "--threads", 1, "--json", "-"]
            seconds, megabytes, output = measure(command, 3)
            print(f"| {name} | {digits} | {seconds:.2g} | {seconds / unit:.2g} | {megabytes:.0f} |", flush=True)
            if limit:
                missed |= seconds > limit * unit or megabytes > MAX_MEGABYTES or not has_lorenz_period(output, digits)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
