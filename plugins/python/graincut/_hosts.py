"""What the Inkscape and FreeCAD plugins both show of a plan."""

from __future__ import annotations

from ._errors import Notice
from ._plan import Key, Plan

# The summary's lines about stock, by how they start, and what to do about each in the dialog.
ADVICE = {"stock": "", "less stock": "; choose the goal Least stock", "fewer pieces": "; choose the goal Fewest pieces"}


def keys(plan: Plan, part: int) -> list[Key]:
    """The loose keys of the part with this index, as pieces that lie in their sockets."""
    return [key for key in plan.loose_keys if key.part == part + 1]


def plies(plan: Plan) -> int:
    """How many parts in a row are plies of one outline."""
    return int(plan.data["rules"].get("plies", 1))


def verdict(plan: Plan) -> str:
    """Such as "2 pieces, optimal, and 9 keys"."""
    count = len(plan.data.get("keys", []))
    return f"{plan.verdict}, and {count} key{'' if count == 1 else 's'}" if count else plan.verdict


def stock_lines(plan: Plan) -> list[str]:
    """The stock that the plan takes, with its bound, and what the other goal would give."""
    lines = [(line.partition(":")[0], line.partition(";")[0]) for line in plan.summary.splitlines()]
    return [Notice("summary", line + ADVICE[topic]).sentence() for topic, line in lines if topic in ADVICE]
