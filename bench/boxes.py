#!/usr/bin/env python3
"""Times wide boxes on one thread, with the assertions of ARCH-COMP, and prints a Markdown table.

    bench/boxes.py PATH/TO/certode

The seconds are processor time of the whole process, the least of three runs. The last column is the least share of a
final ball's width that is proved to be attained. Exits with 1 unless each case is certified and each assertion proved.
"""
import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

FOLDER = Path(__file__).resolve().parent / "boxes"
REPEATS = 3
CASES = {
    "laub-loomis-0.01": ["x4 < 4.5"],
    "laub-loomis-0.1": ["x4 < 5"],
    "coupled-van-der-pol": ["y1 < 2.75", "y2 < 2.75"],
    "forced-duffing": [],
    "kepler-eccentricity": [],
    "lorenz": [],
}


def solve(certode, name):
    """The processor seconds, the peak megabytes and the result of one run."""
    assertions = [word for condition in CASES[name] for word in ("--assert", condition)]
    command = [certode, "solve", FOLDER / f"{name}.ode", "--threads", "1", "--json", "-", *assertions]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{name} ended with {os.waitstatus_to_exitcode(status)}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, json.loads(output)


def real_share(ball, attained):
    low, high = attained["low"], attained["high"]
    width = Fraction(high["mid"]) - Fraction(high["rad"]) - Fraction(low["mid"]) - Fraction(low["rad"])
    return width / (2 * Fraction(ball["rad"]))


def main(certode):
    print("| case | assertions | seconds | MB | degree | pieces | attained |\n|" + "---|" * 7)
    for name, conditions in CASES.items():
        seconds, megabytes, result = min((solve(certode, name) for _ in range(REPEATS)), key=lambda run: run[0])
        state, run = result["points"][-1]["state"], result["run"]
        share = min(real_share(ball, result["attained"][variable]) for variable, ball in state.items())
        asserted = ", ".join(f"`{condition}`" for condition in conditions)
        print(f"| `{name}` | {asserted} | {seconds:.2g} | {megabytes:.0f} | {run['setDegree']} | {run['pieces']} "
              f"| {int(100 * share)}% |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
