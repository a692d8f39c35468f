#!/usr/bin/env python3
"""Pieces, proofs, time and memory over a list of reference jobs, by group. The exit status is 1 if a run fails."""

import argparse
import json
import statistics
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import Run, measure


@dataclass(frozen=True)
class Outcome:
    run: Run
    pieces: int
    lower_bound: int


def rule_flags(rules: dict[str, Any]) -> list[str]:
    flags = []
    for name, value in rules.items():
        if value is True:
            flags.append(f"--{name}")
        elif value:
            flags.append(f"--{name}={','.join(map(str, value)) if isinstance(value, list) else value}")
    return flags


def solve(binary: Path, folder: Path, case: dict[str, Any], more_flags: list[str]) -> Outcome:
    # In place, no time goes into the stock.
    flags = [*rule_flags(case["rules"]), "--layout=in-place"]
    with tempfile.TemporaryDirectory() as scratch:
        plan = Path(scratch, "plan.json")
        run = measure([binary, "split", folder / case["shape"], *flags, *more_flags, "-o", plan])
        if failure := run.failure():
            sys.exit(f"{case['shape']}: {failure}")
        part = json.loads(plan.read_text())["parts"][0]
    return Outcome(run, len(part["pieces"]), part["lower_bound"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("cases", type=Path, help="a JSON list of jobs, each with a group, a shape's file and rules")
    parser.add_argument("--flags", default="", help="more flags for `graincut split`")
    args = parser.parse_args()

    # The reference counts know no least neck.
    flags = ["--min-neck=0", *args.flags.split()]
    groups: dict[str, list[Outcome]] = defaultdict(list)
    for case in json.loads(args.cases.read_text()):
        if not case.get("infeasible"):
            groups[case["group"]].append(solve(args.binary, args.cases.parent, case, flags))
    groups["all"] = [outcome for outcomes in groups.values() for outcome in outcomes]
    print(f"{'group':11} jobs pieces  bound proven  median s slowest s    MB")
    for group, outcomes in groups.items():
        seconds = [outcome.run.seconds for outcome in outcomes]
        print(
            f"{group:11} {len(outcomes):4} {sum(outcome.pieces for outcome in outcomes):6}",
            f"{sum(outcome.lower_bound for outcome in outcomes):6}",
            f"{sum(outcome.pieces == outcome.lower_bound for outcome in outcomes):6}",
            f"{statistics.median(seconds):9.3f} {max(seconds):9.2f}",
            f"{max(outcome.run.megabytes for outcome in outcomes):5.0f}",
        )


if __name__ == "__main__":
    main()
