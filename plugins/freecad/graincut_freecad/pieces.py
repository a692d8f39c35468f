"""From a plan to FreeCAD's faces and solids."""

from __future__ import annotations

from typing import Any, Sequence

import FreeCAD
import Part

import graincut
from graincut import _hosts

from .carving import carve
from .plate import Plate
from .shapes import moved, shift

# The gap in millimetres between sheets.
SHEET_GAP = 30.0
# The step in millimetres between plies that have no thickness.
PLY_STEP = 10.0
# FreeCAD makes no edge shorter than this many millimetres, and no arc flatter.
LEAST_LENGTH = 1e-6


def build(plan: graincut.Plan, plates: Sequence[Plate], with_marks: bool, is_on_stock: bool) -> tuple[Any, list[str]]:
    """A compound of each part's pieces and keys and, if asked for, last a compound of their marks; and their ids."""
    shapes, marks, ids = [], [], []
    for index, part in enumerate(plan.parts):
        plate = _plate_of(part, plates)
        in_place = plate.frame * shift(z=index % _hosts.plies(plan) * (plate.thickness or PLY_STEP))
        # A key is cut from plain stock, whatever pockets its part has.
        keys = [(key, plate._replace(solid=None)) for key in _hosts.keys(plan, index)]
        for piece, material in [(piece, plate) for piece in part.pieces] + keys:
            placement = _on_stock(piece.placement, plan) if is_on_stock and piece.placement else in_place
            shapes.append(moved(_shape(piece, material, part.cuts), placement))
            ids.append(piece.id)
            for mark in piece.marks if with_marks else []:
                wire = Part.Wire(_edges(mark.points, mark.closed))
                marks.append(moved(wire, placement * shift(z=plate.thickness)))
    return Part.Compound(shapes + ([Part.Compound(marks)] if marks else [])), ids


def _plate_of(part: graincut.Part, plates: Sequence[Plate]) -> Plate:
    x, y = part.pieces[0].outer[0]

    def distance_to_box(plate: Plate) -> float:
        box = plate.rim.BoundBox
        return float(max(box.XMin - x, x - box.XMax, box.YMin - y, y - box.YMax))

    # The plates' boxes lie apart.
    return min(plates, key=distance_to_box)


def _shape(piece: graincut.Piece, plate: Plate, cuts: Sequence[graincut.Cut]) -> Any:
    exact = piece.finished.exact
    rings = [_edges(ring, True) for ring in [exact.outer, *exact.holes]]
    face = Part.Face(Part.Wire(rings[0]))
    if exact.holes:
        face.cutHoles([Part.Wire(hole) for hole in rings[1:]])
    if plate.solid is not None:
        return carve(plate, piece.id, rings, face, cuts)
    return face.extrude(FreeCAD.Vector(0, 0, plate.thickness)) if plate.thickness else face


def _on_stock(placed: graincut.Placement, plan: graincut.Plan) -> Any:
    below = sum(sheet.width + SHEET_GAP for sheet in plan.sheets[: placed.sheet - 1])
    offset = FreeCAD.Vector(placed.offset[0], placed.offset[1] + below, 0)
    return FreeCAD.Placement(offset, FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), placed.rotation))


def _edges(vertices: Sequence[graincut.Vertex], is_closed: bool) -> list[Any]:
    points = [FreeCAD.Vector(vertex.x, vertex.y, 0) for vertex in vertices]
    if (
        is_closed
        and len(vertices) == 2
        and all(abs(vertex.bulge * vertices[0].bulge - 1) < 1e-12 for vertex in vertices)
    ):
        # One edge, which the Path workbench knows for a hole to drill.
        center, axis = (points[0] + points[1]) / 2, FreeCAD.Vector(0, 0, vertices[0].bulge)
        return [Part.makeCircle((points[0] - center).Length, center, axis)]
    edges, start = [], points[0]
    for vertex, end in zip(vertices, points[1:] + points[: int(is_closed)]):
        chord = end - start
        if chord.Length > LEAST_LENGTH:
            rise = FreeCAD.Vector(chord.y, -chord.x, 0) * (vertex.bulge / 2)
            is_arc = rise.Length > LEAST_LENGTH
            curve = Part.Arc(start, start + chord / 2 + rise, end) if is_arc else Part.LineSegment(start, end)
            edges.append(curve.toShape())
            start = end
    return edges
