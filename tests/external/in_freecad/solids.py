"""Runs under freecadcmd: solids that are more than an outline raised, and failures."""

import math
import os
import sys
from pathlib import Path
from unittest import mock

import FreeCAD
import Part
from FreeCAD import Vector

sys.path.insert(0, os.getcwd())
from counter import padded, report, side  # noqa: E402

import graincut_freecad  # noqa: E402


def split(source, *faces, **properties):
    if isinstance(source, Part.Shape):
        shape, source = source, FreeCAD.newDocument().addObject("Part::Feature", "Plate")
        source.Shape = shape
    feature = graincut_freecad.make_split(source, faces, Effort="Fast", **properties)
    source.Document.recompute()
    return feature


def assert_adds_up(feature, whole, count, error=1e-9):
    pieces = feature.Shape.childShapes() if feature.PieceIds else []
    assert len(pieces) == count and all(piece.isValid() for piece in pieces), feature.Summary
    assert math.isclose(feature.Shape.Volume, whole.Volume, rel_tol=error), (feature.Shape.Volume, whole.Volume)


def says(feature, words):
    return any(words in warning for warning in feature.Warnings)


def blind_holes_stay_blind_from_either_side():
    holes = [Part.makeCylinder(2.5, 10, Vector(300, 200, 8)), Part.makeCylinder(17.5, 12, Vector(900, 600, 0))]
    for cutters in [holes[:1], holes]:
        plate = Part.makeBox(2400, 1200, 18).cut(cutters)
        for faces in [(), (side(plate, 0),), (side(plate, 18),)]:
            feature = split(plate, *faces, Width=700, Grain="0", Joint="Dovetail")
            assert_adds_up(feature, plate, 2)
            assert says(feature, "cut file") and not says(feature, "crosses") and "optimal" in feature.Summary
    assert any(
        piece.common(Part.makeCylinder(20, 18, Vector(900, 600, 0))).Volume > 9000 for piece in feature.Shape.Solids
    )
    nested = split(plate, Width=700, Grain="0", Layout="On stock")
    assert_adds_up(nested, plate, 2)
    assert says(nested, "from above")
    plain = split(plate, Width=700, Thickness=6)
    assert math.isclose(plain.Shape.Volume, 2400 * 1200 * 6) and says(plain, "are left out")
    assert "kerf" in split(plate, Kerf=0.2).Summary


def a_seam_crosses_only_the_pockets_that_it_must():
    cup = Part.makeCylinder(17.5, 12, Vector(900, 600, 6))
    plate = Part.makeBox(2400, 1200, 18).cut([cup, Part.makeBox(18, 1200, 6, Vector(400, 0, 12))])
    for width, floors in [(700, 1), (600, 2)]:
        feature = split(plate, Width=width, Grain="0")
        assert_adds_up(feature, plate, 2)
        assert sum(abs(face.BoundBox.ZMax - 6) < 1e-6 for face in feature.Shape.Faces) == floors
        assert says(feature, "crosses") and feature.Summary == "2 pieces, optimal"


def shaped_edges_and_countersinks_are_kept():
    box = Part.makeBox(900, 700, 18)
    level = [edge for edge in box.Edges if edge.BoundBox.ZLength < 1]
    sunk = box.cut([Part.makeCylinder(3, 18, Vector(90, 90, 0)), Part.makeCone(8, 3, 5, Vector(90, 90, 0))])
    for plate in [box.makeChamfer(3, level), box.makeFillet(5, level), sunk]:
        assert_adds_up(split(plate, Joint="Puzzle"), plate, 2, 1e-6)


def blob(document):
    drawn = document.addObject("Sketcher::SketchObject", "Blob")
    curve = Part.BSplineCurve()
    curve.interpolate(
        [Vector(*at) for at in [(-900, 0), (0, -450), (750, 20), (300, 300), (0, 500)]], PeriodicFlag=True
    )
    drawn.addGeometry(curve)
    return drawn


def a_padded_spline_is_a_plate():
    body, _ = padded(FreeCAD.newDocument(), blob)
    # FreeCAD's own volume of such a solid is only this good.
    assert_adds_up(split(body), body.Shape, 2, 5e-3)
    grooved = body.Shape.cut(Part.makeBox(20, 2000, 5, Vector(0, -1000, 13)))
    assert_adds_up(split(grooved, Joint="Dovetail"), grooved, 2, 5e-3)


def several_solids_are_split_each_by_itself():
    ring = Part.makeCylinder(400, 30).cut(Part.makeCylinder(300, 30))
    thin_letter = Part.makeBox(10, 200, 30, Vector(500, 0, 0))
    upright = Part.makeBox(18, 900, 700, Vector(0, 0, 100))
    solids = Part.Compound([ring, Part.makeCylinder(100, 30), thin_letter, upright])
    feature = split(solids)
    assert_adds_up(feature, solids, 6)
    assert all(solids.distToShape(corner)[0] < 1e-6 for corner in feature.Shape.Vertexes)


def any_failure_empties_the_result():
    body, _ = padded(FreeCAD.newDocument())
    feature = split(body)
    with mock.patch("graincut_freecad.pieces.build", side_effect=Part.OCCError("no luck")):
        feature.Width = 500
        body.Document.recompute()
    assert feature.Shape.isNull() and not feature.PieceIds and "no luck" in feature.Summary
    feature.Width = 600
    body.Document.recompute()
    assert feature.PieceIds
    body.Document.Counter.delGeometry(0)
    body.Document.recompute()
    assert feature.Shape.isNull() and "Pad has an error" in feature.Summary, feature.Summary


def a_released_document_opens_whole_and_then_follows_its_body():
    """The released plugin split the pad's top, and a hinge cup was added to the body afterwards."""
    document = FreeCAD.openDocument("version-1-body.FCStd")
    assert_adds_up(document.Pieces, document.Pad.Shape, 2, 1e-7)
    assert document.Pieces.Joint == "Dovetail" and document.Pieces.Source[0] == document.Body
    document.recompute()
    assert_adds_up(document.Pieces, document.Body.Shape, 2, 1e-7)
    assert document.Pieces.Version == 3 and not document.Pieces.MustExecute


def freecad_reads_the_manifest():
    manifest = FreeCAD.Metadata(str(Path(graincut_freecad.__file__).parents[1] / "package.xml"))
    assert manifest.Name == "graincut" and manifest.Content["workbench"][0].Classname == "GraincutWorkbench"


report(
    [
        blind_holes_stay_blind_from_either_side,
        a_seam_crosses_only_the_pockets_that_it_must,
        shaped_edges_and_countersinks_are_kept,
        a_padded_spline_is_a_plate,
        several_solids_are_split_each_by_itself,
        any_failure_empties_the_result,
        a_released_document_opens_whole_and_then_follows_its_body,
        freecad_reads_the_manifest,
    ]
)
