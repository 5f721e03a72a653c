#!/usr/bin/env python3
"""Measures Certode against each of its speed targets, side by side with the peers, and prints one Markdown table.

    bench/targets.py [--certode PATH] [--installed PATH] [--models FOLDER] [--jobs N] [--cpu] [ROW ...]

The rows are lorenz, stiff, cable, long, tool, numbers and models; the default is all, and models needs a folder of
.ode files. B is the baseline's time for Lorenz to t = 100 at 64 digits. Without --certode the native tool is published,
and without --installed the .NET tool is packed and installed in a temporary folder. The peers need a C compiler and
Debian's libflint-arb-dev and xppaut. The exit code is 1 if a target is missed.
"""
import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from compare import BASELINE_SAMPLE, BENCH, build_baseline, header, measure, publish, solve

REPEATS = 7
COMPARTMENTS = 1000
# A model's run counts as at most this long in the mean, and is given up at the second limit.
COUNTED_SECONDS, MODEL_SECONDS = 20, 60


class Table:
    def __init__(self, cpu):
        self.cpu, self.all_met = cpu, True
        header("work", "measured", "target", "aim", "met")

    def time(self, run):
        return run.cpu if self.cpu else run.seconds

    def row(self, work, measured, target, aim, met):
        self.all_met &= met
        print(f"| {work} | {measured} | {target} | {aim} | {'yes' if met else 'NO'} |", flush=True)


def lorenz(tools, table):
    seconds = table.time(solve(tools.certode, "lorenz", "--to 100 --digits 20", REPEATS))
    ratio = tools.b / seconds
    table.row("`lorenz --to 100 --digits 20`", f"{seconds:.3g} s = B/{ratio:.2g}", "B/3", "B/6", ratio >= 3)


def stiff(tools, table):
    for model in sorted((BENCH / "problems/stiff").glob("*.ode")):
        seconds = table.time(solve(tools.certode, model, "--digits 10", 3))
        ratio = seconds / tools.b
        table.row(f"`{model.name} --digits 10`", f"{seconds:.2g} s = {ratio:.2g} B", "3 B", "B/2", ratio <= 3)


def cable(tools, table):
    last = COMPARTMENTS
    model = tools.folder / "long-cable.ode"
    model.write_text(f"f(u)=u*(1-u)*(u-0.2)\n"
                     f"v1'=100*(v2-v1)+f(v1)\n"
                     f"v[2..{last - 1}]'=100*(v[j-1]-2*v[j]+v[j+1])+f(v[j])\n"
                     f"v{last}'=100*(v{last - 1}-v{last})+f(v{last})\n"
                     f"init v[1..{last * 3 // 10}]=1\n@ total=10\ndone\n")
    run = solve(tools.certode, model, "--digits 10")
    table.row(f"The cable with {last:,} compartments", f"{table.time(run):.0f} s, {run.megabytes:.0f} MB", "2 GB",
              "60 s", run.megabytes <= 2048)


def long(tools, table):
    baseline = table.time(measure([tools.baseline, BASELINE_SAMPLE, 420])) * 1000 / BASELINE_SAMPLE
    seconds = table.time(solve(tools.certode, "lorenz", "--to 1000 --digits 20"))
    ratio = baseline / seconds
    table.row("`lorenz --to 1000 --digits 20`, times faster than the baseline at 420 digits",
              f"{ratio:.0f} ({seconds:.3g} s against {baseline:.0f} s)", 90, 150, ratio >= 90)


def install(folder):
    for command in (["pack", BENCH.parent / "src/Cli", "-c", "Release", "-o", folder / "packages"],
                    ["tool", "install", "Certode.Cli", "--tool-path", folder, "--source", folder / "packages"]):
        subprocess.run(["dotnet", *command], check=True, stdout=sys.stderr)
    return folder / "certode"


def tool(tools, table):
    installed = tools.installed or install(tools.folder / "installed")
    ours, native = (table.time(solve(path, "lorenz", "--to 100 --digits 30", REPEATS))
                    for path in (installed, tools.certode))
    table.row("The installed tool on `lorenz --to 100 --digits 30`, time over the native build's",
              f"{ours / native:.2g}", 2, 1.2, ours <= 2 * native)


def numbers(tools, table):
    lines = subprocess.run(["dotnet", "run", "--project", BENCH / "Numbers", "-c", "Release"],
                           check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    titles, _, *rows = [[cell.strip() for cell in line.split("|")] for line in lines if line.startswith("|")]
    ratios = [float(row[titles.index("ratio")]) for row in rows]
    table.row("`Ball` ×, ÷, exp and sin at 64 to 4,096 bits, time over Arb's", f"{min(ratios)} to {max(ratios)}",
              4, 1.5, max(ratios) <= 4)


def models(tools, table):
    results = tools.folder / "models.json"
    subprocess.run([sys.executable, BENCH / "xppaut_models.py", tools.certode, tools.models, "--digits", "6",
                    "--threads", "1", "--cpu", "--seconds", str(MODEL_SECONDS), "--time-only",
                    "--jobs", str(tools.jobs), "--json", results],
                   check=True, stdout=sys.stderr)
    rows = json.loads(results.read_text())
    certified = [row for row in rows if row["outcome"] == "certified"]
    ratios = [min(row["cpu"] if row in certified else COUNTED_SECONDS, COUNTED_SECONDS) / row["xppautCpu"]
              for row in rows if row["xppautCpu"]]
    mean = statistics.geometric_mean(ratios)
    table.row(f"The {len(ratios)} models that both read, `--digits 6`, one thread: CPU time over XPPAUT's, geometric "
              f"mean; a run that is longer or not certified counts as {COUNTED_SECONDS} s", f"{mean:.2g}", 3, 1,
              mean <= 3)
    table.row(f"Of {len(rows)} models, certified to their own end in {MODEL_SECONDS} s", len(certified), 85,
              "all that have one solution", len(certified) >= 85)


def main():
    rows = {row.__name__: row for row in (lorenz, stiff, cable, long, tool, numbers, models)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--certode", type=Path)
    parser.add_argument("--installed", type=Path)
    parser.add_argument("--models", type=Path, metavar="FOLDER")
    parser.add_argument("--cpu", action="store_true", help="CPU time in place of wall time, for a busy machine")
    parser.add_argument("--jobs", type=int, default=1, help="how many models run at once (default: 1)")
    parser.add_argument("rows", nargs="*", metavar="ROW")
    tools = parser.parse_args()
    if unknown := set(tools.rows) - set(rows):
        parser.error(f"no such row: {', '.join(unknown)}")
    chosen = tools.rows or list(rows)
    if "models" in chosen and not tools.models:
        parser.error("the row models needs --models FOLDER; or name the other rows")
    with tempfile.TemporaryDirectory() as folder:
        tools.folder = Path(folder)
        tools.baseline = build_baseline(tools.folder)
        tools.certode = tools.certode or publish(tools.folder / "native")
        table = Table(tools.cpu)
        tools.b = table.time(measure([tools.baseline, 100, 64], REPEATS))
        print(f"| B | {tools.b:.3g} s | | | |", flush=True)
        for name in chosen:
            rows[name](tools, table)
    return table.all_met


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
