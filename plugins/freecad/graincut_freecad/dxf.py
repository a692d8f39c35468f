"""The drawing for graincut: DXF, which holds lines, arcs and splines exactly and leaves chaining them to graincut."""

from __future__ import annotations

import math
from typing import Any, Iterable, Iterator, Mapping, Sequence

import Part

import graincut

ZONE_LAYER = "pockets"
SEAM_LAYER = "seams"
GUIDE_LAYER = "guides"

Pairs = Iterator["tuple[int, object]"]


def write(
    edges: Iterable[Any], lines: Mapping[str, Sequence[graincut.Cut]], zones: Iterable[Sequence[graincut.Point]] = ()
) -> bytes:
    """Edges in the XY plane, lines by their layer, and polygons on `ZONE_LAYER`."""
    pairs: list[tuple[int, object]] = [(0, "SECTION"), (2, "ENTITIES")]
    for edge in edges:
        if not edge.Degenerated:
            pairs.extend(_entity(edge))
    for layer, drawn in lines.items():
        for start, end in drawn:
            pairs += [(0, "LINE"), (8, layer), *zip((10, 20, 11, 21), (*start, *end))]
    for corners in zones:
        pairs += [(0, "LWPOLYLINE"), (8, ZONE_LAYER), (90, len(corners)), (70, 1)]
        pairs += [pair for x, y in corners for pair in [(10, x), (20, y)]]
    pairs += [(0, "ENDSEC"), (0, "EOF")]
    return "".join(f"{code}\n{value}\n" for code, value in pairs).encode()


def _entity(edge: Any) -> Pairs:
    curve, first, last = edge.Curve, edge.FirstParameter, edge.LastParameter
    start, end = edge.valueAt(first), edge.valueAt(last)
    if isinstance(curve, (Part.Line, Part.LineSegment)):
        yield from [(0, "LINE"), (8, 0), (10, start.x), (20, start.y), (11, end.x), (21, end.y)]
    elif isinstance(curve, Part.Circle):
        center, is_whole = curve.Center, edge.isClosed()
        yield from [(0, "CIRCLE" if is_whole else "ARC"), (8, 0), (10, center.x), (20, center.y), (40, curve.Radius)]
        if not is_whole:
            ends = (start, end) if curve.Axis.z > 0 else (end, start)
            angles = (math.degrees(math.atan2(at.y - center.y, at.x - center.x)) % 360 for at in ends)
            yield from zip((50, 51), angles)
    else:
        spline = curve.toBSpline(first, last)
        if spline.isPeriodic():
            spline.setNotPeriodic()
        knots, poles = spline.KnotSequence, spline.getPoles()
        yield from [(0, "SPLINE"), (8, 0), (70, 12), (71, spline.Degree), (72, len(knots)), (73, len(poles)), (74, 0)]
        yield from ((40, knot) for knot in knots)
        yield from ((41, weight) for weight in spline.getWeights())
        yield from (pair for pole in poles for pair in [(10, pole.x), (20, pole.y), (30, 0)])
