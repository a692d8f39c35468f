#!/usr/bin/env python3
"""Stock, time and memory under both goals, over a list of jobs, by group. The exit status is 1 if a run fails."""

import argparse
import json
import statistics
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jobs import rule_flags
from measure import Run, measure

OWN_SHAPES = Path(__file__).resolve().parent.parent / "tests/fixtures/benchmark"
OWN_STOCK: dict[str, dict[str, Any]] = {
    "sheet": {"width": 1220, "length": 2440, "grain": [0, 90]},
    "bed": {"width": 600, "length": 900},
    "roll": {"width": 610, "grain": [0, 90]},
}


@dataclass(frozen=True)
class Outcome:
    run: Run
    pieces: int
    stock: float
    lower_bound: float


def own_cases() -> list[dict[str, Any]]:
    shapes = sorted(OWN_SHAPES.glob("*.json"))
    return [{"group": group, "shape": shape, "rules": rules} for group, rules in OWN_STOCK.items() for shape in shapes]


def solve(binary: Path, folder: Path, case: dict[str, Any], goal: str, more_flags: list[str]) -> Outcome:
    flags = [*rule_flags(case["rules"]), f"--goal={goal}", f"--spacing={case.get('spacing', 5)}", *more_flags]
    if case.get("one_way"):
        flags.append("--one-way")
    if goal == "stock" and "most_pieces" in case:
        flags.append(f"--most-pieces={case['most_pieces']}")
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "plan.json")
        run = measure([binary, "split", folder / case["shape"], *flags, "--plan-with=placement", "-o", path])
        if failure := run.failure():
            sys.exit(f"{case['shape']}: {failure}")
        plan = json.loads(path.read_text())
    stock = len(plan["sheets"]) if "length" in plan["rules"] else plan["layout"]["used_length"]
    return Outcome(run, sum(len(part["pieces"]) for part in plan["parts"]), stock, plan["layout"]["lower_bound"])


def report(group: str, outcomes: list[Outcome], has_one_unit: bool) -> None:
    seconds = [outcome.run.seconds for outcome in outcomes]
    stock = f"{sum(it.stock for it in outcomes):7.0f} {sum(it.lower_bound for it in outcomes):7.0f}"
    print(
        f"{group:11} {len(outcomes):4} {sum(outcome.pieces for outcome in outcomes):6}",
        stock if has_one_unit else " " * len(stock),
        f"{statistics.median(seconds):9.2f} {max(seconds):9.2f}",
        f"{max(outcome.run.megabytes for outcome in outcomes):5.0f}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("cases", type=Path, nargs="?", help="a JSON list of jobs; by default graincut's own shapes")
    parser.add_argument("--goal", choices=["pieces", "stock"], help="only this goal")
    parser.add_argument("--flags", default="", help="more flags for `graincut split`")
    args = parser.parse_args()

    cases = json.loads(args.cases.read_text()) if args.cases else own_cases()
    folder = args.cases.parent if args.cases else OWN_SHAPES
    for goal in [args.goal] if args.goal else ["pieces", "stock"]:
        groups: dict[str, list[Outcome]] = defaultdict(list)
        for case in cases:
            groups[case["group"]].append(solve(args.binary, folder, case, goal, args.flags.split()))
        print(f"{'goal ' + goal:11} jobs pieces   stock   bound  median s slowest s    MB")
        for group, outcomes in groups.items():
            report(group, outcomes, has_one_unit=True)
        report("all", [outcome for outcomes in groups.values() for outcome in outcomes], has_one_unit=False)


if __name__ == "__main__":
    main()
