"""Keeping seams off pockets, where that costs no piece and no sheet."""

from __future__ import annotations

import dataclasses
import math
import re
from typing import Any, Mapping, Sequence

import graincut

from . import dxf
from .plate import Plate, points_of

# The material in millimetres that is to stay between a pocket and a seam.
WALL = 3.0
# A zone's sides face these ways. More would follow a slanting groove more closely, and slow the search.
SIDES = 16
NORMALS = [(math.cos(math.tau * side / SIDES), math.sin(math.tau * side / SIDES)) for side in range(SIDES)]
# The most further runs of graincut that look for the pockets which can be avoided.
MOST_TRIALS = 8
# How deep, in millimetres, a seam may run in a zone and still only touch it.
TOUCH = 0.01
# The refusals of a drawn seam that runs through a zone.
SEAM_IN_ZONE = {"seam-in-zone", "loose-seam"}
STOCK_LINE = re.compile(r"^(?P<use>stock: .* yield)(?P<bound>.*)$", re.MULTILINE)

Lines = Mapping[str, Sequence[graincut.Cut]]


class Zone:
    """A convex polygon around a face, as its extent along each of `NORMALS`: a discrete oriented polytope."""

    def __init__(self, face: Any) -> None:
        points = points_of(face)
        self.extents = [max(x * point.x + y * point.y for point in points) + WALL for x, y in NORMALS]

    def size(self) -> float:
        return sum(self.extents)

    def corners(self) -> list[graincut.Point]:
        sine = math.sin(math.tau / SIDES)
        sides = list(zip(NORMALS, self.extents))
        return [
            ((extent * next_y - next_extent * y) / sine, (next_extent * x - extent * next_x) / sine)
            for ((x, y), extent), ((next_x, next_y), next_extent) in zip(sides, sides[1:] + sides[:1])
        ]

    def is_met(self, cuts: Sequence[graincut.Cut], margin: float) -> bool:
        """Whether a cut enters the zone when that is grown by the margin."""
        return any(self._holds_some_of(cut, margin) for cut in cuts)

    def _holds_some_of(self, cut: graincut.Cut, margin: float) -> bool:
        """Clips the cut to each side in turn, after Cyrus and Beck."""
        enters = 0.0
        leaves = 1.0
        for (x, y), extent in zip(NORMALS, self.extents):
            start, end = (x * point[0] + y * point[1] - extent - margin for point in cut)
            if start > 0 and end > 0:
                return False
            if start > 0:
                enters = max(enters, start / (start - end))
            elif end > 0:
                leaves = min(leaves, start / (start - end))
        return enters < leaves


def split(plates: Sequence[Plate], lines: Lines, options: Mapping[str, Any]) -> tuple[graincut.Plan, bool]:
    """The plan, and whether one of its seams crosses a pocket or a shaped edge."""
    edges = [edge for plate in plates for edge in plate.rim.Edges]
    free = graincut.split(dxf.write(edges, lines), **options)
    zones = sorted((Zone(face) for plate in plates for face in plate.relief), key=Zone.size)
    # Tongues and allowances reach past the cuts, and only graincut knows how far.
    has_overhang = bool(options.get("joint") or options.get("allowance"))
    if not zones or not free.cuts or not (has_overhang or any(zone.is_met(free.cuts, -TOUCH) for zone in zones)):
        return free, False

    # A groove from edge to edge cannot be avoided, but must not spoil it for the hinge cups. So a batch that is not
    # free is halved, and its smaller zones come first.
    best = free
    avoided: list[Zone] = []
    batches = [zones]
    for _ in range(MOST_TRIALS):
        if not batches:
            break
        batch = batches.pop()
        plan = _avoiding(edges, lines, avoided + batch, options)
        if plan is not None and _costs_no_more(plan, free, options.get("goal") == "stock"):
            best = plan
            avoided += batch
        elif len(batch) > 1:
            batches += [batch[len(batch) // 2 :], batch[: len(batch) // 2]]
    return _with_bounds_of(best, free), any(zone.is_met(best.cuts, -WALL) for zone in zones)


def _avoiding(
    edges: Sequence[Any], lines: Lines, zones: Sequence[Zone], options: Mapping[str, Any]
) -> graincut.Plan | None:
    drawing = dxf.write(edges, lines, [zone.corners() for zone in zones])
    try:
        return graincut.split(drawing, keep_out=dxf.ZONE_LAYER, **options)
    except (graincut.InfeasibleError, graincut.GaveUpError):
        return None
    except graincut.GraincutError as error:
        if error.code in SEAM_IN_ZONE:
            return None
        raise


def _costs_no_more(plan: graincut.Plan, free: graincut.Plan, counts_length: bool) -> bool:
    length, free_length = (sum(sheet.length for sheet in each.sheets) for each in (plan, free))
    if counts_length and length > free_length + TOUCH:
        return False
    return len(plan.pieces) <= len(free.pieces) and len(plan.sheets) <= len(free.sheets)


def _with_bounds_of(plan: graincut.Plan, free: graincut.Plan) -> graincut.Plan:
    """The zones are no rule of the user's, so a bound that rests on them proves nothing."""
    parts = [
        dataclasses.replace(part, lower_bound=bound.lower_bound, optimal=len(part.pieces) <= bound.lower_bound)
        for part, bound in zip(plan.parts, free.parts)
    ]
    return dataclasses.replace(plan, parts=parts, summary=_summary_with_bound_of(plan, free))


def _summary_with_bound_of(plan: graincut.Plan, free: graincut.Plan) -> str:
    """The free plan's summary, with the stock that this plan takes."""
    own, other = (STOCK_LINE.search(each.summary) for each in (plan, free))
    if own is None or other is None or own["use"] == other["use"]:
        return free.summary
    bound = other["bound"] if other["bound"].startswith(", at least") else ""
    return free.summary.replace(other[0], own["use"] + bound)
