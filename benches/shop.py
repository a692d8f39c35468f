#!/usr/bin/env python3
"""Pieces and proofs of reference jobs with a joint, a saw's cuts, an allowance, or a small bed.

The exit status is 1 if a run fails.
"""

import argparse
import json
import statistics
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jobs import Outcome, solve

Case = dict[str, Any]


@dataclass(frozen=True)
class Setting:
    name: str
    title: str
    group: str
    chosen: slice
    # These come last, and so override the job's own.
    flags: list[str]


SETTINGS = [
    Setting("joint", "Bed, `--joint dovetail`", "bed", slice(None), ["--joint=dovetail"]),
    Setting("saw", "Bed, `--guillotine`", "bed", slice(None), ["--guillotine"]),
    Setting("allowance", "First 30 with two grains, `--allowance 15`", "two-grains", slice(30), ["--allowance=15"]),
    Setting(
        "large", "Every third bed shape on 200 x 300", "bed", slice(None, None, 3), ["--width=200", "--length=300"]
    ),
]


def row(title: str, outcomes: list[Outcome]) -> str:
    pieces = sum(outcome.pieces for outcome in outcomes)
    bound = sum(outcome.lower_bound for outcome in outcomes)
    proven = sum(outcome.pieces == outcome.lower_bound for outcome in outcomes)
    seconds = [outcome.run.seconds for outcome in outcomes]
    cells = [title, pieces, bound, f"{bound / pieces:.1%}", f"{proven} of {len(outcomes)}"]
    cells += [f"{statistics.median(seconds):.1f}", f"{max(seconds):.1f}"]
    return f"| {' | '.join(map(str, cells))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("cases", type=Path, help="a JSON list of jobs, with the groups `bed` and `two-grains`")
    parser.add_argument("--only", choices=[setting.name for setting in SETTINGS], help="one row of the table")
    parser.add_argument("--each", action="store_true", help="a row for each job too")
    args = parser.parse_args()
    cases: list[Case] = json.loads(args.cases.read_text())

    print("| Jobs | Pieces | Bound | Share | Proven | Median s | Slowest s |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for setting in SETTINGS:
        if args.only not in {None, setting.name}:
            continue
        outcomes = []
        for case in [case for case in cases if case["group"] == setting.group][setting.chosen]:
            outcomes.append(solve(args.binary, args.cases.parent, case, setting.flags))
            if args.each:
                print(row(case["shape"], outcomes[-1:]), flush=True)
        print(row(setting.title, outcomes), flush=True)


if __name__ == "__main__":
    main()
