"""What a plan holds besides its pieces."""

from __future__ import annotations

import graincut
from graincut._plan import _piece

# The summary's lines about stock, by how they start, and what to do about each in the dialog.
ADVICE = {"stock": "", "less stock": "; choose the goal Least stock", "fewer pieces": "; choose the goal Fewest pieces"}


def keys(plan: graincut.Plan, part: int) -> list[graincut.Piece]:
    """The loose keys of the part with this index, as pieces that lie in their sockets."""
    return [_piece({**key["finished"], **key}) for key in plan.data.get("keys", []) if key["part"] == part + 1]


def plies(plan: graincut.Plan) -> int:
    """How many parts in a row are plies of one outline."""
    return int(plan.data["rules"].get("plies", 1))


def verdict(plan: graincut.Plan) -> str:
    """Such as "2 pieces, optimal, and 9 keys"."""
    count = len(plan.data.get("keys", []))
    return f"{plan.verdict}, and {count} key{'' if count == 1 else 's'}" if count else plan.verdict


def stock_lines(plan: graincut.Plan) -> list[str]:
    """The stock that the plan takes, with its bound, and what the other goal would give."""
    lines = [(line.partition(":")[0], line.partition(";")[0]) for line in plan.summary.splitlines()]
    return [graincut.Notice("summary", line + ADVICE[topic]).sentence() for topic, line in lines if topic in ADVICE]
