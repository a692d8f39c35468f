"""Drawn seams and guides: from linked edges to lines in the plates' drawing."""

from __future__ import annotations

from typing import Any, Sequence

import FreeCAD
import Part

import graincut

from . import links
from .plate import Plate
from .shapes import FLATNESS, ON_OUTLINE, refusal
from .source import PLATE_GAP


def drawn(feature: Any, name: str, plates: Sequence[Plate], warnings: list[str]) -> list[graincut.Cut]:
    """The edges that the property `name` links to, as seen from above on each plate to which they are parallel."""
    lines = []
    missed = 0
    for edge in links.edges(feature, name):
        ends = _ends(edge, name)
        over = [_over(ends, plate, len(plates) > 1) for plate in plates]
        lines += [line for line in over if line]
        missed += not any(over)
    if missed:
        warnings.append(f"{name}: left out {missed} of the edges, for not lying level over a part.")
    return lines


def _ends(edge: Any, name: str) -> list[Any]:
    start, end = edge.valueAt(edge.FirstParameter), edge.valueAt(edge.LastParameter)
    chord = end - start
    # A scaled link makes splines of lines.
    is_straight = isinstance(edge.Curve, (Part.Line, Part.LineSegment)) or (
        chord.Length > FLATNESS and all(point.distanceToLine(start, chord) < FLATNESS for point in edge.discretize(9))
    )
    if not is_straight:
        place = f"({start.x:.1f}, {start.y:.1f}, {start.z:.1f})"
        raise refusal(f"{name} holds a curve that starts at {place}", "link straight edges only")
    return [start, end]


def _over(ends: Sequence[Any], plate: Plate, has_neighbours: bool) -> graincut.Cut | None:
    start, end = (plate.frame.inverse().multVec(point) for point in ends)
    if abs(start.z - end.z) > ON_OUTLINE:
        return None
    enters, leaves = 0.0, 1.0
    if has_neighbours:
        # The plates were moved apart, so beyond its own plate a line would cross another where it was never drawn.
        box = FreeCAD.BoundBox(plate.rim.BoundBox)
        box.enlarge(PLATE_GAP / 4)
        for first, last, low, high in [(start.x, end.x, box.XMin, box.XMax), (start.y, end.y, box.YMin, box.YMax)]:
            if max(first, last) < low or min(first, last) > high:
                return None
            if first != last:
                near, far = sorted((side - first) / (last - first) for side in (low, high))
                enters, leaves = max(enters, near), min(leaves, far)
    start, end = (start + (end - start) * share for share in (enters, leaves))
    return graincut.Cut((start.x, start.y), (end.x, end.y)) if enters < leaves else None
