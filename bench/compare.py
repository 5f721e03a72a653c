#!/usr/bin/env python3
"""Times Certode beside the unproved baseline, and prints Markdown tables.

    bench/compare.py [--certode PATH] [--without-avx512 PATH] [GROUP ...]

The groups are everyday, long, scaling and longest; the default is the first two, about five minutes.
Without --certode the tool is published first. The baseline needs a C compiler and Debian's libflint-arb-dev.
"""
import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

BENCH = Path(__file__).resolve().parent

CLASSIC_MODELS = ("brusselator", "double-pendulum", "duffing", "henon-heiles", "hill-switch", "kepler", "lorenz96",
                  "robertson", "rossler", "van-der-pol")

# The baseline's cost for a unit of time is steady, so a short run stands for the half hour that t = 1000 takes.
BASELINE_SAMPLE = 40


@dataclass
class Run:
    seconds: float
    cpu: float
    megabytes: float
    output: bytes


def measure(command, repeats=1):
    """The median run of a whole process, by the clock on the wall."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE)
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            sys.exit(f"{' '.join(map(str, command))} ended with {os.waitstatus_to_exitcode(status)}")
        runs.append(Run(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output))
    return sorted(runs, key=lambda run: run.seconds)[repeats // 2]


def solve(certode, problem, options, repeats=1):
    return measure([certode, "solve", problem, *options.split(), "--json", "-"], repeats)


def publish(folder, *properties):
    subprocess.run(["dotnet", "publish", BENCH.parent / "src/Cli", "-c", "Release", "-o", folder, *properties],
                   check=True, stdout=sys.stderr)
    return folder / "certode"


def build_baseline(folder):
    baseline = folder / "lorenz_taylor"
    subprocess.run(["cc", "-O2", BENCH / "lorenz_taylor.c", "-o", baseline, "-lflint-arb", "-lflint", "-lgmp", "-lm"],
                   check=True)
    return baseline


def header(*titles):
    print("\n| " + " | ".join(titles) + " |\n|" + "---|" * len(titles))


def compare(work, run, peer_seconds):
    ratio = peer_seconds / run.seconds
    print(f"| {work} | {run.seconds:.3g} | {run.megabytes:.0f} | {peer_seconds:.4g} | {ratio:.3g} |", flush=True)


def everyday(tools):
    header("work", "seconds", "MB")
    jobs = [("lorenz96-40", "--digits 6"), ("robertson", "--to 40 --digits 10")]
    for name, options in jobs + [(name, "--digits 40") for name in CLASSIC_MODELS]:
        run = solve(tools.certode, BENCH / f"problems/{name}.ode", options, 7)
        print(f"| `{name}.ode {options}` | {run.seconds:.2g} | {run.megabytes:.0f} |", flush=True)


def long(tools):
    baseline = measure([tools.baseline, BASELINE_SAMPLE, 420]).seconds * 1000 / BASELINE_SAMPLE
    narrow = tools.without_avx512 or publish(tools.folder / "narrow", "-p:IlcInstructionSet=x86-64-v3")
    os.environ.pop("DOTNET_EnableAVX512", None)
    header("`lorenz --to 1000`", "seconds", "MB", "baseline's seconds", "times faster")
    for options in ("--precision 420 --threads 1", "--precision 420", "--digits 20"):
        compare(f"`{options}`", solve(tools.certode, "lorenz", f"--to 1000 {options}"), baseline)

    # A native build has its instructions fixed; any other obeys this variable.
    os.environ["DOTNET_EnableAVX512"] = "0"
    compare("`--digits 20`, without AVX-512", solve(narrow, "lorenz", "--to 1000 --digits 20"), baseline)
    del os.environ["DOTNET_EnableAVX512"]


def lorenz96(folder, sites):
    lines = [f"x{i}' = (x{(i + 1) % sites} - x{(i - 2) % sites}) * x{(i - 1) % sites} - x{i} + 8" for i in range(sites)]
    lines += [f"x{i}(0) = {8.01 if i == 0 else 8}" for i in range(sites)]
    path = folder / f"lorenz96-{sites}.ode"
    path.write_text("\n".join(lines) + "\n")
    return path


def series(title, values, run):
    runs = [run(value) for value in values]
    header(title, *map(str, values))
    print("| seconds | " + " | ".join(f"{run.seconds:.3g}" for run in runs) + " |")
    print("| MB | " + " | ".join(f"{run.megabytes:.0f}" for run in runs) + " |", flush=True)


def scaling(tools):
    series("T: `lorenz --precision 120 --degree 8 --step 0.002`", (5, 10, 20, 40),
           lambda end: solve(tools.certode, "lorenz", f"--to {end} --precision 120 --degree 8 --step 0.002", 3))
    series("T: `lorenz --digits 20`", (1, 125, 250, 500),
           lambda end: solve(tools.certode, "lorenz", f"--to {end} --digits 20", 3))
    series("digits: `lorenz --to 20 --precision`", (50, 100, 200, 400, 800),
           lambda digits: solve(tools.certode, "lorenz", f"--to 20 --precision {digits}"))
    series("sites: Lorenz-96 `--to 3 --digits 6`", (10, 20, 40, 80, 160),
           lambda sites: solve(tools.certode, lorenz96(tools.folder, sites), "--to 3 --digits 6"))


def longest(tools):
    run = solve(tools.certode, "lorenz", "--to 2000 --digits 20")
    x = json.loads(run.output)["points"][-1]["state"]["x"]
    print(f"\n`lorenz --to 2000 --digits 20`: {run.seconds:.0f} s, {run.megabytes:.0f} MB, x = {x['mid']} ± {x['rad']}")


def main():
    groups = {group.__name__: group for group in (everyday, long, scaling, longest)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--certode", type=Path)
    parser.add_argument("--without-avx512", type=Path)
    parser.add_argument("groups", nargs="*", default=["everyday", "long"], metavar="GROUP")
    tools = parser.parse_args()
    if unknown := set(tools.groups) - set(groups):
        parser.error(f"no such group: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        tools.folder = Path(folder)
        tools.baseline = build_baseline(tools.folder)
        tools.certode = tools.certode or publish(tools.folder / "native")
        for name in tools.groups:
            groups[name](tools)


if __name__ == "__main__":
    main()
