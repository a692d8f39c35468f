#!/usr/bin/env python3
"""Time, memory and price of jobs of about 100 pieces from 50 kinds of stock. The exit status is 1 if a run fails."""

import argparse
import json
import random
import sys
import tempfile
from pathlib import Path

from measure import measure

KINDS = 50
FLOOR = [[0, 0], [6400, 0], [6400, 3400], [3800, 3400], [3800, 5400], [0, 5400]]
ROUND_END = [[0, 0], [2900, 0, 1], [2900, 1500], [0, 1500]]


def boards(draw: random.Random) -> list[dict[str, object]]:
    """A few each of many widths and lengths, as a sawmill delivers them."""
    return [
        {
            "width": draw.randrange(90, 260, 5),
            "length": draw.randrange(1200, 3100, 100),
            "count": draw.randint(1, 4),
            "price": draw.randint(8, 30),
        }
        for _ in range(KINDS)
    ]


def sheets(draw: random.Random) -> list[dict[str, object]]:
    """Two sizes to buy, and L-shaped remnants."""
    kinds: list[dict[str, object]] = [
        {"width": 1220, "length": 2440, "price": 50},
        {"width": 1220, "length": 1220, "price": 30},
    ]
    while len(kinds) < KINDS:
        x, y = draw.randrange(800, 2440, 10), draw.randrange(500, 1220, 10)
        step_x, step_y = draw.randrange(300, x, 10), draw.randrange(200, y, 10)
        kinds.append({"outline": [[0, 0], [x, 0], [x, step_y], [step_x, step_y], [step_x, y], [0, y]], "count": 1})
    return kinds


def stock_file(kinds: list[dict[str, object]]) -> str:
    entries = [{"name": f"kind {number}", **kind} for number, kind in enumerate(kinds, 1)]
    return "".join("[[stock]]\n" + "".join(f"{key} = {json.dumps(it[key])}\n" for key in it) for it in entries)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    binary = parser.parse_args().binary
    jobs = [
        ("floor", FLOOR, boards, "--grain 0"),
        ("floor, staggered", FLOOR, boards, "--grain 0 --stagger 250"),
        ("30 table tops", ROUND_END, sheets, "--grain 0,90 --copies 30"),
    ]
    print(f"{'job':17} {'goal':6} pieces bound  price  bound seconds    MB")
    with tempfile.TemporaryDirectory() as scratch:
        drawing, rack, result = (Path(scratch, name) for name in ("part.json", "rack.toml", "plan.json"))
        for name, outline, make_kinds, flags in jobs:
            drawing.write_text(json.dumps({"parts": [{"outer": outline}]}))
            rack.write_text(stock_file(make_kinds(random.Random(1))))
            for goal in ("pieces", "stock"):
                run = measure([binary, "split", drawing, "--stock", rack, "--goal", goal, *flags.split(), "-o", result])
                if failure := run.failure():
                    sys.exit(f"{name}: {failure}")
                plan = json.loads(result.read_text())
                pieces = sum(len(part["pieces"]) for part in plan["parts"])
                bound = sum(part["lower_bound"] for part in plan["parts"])
                prices = f"{plan['layout']['price']:6.0f} {plan['layout']['lower_bound']:6.0f}"
                print(f"{name:17} {goal:6} {pieces:6} {bound:5} {prices} {run.seconds:7.1f} {run.megabytes:5.0f}")


if __name__ == "__main__":
    main()
