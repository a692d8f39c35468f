"""Runs in FreeCAD's window, and works the command as a user does."""

import enum
import math
import os
import sys

import FreeCAD
import FreeCADGui
import Part
from PySide import QtCore, QtGui

sys.path.insert(0, os.getcwd())
from counter import AREA, drill, padded, report, sketch  # noqa: E402


def settle():
    FreeCADGui.updateGui()
    QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)


def fill(name, **values):
    settle()
    for key, value in values.items():
        FreeCADGui.getMainWindow().findChild(QtGui.QWidget, f"graincut{name}").setProperty(key, value)


def press(button):
    settle()
    (buttons,) = FreeCADGui.getMainWindow().findChildren(QtGui.QDialogButtonBox)
    buttons.button(button).click()
    settle()


def start(source):
    FreeCADGui.Selection.addSelection(source)
    FreeCADGui.runCommand("Graincut_Split")


def the_dialog_makes_edits_and_cancels():
    FreeCADGui.activateWorkbench("GraincutWorkbench")
    document = FreeCAD.newDocument()
    drawn = sketch(document)
    start(drawn)
    press(QtGui.QDialogButtonBox.Apply)
    assert document.Pieces.Shape.Faces and not drawn.Visibility
    press(QtGui.QDialogButtonBox.Cancel)
    assert document.Objects == [drawn] and drawn.Visibility

    start(drawn)
    fill("Grain", text="sideways")
    press(QtGui.QDialogButtonBox.Ok)
    assert FreeCADGui.Control.activeDialog()
    fill("Grain", text="0")
    fill("Width", text="30 cm")
    fill("Joint", currentText="Dovetail")
    press(QtGui.QDialogButtonBox.Ok)
    assert not FreeCADGui.Control.activeDialog()
    assert document.Pieces.Joint == "Dovetail" and math.isclose(document.Pieces.Shape.Area, AREA)
    assert len(set(document.Pieces.ViewObject.DiffuseColor)) == len(document.Pieces.Shape.Faces) == 3

    document.saveAs("dialog.FCStd")
    FreeCAD.closeDocument(document.Name)
    view = FreeCAD.openDocument("dialog.FCStd").Pieces.ViewObject
    view.Proxy.doubleClicked(view)
    fill("Width", text="600")
    press(QtGui.QDialogButtonBox.Ok)
    assert len(view.Object.Shape.Faces) == 2


def a_selected_edge_becomes_a_seam():
    document = FreeCAD.newDocument()
    drawn, line = sketch(document), document.addObject("Part::Feature", "Line")
    line.Shape = Part.makeLine((500, -10, 0), (500, 810, 0))
    start(drawn)
    fill("Width", text="2000")
    fill("Plies", value=1)
    FreeCADGui.Selection.addSelection(line, "Edge1")
    FreeCADGui.getMainWindow().findChild(QtGui.QWidget, "graincutSeams").click()
    press(QtGui.QDialogButtonBox.Apply)
    assert any("Stock: " in label.text() for label in FreeCADGui.getMainWindow().findChildren(QtGui.QLabel))
    press(QtGui.QDialogButtonBox.Ok)
    assert sorted(round(face.BoundBox.XMin) for face in document.Pieces.Shape.Faces) == [0, 500]


def inches_keep_their_digits():
    from graincut_freecad import make_split

    FreeCAD.Units.setSchema(3)
    feature = make_split(sketch(FreeCAD.newDocument()), ToolDiameter=3.175, Width=600.123456789)
    feature.ViewObject.Proxy.doubleClicked(feature.ViewObject)
    fill("Length", text="5 kg")
    press(QtGui.QDialogButtonBox.Ok)
    assert FreeCADGui.Control.activeDialog()
    fill("Length", text="1,200")
    press(QtGui.QDialogButtonBox.Ok)
    assert FreeCADGui.Control.activeDialog()
    fill("Length", text="7'-11 1/2\"")
    press(QtGui.QDialogButtonBox.Apply)
    assert math.isclose(feature.Length.Value, 95.5 * 25.4) and '95 1/2"' in feature.StockUse[0], feature.StockUse
    fill("Length", text="96")
    fill("Clearance", text="1/64 in")
    press(QtGui.QDialogButtonBox.Ok)
    FreeCAD.Units.setSchema(0)
    assert (feature.ToolDiameter.Value, feature.Width.Value) == (3.175, 600.123456789)
    assert math.isclose(feature.Length.Value, 96 * 25.4) and math.isclose(feature.Clearance.Value, 25.4 / 64)


def apply_takes_the_enum_of_qt_6():
    from graincut_freecad import make_split
    from graincut_freecad.panel import Panel

    feature = make_split(sketch(FreeCAD.newDocument()))
    Panel(feature).clicked(enum.Flag("StandardButton", {"Apply": 0x2000000}).Apply)
    assert feature.PieceIds


def click(top, path):
    FreeCADGui.Selection.addSelection(top.Document.Name, top.Name, path)
    FreeCADGui.runCommand("Graincut_Split")
    press(QtGui.QDialogButtonBox.Ok)
    feature = top.Document.findObjects("Part::FeaturePython")[-1]
    if FreeCADGui.Control.activeDialog():
        summary = feature.Summary
        press(QtGui.QDialogButtonBox.Cancel)
        raise AssertionError(summary)
    return feature


def a_clicked_face_means_what_is_shown():
    document = FreeCAD.newDocument()
    body, top = padded(document)
    holder = document.addObject("App::Part", "Holder")
    holder.Placement.Base = FreeCAD.Vector(0, 0, 500)
    features = [(click(body, f"Pad.{top}"), body, "")]
    for scale in [(1, 1, 1), (0.5, 0.5, 0.5), (-1, 1, 1), (1.2, 0.9, 1)]:
        link = holder.newObject("App::Link", "Link")
        link.LinkedObject, link.ScaleVector = body, scale
        link.Placement = FreeCAD.Placement(FreeCAD.Vector(3000, 0, 0), FreeCAD.Rotation(30, 10, 0))
        document.recompute()
        features.append((click(holder, f"{link.Name}.Pad.{top}"), holder, f"{link.Name}."))
    drill(body)
    for feature, owner, path in features:
        shown, found = Part.getShape(owner, path), feature.Shape
        assert math.isclose(found.Volume, abs(shown.Volume), rel_tol=1e-2), (path, feature.Summary)
        assert all(found.distToShape(corner)[0] < 0.02 for corner in shown.Vertexes), path
        assert "keep their pockets" in feature.Warnings[0], feature.Warnings


CHECKS = [
    the_dialog_makes_edits_and_cancels,
    a_selected_edge_becomes_a_seam,
    inches_keep_their_digits,
    apply_takes_the_enum_of_qt_6,
    a_clicked_face_means_what_is_shown,
]
QtCore.QTimer.singleShot(0, lambda: report(CHECKS))
