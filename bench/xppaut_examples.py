#!/usr/bin/env python3
"""Certifies each of XPPAUT's example models to t = 1 and compares the result with `xppaut -silent`.

    bench/xppaut_examples.py PATH/TO/certode [FOLDER]

FOLDER defaults to the examples of Debian's xppaut package. A model passes if it is certified and agrees,
or if it is refused with its line. Read the refusals: the script cannot tell which models are smooth.
"""
import json
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

EXAMPLES = "/usr/share/doc/xppaut/examples/ode"
OPTIONS = "@ meth=83dp, tol=1e-12, atol=1e-12, t0={start}, total={total}, dt={step}, bounds=1e30\ndone\n"
# XPPAUT stores its results in single precision.
RELATIVE, ABSOLUTE = 2e-7, 1e-10
SECONDS = 300


def xppaut_state(model):
    """XPPAUT's variables at t = 1, with the model's own options replaced by a tight tolerance; None if it fails."""
    text = re.split(r"(?im)^\s*d(?:one)?\s*$", model.read_text(encoding="latin-1"))[0]
    starts = re.findall(r"(?im)^\s*@.*\bt0=([-+.\de]+)", text)
    start = float(starts[-1]) if starts else 0
    options = OPTIONS.format(start=start, total=1 - start, step=(1 - start) / 8)
    text = re.sub(r"(?im)^\s*(@|only\s|set\s)(.*\\\n)*.*$", "", text)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.ode").write_text(text + "\n" + options, encoding="latin-1")
        subprocess.run(["xppaut", "-silent", "model.ode"], cwd=folder,
                       stdin=subprocess.DEVNULL, capture_output=True, timeout=SECONDS)
        output = Path(folder, "output.dat")
        rows = output.read_text().splitlines() if output.exists() else []
    last = [float(word) for word in rows[-1].split()] if rows else []
    return last[1:] if last and last[0] == 1 else None


def judge(certode, model):
    """Returns 'agrees', 'refused' or 'FAILS', and a remark."""
    run = subprocess.run([certode, "solve", str(model), "--to", "1", "--digits", "10", "--json", "-"],
                         capture_output=True, text=True, timeout=SECONDS)
    refusal = re.search(re.escape(model.name) + r":(\d+:\d+: .*)", run.stderr)
    if run.returncode == 2 and refusal:
        return "refused", refusal[1]
    if run.returncode != 0:
        reason = json.loads(run.stdout)["reason"] if run.returncode == 3 else run.stderr.strip()[:200]
        return "FAILS", f"exit code {run.returncode}: {reason}"
    ours, theirs = json.loads(run.stdout)["points"][-1]["state"], xppaut_state(model)
    if theirs is None or len(theirs) < len(ours):
        return "FAILS", "certified, but XPPAUT gives nothing to compare with"
    for (name, ball), value in zip(ours.items(), theirs):
        if not abs(float(ball["mid"]) - value) + float(ball["rad"]) <= RELATIVE * abs(value) + ABSOLUTE:
            return "FAILS", f"{name} is {ball['mid']} +/- {ball['rad']}, and XPPAUT has {value}"
    return "agrees", f"{len(ours)} variables"


def main(certode, folder=EXAMPLES):
    counts = Counter()
    for model in sorted(Path(folder).glob("*.ode")):
        start = time.perf_counter()
        try:
            verdict, remark = judge(certode, model)
        except subprocess.TimeoutExpired as error:
            verdict, remark = "FAILS", f"{error.cmd[0]} gave no answer in time"
        counts[verdict] += 1
        print(f"{model.stem:16} {time.perf_counter() - start:7.2f} s  {verdict:8} {remark}", flush=True)
    print(f"{counts['agrees']} certified and agree, {counts['refused']} refused, {counts['FAILS']} fail")
    return counts["agrees"] > 0 and counts["FAILS"] == 0


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    sys.exit(0 if main(*sys.argv[1:]) else 1)
