#!/usr/bin/env python3
"""Times a step of a neuron under a train of 1,000 edges beside a step without them, and prints a Markdown table.

    bench/pulses.py [--certode PATH]

Times are processor seconds of whole processes on one thread, the least of five runs, less that of a run of no length.
Exits with 1 if a step with the edges costs more than twice as much. Without --certode the tool is published first.
"""
import argparse
import json
import sys
import tempfile
from pathlib import Path

from compare import publish
from orbits import measure

NEURON = """v'=v-v^3/3-w+{current}
w'=0.08*(v+0.7-0.8*w)
init v=-1.2, w=-0.6
@ total=2500
"""
CURRENTS = [("steady", "0.5"), ("1,000 edges", "if(mod(t,5)<2.5)then(1)else(0)")]
REPEATS = 5


def cost(certode, model, digits):
    """The steps of a run, and the seconds of each."""
    command = [certode, "solve", model, "--precision", digits, "--threads", 1, "--json", "-"]
    seconds, _, output = measure(command, REPEATS)
    start, _, _ = measure([*command, "--to", 0], REPEATS)
    steps = int(json.loads(output)["run"]["steps"])
    return steps, (seconds - start) / steps


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--certode", type=Path)
    certode = parser.parse_args().certode
    worst = 0
    with tempfile.TemporaryDirectory() as folder:
        certode = certode or publish(Path(folder) / "native")
        model = Path(folder) / "neuron.ode"
        print("| working digits | current | steps | ms a step |\n|---|---|---|---|")
        for digits in (16, 40):
            costs = []
            for name, current in CURRENTS:
                model.write_text(NEURON.format(current=current))
                steps, seconds = cost(certode, model, digits)
                costs.append(seconds)
                print(f"| {digits} | {name} | {steps:,} | {1000 * seconds:.2f} |", flush=True)
            worst = max(worst, costs[1] / costs[0])
    print(f"\nA step with the edges costs at most {worst:.2f} times as much.")
    return 1 if worst > 2 else 0


if __name__ == "__main__":
    sys.exit(main())
