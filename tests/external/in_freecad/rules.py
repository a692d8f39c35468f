"""Runs under freecadcmd: the goal, the rules of seams, keys and scarfs, and documents from before them."""

import math
import os
import sys

import FreeCAD
import Part
from FreeCAD import Placement, Rotation, Vector

sys.path.insert(0, os.getcwd())
from counter import report  # noqa: E402


def added(document, shape):
    item = document.addObject("Part::Feature", "Shape")
    item.Shape = shape
    return item


def board():
    return added(FreeCAD.newDocument(), Part.makeBox(1000, 800, 18))


def lines(document, *xs):
    return added(document, Part.Compound([Part.makeLine((x, -5000, 0), (x, 5000, 0)) for x in xs]))


def split(source, **properties):
    from graincut_freecad import make_split

    feature = make_split(source, **{"Effort": "Fast", **properties})
    source.Document.recompute()
    return feature


def volumes(feature):
    return sorted(round(solid.Volume) for solid in feature.Shape.Solids)


def the_goal_saves_a_sheet_and_the_layout_moves_no_seam():
    feature = split(board(), Length=1500, Effort="Normal")
    assert feature.StockUse[0].startswith("Stock: 2 sheets") and "goal Least stock" in feature.StockUse[1]
    feature.Goal = "Least stock"
    feature.Document.recompute()
    assert "1 sheet" in feature.StockUse[0] and "the least possible" in feature.StockUse[0], feature.StockUse
    in_place = volumes(feature)
    feature.Layout = "On stock"
    feature.Document.recompute()
    assert volumes(feature) == in_place and len(in_place) > 2 and feature.Shape.BoundBox.YMax < 600.001
    feature.MostPieces = 2
    feature.Document.recompute()
    assert len(feature.PieceIds) == 2, feature.Summary


def seams_follow_their_edges_in_any_plane():
    source = board()
    drawn = lines(source.Document, 300, 700)
    source.Placement = drawn.Placement = Placement(Vector(100, -50, 30), Rotation(Vector(1, 2, 3), 50))
    feature = split(source, Width=900, Seams=(drawn, ["Edge1"]))
    assert volumes(feature) == [width * 800 * 18 for width in (300, 700)], feature.Summary
    feature.Seams = drawn
    feature.Document.recompute()
    assert volumes(feature) == [width * 800 * 18 for width in (300, 300, 400)]
    drawn.Placement = Placement()
    feature.Document.recompute()
    assert "left out 2 of the edges" in feature.Warnings[0]
    drawn.Shape = Part.makeCircle(100)
    feature.Document.recompute()
    assert "holds a curve" in feature.Summary and not feature.StockUse


def a_seam_stays_on_its_own_plate():
    document = FreeCAD.newDocument()
    plates = [Part.makeBox(500, 400, 10), Part.makeBox(500, 400, 10, Vector(0, 0, 100))]
    plates[1].translate(Vector(0, 300, 0))
    drawn = added(document, Part.makeLine((-5000, 100, 0), (5000, 100, 0)))
    feature = split(added(document, Part.Compound(plates)), Seams=drawn)
    assert volumes(feature) == [500 * width * 10 for width in (100, 300, 400)], feature.Summary


def guides_and_plies():
    source = board()
    feature = split(source, Grain="90", Guides=lines(source.Document, 430), MinPiece=50)
    assert volumes(feature) == [width * 800 * 18 for width in (430, 570)], feature.Summary
    # Two drops of 550 mm cover the board, but then no whole repeat of 300 mm lies between them.
    assert len(volumes(split(source, Width=550, Grain="90"))) == 2
    assert len(volumes(split(source, Width=550, Grain="90", Repeat="640,300"))) == 3
    feature = split(source, Grain="square", SameGrain=True, Plies=2, Stagger=100)
    assert [round(solid.BoundBox.ZMin) for solid in feature.Shape.Solids] == [0, 0, 18, 18], feature.Summary


def keys_fill_their_sockets_also_beside_a_pocket():
    source = board()
    source.Shape = source.Shape.cut(Part.makeCylinder(20, 10, Vector(500, 100, 8)))
    feature = split(source, Width=700, Joint="Key", Cuts="0", Seams=lines(source.Document, 500))
    assert "1K1" in feature.PieceIds and "keys" in feature.Summary, feature.Summary
    assert len(feature.Shape.childShapes()) == len(feature.PieceIds)
    assert math.isclose(feature.Shape.Volume, source.Shape.Volume, rel_tol=1e-3)
    assert any("crosses a pocket" in warning for warning in feature.Warnings)
    assert "cannot grow by a trim" in split(source, Trim=10).Summary
    nested = split(board(), Grain="0", Joint="Key", Layout="On stock").Shape
    assert math.isclose(nested.Volume, 1000 * 800 * 18) and nested.BoundBox.YMax < 600.001


def a_scarf_and_a_trim_bring_their_lines():
    feature = split(board(), Grain="0", Joint="Scarf", JointSize=100, Clearance=0.1)
    assert math.isclose(feature.Shape.Volume, 1000 * 900 * 18) and not feature.Shape.childShapes()[-1].Faces
    trimmed = split(board(), Grain="0", Trim=20).Shape
    assert math.isclose(trimmed.BoundBox.XLength, 1040) and not trimmed.childShapes()[-1].Faces


def earlier_documents_keep_their_pieces_until_they_are_changed():
    for version, joint in [(1, "Dovetail"), (2, "Puzzle")]:
        document = FreeCAD.openDocument(f"version-{version}.FCStd")
        feature = document.Pieces
        saved, size = feature.Shape, feature.Shape.Volume or feature.Shape.Area
        document.recompute()
        assert feature.Shape.isSame(saved) and (feature.Version, feature.Joint) == (version, joint)
        assert (feature.Goal, feature.Plies, feature.Seams) == ("Fewest pieces", 1, None)
        feature.Joint, feature.Effort = "Key", "Fast"
        document.recompute()
        assert feature.Version == 3 and "1K1" in feature.PieceIds, feature.Summary
        assert math.isclose(feature.Shape.Volume or feature.Shape.Area, size, rel_tol=1e-3)
        FreeCAD.closeDocument(document.Name)


report(
    [
        the_goal_saves_a_sheet_and_the_layout_moves_no_seam,
        seams_follow_their_edges_in_any_plane,
        a_seam_stays_on_its_own_plate,
        guides_and_plies,
        keys_fill_their_sockets_also_beside_a_pocket,
        a_scarf_and_a_trim_bring_their_lines,
        earlier_documents_keep_their_pieces_until_they_are_changed,
    ]
)
