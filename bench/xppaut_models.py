#!/usr/bin/env python3
"""Runs each .ode file of a folder to its own end, with Certode and with `xppaut -silent`, and tabulates the outcomes.

XPPAUT is timed on the file as it is. It is then run twice with tight tolerances to the time that Certode reached.
If those two runs agree it has converged, and a ball that misses its value is a disagreement.
The exit code is 1 if a model crashes or disagrees. Linux only.
"""
import argparse
import hashlib
import json
import math
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter, namedtuple
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

# XPPAUT stores its results in single precision.
SINGLE_PRECISION, ABSOLUTE = 3e-7, 1e-9
# Two runs have converged if they differ by less than this share of a value. The finer is trusted to SPREADS times that.
CONVERGED, SPREADS = 1e-3, 10
# Pairs of (method, tolerance, output steps for each of the file's). The second pair is for stiff models.
LADDERS = [[("83dp", 1e-10, 1), ("83dp", 1e-12, 3)], [("cvode", 1e-10, 1), ("cvode", 1e-12, 3)]]
MOST_STEPS = 500_000
DEFAULT_DT = 0.05
POLL_SECONDS, GRACE_SECONDS = 0.01, 20

Run = namedtuple("Run", "code cpu timed_out")


def cpu_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def run(command, folder, options):
    """Runs a command, with its messages in the folder's log. At the limit it gets SIGTERM, and later SIGKILL."""
    with open(folder / "log", "wb") as log:
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=log)
    start, stopped = time.monotonic(), None
    while True:
        pid, status, usage = os.wait4(process.pid, os.WNOHANG)
        if pid:
            process.returncode = os.waitstatus_to_exitcode(status)
            return Run(process.returncode, usage.ru_utime + usage.ru_stime, stopped is not None)
        used = cpu_seconds(process.pid) if options.cpu else time.monotonic() - start
        if stopped is None and used > options.seconds:
            stopped = time.monotonic()
            os.kill(process.pid, signal.SIGTERM)
        elif stopped is not None and time.monotonic() - stopped > GRACE_SECONDS:
            os.kill(process.pid, signal.SIGKILL)
        time.sleep(POLL_SECONDS)


class Xppaut:
    """Runs texts with XPPAUT, and keeps the results in a file if it is given one."""

    def __init__(self, options):
        self.options = options
        self.lock = threading.Lock()
        self.known = {}
        if options.cache and options.cache.exists():
            self.known = dict(json.loads(line) for line in options.cache.read_text().splitlines())

    def result(self, text):
        """The CPU time and the last row of output; the row is empty if there is none."""
        key = hashlib.sha256(text.encode("latin-1")).hexdigest()
        known = self.known.get(key)
        if known and (known["limit"] is None or known["limit"] >= self.options.seconds):
            return known
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "model.ode").write_text(text, encoding="latin-1")
            outcome = run(["xppaut", "-silent", "model.ode", "-outfile", "output.dat"], folder, self.options)
            row = [] if outcome.timed_out else last_row(folder / "output.dat")
        result = {"cpu": outcome.cpu, "row": row, "limit": self.options.seconds if outcome.timed_out else None}
        with self.lock:
            self.known[key] = result
            if self.options.cache:
                with open(self.options.cache, "a") as cache:
                    cache.write(json.dumps([key, result]) + "\n")
        return result

    def converged(self, text, start, end, count):
        """The first variables at the end, each as a value and how far it is trusted; None without convergence."""
        for ladder in LADDERS:
            rows = []
            for setting in ladder:
                row = self.result(tightened(text, start, end, *setting))["row"]
                if len(row) <= count or abs(row[0] - end) > SINGLE_PRECISION * max(abs(start), abs(end)):
                    break
                rows.append(row[1:count + 1])
            else:
                pairs = [(fine, abs(fine - coarse)) for coarse, fine in zip(*rows)]
                if all(spread <= CONVERGED * abs(value) + ABSOLUTE for value, spread in pairs):
                    return [(value, SPREADS * spread + SINGLE_PRECISION * abs(value) + ABSOLUTE)
                            for value, spread in pairs]
        return None


def last_row(path):
    if not path.exists():
        return []
    with open(path, "rb") as output:
        output.seek(max(0, path.stat().st_size - (1 << 16)))
        lines = output.read().splitlines()
    return [float(word) for word in lines[-1].split()] if lines else []


def tightened(text, start, end, method, tolerance, refinement):
    """The model with our options for its own. Its output step stays short, so that no solver steps over a pulse."""
    given = re.findall(r"(?im)^\s*@.*\bdt=-?(\d*\.?\d+(?:e[-+]?\d+)?)", text)
    dt = (float(given[-1]) if given else 0) or DEFAULT_DT
    steps = refinement * min(MOST_STEPS, math.ceil(abs(end - start) / dt))
    step = (end - start) / steps
    # XPPAUT stores the rows with |t| >= trans.
    stored = f"trans={max(0, abs(end) - 2 * abs(step))!r}" if abs(end) > abs(start) else f"maxstor={steps + 10}"
    body = re.split(r"(?im)^\s*d(?:one)?\s*$", text)[0]
    body = re.sub(r"(?im)^[ \t]*(@|only\s|set\s)(.*\\\n)*.*$", "", body)
    return (f"{body}\n@ meth={method}, tol={tolerance}, atol={tolerance}, bounds=1e30, {stored}\n"
            f"@ t0={start!r}, total={abs(end - start)!r}, dt={step!r}\ndone\n")


def solve(model, options):
    """Certode's outcome, its cause, the CPU time, the JSON if there is any, and the warnings."""
    command = [options.certode.resolve(), "solve", model.resolve(), "--digits", str(options.digits), "--json", "out"]
    command += ["--threads", str(options.threads)] if options.threads else []
    command += ["--from", "0", "--to", "0"] if options.read_only else []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        outcome = run(command, folder, options)
        log = (folder / "log").read_text(errors="replace")
        result = json.loads((folder / "out").read_text()) if (folder / "out").exists() else None
    if outcome.timed_out and outcome.code != 0:
        kind, cause = "too slow", ""
    elif options.read_only and outcome.code in (0, 3):
        kind, cause = "read", ""
    elif outcome.code == 0:
        kind, cause = "certified", ""
    elif outcome.code == 3 and result:
        kind, cause = "partial", result["reason"]
    else:
        errors = [line for line in log.splitlines() if line.startswith("certode:") and "warning:" not in line]
        kind = "refused" if outcome.code == 2 else "CRASHES"
        cause = (errors or [log.strip()[-200:]])[0].rpartition(model.name + ":")[2]
    return kind, cause, outcome.cpu, result, log


def compare(text, result, xppaut):
    """How the last certified state stands to XPPAUT's, and a remark."""
    start, end = float(Fraction(result["run"]["from"])), float(Fraction(result["reached"]))
    if start == end:
        return "", ""
    state = result["points"][-1]["state"]
    theirs = xppaut.converged(text, start, end, len(state))
    if theirs is None:
        return "unconverged", ""
    for (name, ball), (value, trusted) in zip(state.items(), theirs):
        if not abs(float(ball["mid"]) - value) <= float(ball["rad"]) + trusted:
            return "DISAGREES", f"{name} is {ball['mid']} +/- {ball['rad']}, and XPPAUT has {value}"
    return "agrees", ""


def judge(model, options, xppaut):
    kind, cause, cpu, result, log = solve(model, options)
    row = {"model": model.stem, "outcome": kind, "cause": cause, "cpu": cpu, "xppautCpu": None, "comparison": ""}
    if kind in ("refused", "read"):
        return row
    if result:
        start, end = Fraction(result["run"]["from"]), Fraction(result["run"]["to"])
        share = (Fraction(result["reached"]) - start) / (end - start) if end != start else 1
        row.update(steps=result["run"]["steps"], share=float(share))
    if options.no_xppaut:
        return row
    text = model.read_text(encoding="latin-1")
    own = xppaut.result(text)
    row["xppautCpu"] = own["cpu"] if own["row"] else None
    if result and not options.time_only and (kind == "certified" or options.compare_partial):
        row["comparison"], remark = compare(text, result, xppaut)
        if row["comparison"] == "DISAGREES" and "XPPAUT reads" in log:
            row["comparison"] = "read otherwise"
        row["cause"] = "; ".join(filter(None, [remark, cause]))
    return row


def show(row):
    theirs = "" if row["xppautCpu"] is None else f"{row['xppautCpu']:.2f}"
    share = f"{row['share']:.1%}" if "share" in row else ""
    print(f"{row['model'][-44:]:44} {row['outcome']:9} {share:>7} {row.get('steps', ''):>7} {row['cpu']:7.2f} "
          f"{theirs:>7} {row['comparison']:14} {row['cause']}".rstrip(), flush=True)


def show_mean(label, ratios):
    if ratios:
        mean = math.exp(sum(map(math.log, ratios)) / len(ratios))
        print(f"CPU time over XPPAUT's, geometric mean of {len(ratios)} {label}: {mean:.3g}")


def summarise(rows, limit):
    outcomes = Counter(row["outcome"] for row in rows)
    read = len(rows) - outcomes["refused"]
    print(f"\n{len(rows)} models, {read} read: " + ", ".join(f"{n} {kind}" for kind, n in outcomes.most_common()))
    comparisons = Counter(row["comparison"] for row in rows if row["comparison"])
    if comparisons:
        print("Against XPPAUT: " + ", ".join(f"{n} {kind}" for kind, n in comparisons.most_common()))
    timed = [row for row in rows if row["xppautCpu"]]
    show_mean("certified models", [row["cpu"] / row["xppautCpu"] for row in timed if row["outcome"] == "certified"])
    show_mean(f"models that both read, with {limit:g} s for each that is not certified",
              [(row["cpu"] if row["outcome"] == "certified" else limit) / row["xppautCpu"] for row in timed])
    causes = Counter(re.sub(r"^\d+:\d+: |(?<![\w'])-?\d[\d./e+-]*", "", row["cause"])[:100]
                     for row in rows if row["outcome"] in ("refused", "partial"))
    for cause, count in causes.most_common():
        print(f"{count:4} {cause}")
    return not outcomes["CRASHES"] and not comparisons["DISAGREES"]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("certode", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=60, help="the limit of each run (default: 60)")
    parser.add_argument("--cpu", action="store_true", help="limit CPU time in place of wall time, for a busy machine")
    parser.add_argument("--digits", type=int, default=15, help="default: 15")
    parser.add_argument("--threads", type=int, help="for each run of Certode (default: all cores)")
    parser.add_argument("--jobs", type=int, default=1, help="how many models run at once (default: 1)")
    parser.add_argument("--only", metavar="REGEX", default="", help="only the files whose names match")
    parser.add_argument("--cache", type=Path, metavar="FILE", help="keeps XPPAUT's results between calls")
    parser.add_argument("--read-only", action="store_true", help="only read and compile each file")
    parser.add_argument("--no-xppaut", action="store_true", help="run Certode alone")
    parser.add_argument("--time-only", action="store_true", help="time XPPAUT, but do not compare its values")
    parser.add_argument("--compare-partial", action="store_true", help="compare unfinished runs too, where they stop")
    parser.add_argument("--json", type=Path, metavar="FILE", help="also write the rows here")
    options = parser.parse_args()
    models = sorted(model for model in options.folder.rglob("*.ode") if re.search(options.only, model.name))
    if not models:
        parser.error(f"no .ode file in {options.folder} matches")
    xppaut, rows = Xppaut(options), []
    print(f"{'model':44} {'outcome':9} {'reached':>7} {'steps':>7} {'CPU s':>7} {'XPPAUT':>7} {'comparison':14} cause")
    with ThreadPoolExecutor(options.jobs) as pool:
        for row in pool.map(lambda model: judge(model, options, xppaut), models):
            rows.append(row)
            show(row)
    if options.json:
        options.json.write_text(json.dumps(rows, indent=1) + "\n")
    return summarise(rows, options.seconds)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
