"""The parametric object. Saved documents name `graincut_freecad.feature.Split` and its properties, so those stay."""

from __future__ import annotations

from typing import Any, NamedTuple, Sequence

import FreeCAD
import Part

import graincut
from graincut._hosts import stock_lines, verdict

from . import dxf, lines, links, pieces, pockets, source
from .plate import Plate, faces_up
from .shapes import FLATNESS, refusal

# Raised when a property is added or changes its meaning. Opening an older document adds what it lacks.
# Since version 2, `Source` may hold paths through links and bodies, such as "Pad.Face6".
# Version 3 adds the goal, drawn seams, guides and the other rules of seams, and the joints Key and Scarf.
VERSION = 3
FOLLOWS_BODIES = 2


class Property(NamedTuple):
    kind: str
    group: str
    default: Any
    tip: str
    # The option of `graincut.split` that it sets, unless it is 0 or empty.
    option: str | None = None


JOINTS = ["None", "Dovetail", "Puzzle", "Finger", "Key", "Scarf"]
GOALS = {"Fewest pieces": "pieces", "Least stock": "stock"}
LAYOUTS = ["In place", "On stock"]
PROPERTIES = {
    "Source": Property("LinkSubGlobal", "Base", None, "The sketch, planar faces or flat solids to split"),
    "Thickness": Property("Length", "Base", 0, "Makes plain solids of this thickness; 0 follows the source"),
    "Width": Property("Length", "Stock", 600, "The stock's size across its grain"),
    "Length": Property("Length", "Stock", 0, "The stock's size along its grain; 0 for a roll", "length"),
    "Margin": Property("Length", "Stock", 0, "A band along each edge of the stock that no piece may use", "margin"),
    "Repeat": Property("String", "Stock", "", "The pattern's repeat along, or along and across: 640,530", "repeat"),
    "HalfDrop": Property("Bool", "Stock", False, "Each repeat across is shifted by half a repeat", "half_drop"),
    "Goal": Property("Enumeration", "Stock", list(GOALS), "What to save first"),
    "MostPieces": Property("Integer", "Stock", 0, "The most pieces for the goal Least stock; 0 is twice the fewest"),
    "Grain": Property("String", "Rules", "any", "Degrees from the source's x: 0, 0,90, -5..5, any or square", "grain"),
    "SameGrain": Property("Bool", "Rules", False, "One of the permitted grains serves every piece", "same_grain"),
    "Cuts": Property("String", "Rules", "", "Permitted cut directions; empty follows the grain", "cuts"),
    "Guillotine": Property("Bool", "Rules", False, "Each cut runs from edge to edge of its piece", "guillotine"),
    "MinNeck": Property(
        "Length", "Rules", 0, "No cut leaves a piece hanging by less; 0 is 1% of the width", "min_neck"
    ),
    "Effort": Property("Enumeration", "Rules", ["Normal", "Fast", "Best"], "How hard to search", "effort"),
    "Seams": Property("LinkSubGlobal", "Seams", None, "A sketch or straight edges that must be seams"),
    "Guides": Property("LinkSubGlobal", "Seams", None, "Joists or studs: a seam parallel to one must lie on one"),
    "Stagger": Property(
        "Length", "Seams", 0, "No seams cross, and those that nearly would are this far apart", "stagger"
    ),
    "MinPiece": Property("Length", "Seams", 0, "No piece is narrower, unless the part itself is", "min_piece"),
    "Plies": Property("Integer", "Seams", 1, "Makes each part this many times, with the seams apart", "plies"),
    "Joint": Property("Enumeration", "Joint", JOINTS, "How seams interlock", "joint"),
    "JointSize": Property(
        "Length", "Joint", 0, "A tongue's reach or a scarf's overlap; 0 follows the stock", "joint_size"
    ),
    "JointPitch": Property("Length", "Joint", 0, "From one tongue to the next; 0 follows the size", "joint_pitch"),
    "Clearance": Property("Length", "Joint", 0, "The gap between a tongue and its socket", "clearance"),
    "Allowance": Property("Length", "Cutting", 0, "Extra material along seams, instead of a joint", "allowance"),
    "Trim": Property("Length", "Cutting", 0, "A hem or wall trim outside the outline", "trim"),
    "Kerf": Property("Length", "Cutting", 0, "Leave at 0 for the Path workbench, which offsets itself", "kerf"),
    "ToolDiameter": Property("Length", "Cutting", 0, "A router's cutter, for dog-bones", "tool_diameter"),
    "Layout": Property("Enumeration", "Output", LAYOUTS, "Where the source is, or nested in the XY plane"),
    "Spacing": Property("Length", "Output", 0, "The least gap between pieces on stock; 0 is 5 mm", "spacing"),
    "OneWay": Property("Bool", "Output", False, "Never turn a piece end for end", "one_way"),
    "Labels": Property("Bool", "Output", False, "Adds ids, grain arrows and seam lines as edges"),
    "Summary": Property("String", "Result", "", "The count and how far it is proven, or what went wrong"),
    "StockUse": Property("StringList", "Result", None, "The stock taken, its bound, and what the other goal gives"),
    "PieceIds": Property("StringList", "Result", None, "The id of each child of the shape"),
    "Warnings": Property("StringList", "Result", None, "What was skipped, guessed or relaxed"),
    "Version": Property("Integer", "Result", VERSION, "The version of these properties"),
}
# Read-only in the editor, and no cause for a recompute.
RESULT_FLAGS = 1 | 8
# Ends of edges nearer than this many millimetres meet. FreeCAD's own are far nearer.
JOIN = 0.001


def make_split(shape_object: Any, faces: Sequence[str] = (), **properties: object) -> Any:
    """Adds the pieces of an object, or of its `faces` such as "Face6", to its document. Keywords set properties."""
    unknown = sorted(set(properties) - set(PROPERTIES))
    if unknown:
        raise TypeError(f"there is no property {unknown[0]}; there are {', '.join(PROPERTIES)}")
    feature = shape_object.Document.addObject("Part::FeaturePython", "Pieces")
    feature.Proxy = Split()
    feature.Proxy.onDocumentRestored(feature)
    feature.Source = links.following_body(shape_object, [faces] if isinstance(faces, str) else list(faces))
    for name, value in properties.items():
        setattr(feature, name, value)
    if FreeCAD.GuiUp:
        from .view import SplitView

        feature.ViewObject.Proxy = SplitView()
    return feature


class Stateless:
    """Everything lives in properties. FreeCAD saves through the first pair before 0.21.2, and the second since."""

    def __getstate__(self) -> None:
        return None

    def __setstate__(self, state: object) -> None:
        return None

    dumps = __getstate__
    loads = __setstate__


class Split(Stateless):
    """Recomputes a feature's pieces."""

    def onDocumentRestored(self, feature: Any) -> None:
        for name, (kind, group, default, tip, _) in PROPERTIES.items():
            if name not in feature.PropertiesList:
                feature.addProperty(f"App::Property{kind}", name, group, tip, RESULT_FLAGS * (group == "Result"))
                if default is not None:
                    setattr(feature, name, default)
        if feature.Version < VERSION:
            # A document keeps the choices that it was saved with.
            joint = feature.Joint
            feature.Joint = JOINTS
            feature.Joint = joint
        if feature.Version < FOLLOWS_BODIES and feature.Source and any(feature.Source[1]):
            feature.Source = links.following_body(*feature.Source)

    def mustExecute(self, feature: Any) -> bool:
        """Version 1 overlooked pockets and later features, so its pieces of a solid last until the next recompute."""
        is_old = getattr(feature, "Version", VERSION) < FOLLOWS_BODIES
        return bool(is_old and feature.Source and Part.getShape(feature.Source[0]).Solids)

    def execute(self, feature: Any) -> None:
        if feature.Version < VERSION and feature.PieceIds:
            advice = "so their seams may move. Do not mix them with pieces that are already cut"
            FreeCAD.Console.PrintWarning(f"{feature.Label}: An earlier graincut made these pieces, {advice}.\n")
        feature.Version = max(feature.Version, VERSION)
        warnings: list[str] = []
        try:
            _recompute(feature, warnings)
        except graincut.GraincutError as error:
            _empty(feature, error.sentence(), warnings + [warning.sentence() for warning in error.warnings])
            raise RuntimeError(feature.Summary) from None
        except Exception as error:
            # Open CASCADE's errors are of many classes.
            _empty(feature, f"FreeCAD could not make the pieces: {error}. Try Part > Check geometry.", warnings)
            raise
        finally:
            for warning in feature.Warnings:
                FreeCAD.Console.PrintWarning(f"{feature.Label}: {warning}\n")


class SourceWatcher:
    """Empties the pieces of a source that failed, since FreeCAD does not recompute what depends on it."""

    def slotRecomputedDocument(self, document: Any) -> None:
        for feature in document.findObjects("Part::FeaturePython"):
            if isinstance(feature.Proxy, Split) and feature.PieceIds:
                failed = [item.Label for item in feature.OutListRecursive if "Invalid" in item.State]
                if failed:
                    _empty(feature, f"{failed[0]} has an error; mend that first.", [])


FreeCAD.addDocumentObserver(SourceWatcher())


def _empty(feature: Any, cause: str, warnings: Sequence[str]) -> None:
    """Pieces that no longer match their source and settings must not be cut."""
    feature.Shape = Part.Shape()
    feature.Summary = cause
    feature.StockUse = []
    feature.PieceIds = []
    feature.Warnings = list(warnings)


def _recompute(feature: Any, warnings: list[str]) -> None:
    """Sets the results. `warnings` grows on the way, so that a failure hides none."""
    if feature.Version > VERSION:
        raise refusal("a later graincut made this object", "install that release to change it")
    plates, left_out = source.plates(links.read(feature))
    warnings += left_out
    has_relief = any(plate.relief for plate in plates)
    shaped = [_of_thickness(plate, feature.Thickness.Value) for plate in plates]
    is_carved = any(plate.solid is not None for plate in shaped)
    if is_carved and feature.Kerf.Value:
        mend = "set Kerf to 0 and let the CAM program offset, or set another Thickness for plain pieces"
        raise refusal("a solid with pockets or shaped edges cannot grow by a kerf", mend)
    if is_carved and feature.Trim.Value:
        mend = "set Trim to 0, or set another Thickness for plain pieces"
        raise refusal("a solid with pockets or shaped edges cannot grow by a trim", mend)

    seams, guides = (lines.drawn(feature, name, shaped, warnings) for name in ("Seams", "Guides"))
    layers = {"seam_layer": dxf.SEAM_LAYER if seams else None, "guide_layer": dxf.GUIDE_LAYER if guides else None}
    drawn = {dxf.SEAM_LAYER: seams, dxf.GUIDE_LAYER: guides}
    plan, is_crossed = pockets.split(shaped, drawn, {**settings(feature), **layers})
    is_on_stock = feature.Layout == "On stock"
    warnings += [warning.sentence() for warning in plan.warnings]
    if has_relief:
        warnings += _relief_warnings(shaped, is_crossed, is_on_stock)
    if feature.Joint == "Scarf" and plan.cuts and any(plate.thickness for plate in shaped):
        warnings.append("The scarfs overlap at full thickness; plane their slopes from the marked lines.")
    # Without its line, nobody can fold a trim or plane a scarf.
    with_marks = feature.Labels or feature.Joint == "Scarf" or feature.Trim.Value > 0
    feature.Shape, ids = pieces.build(plan, shaped, with_marks, is_on_stock)
    feature.Summary = verdict(plan)
    feature.StockUse = stock_lines(plan)
    feature.PieceIds = ids
    feature.Warnings = warnings


def _of_thickness(plate: Plate, thickness: float) -> Plate:
    if not thickness or abs(thickness - plate.thickness) < FLATNESS:
        return plate
    return plate._replace(thickness=thickness, solid=None)


def _relief_warnings(plates: Sequence[Plate], is_crossed: bool, is_on_stock: bool) -> list[str]:
    warnings = []
    kept = [face for plate in plates if plate.solid is not None for face in plate.relief]
    if kept:
        warnings.append("The pieces keep their pockets and shaped edges. A cut file of outlines leaves those out.")
    if any(plate.relief and plate.solid is None for plate in plates):
        warnings.append("The pockets and shaped edges are left out; set Thickness to 0 to keep them.")
    if is_crossed:
        warnings.append("A seam crosses a pocket or shaped edge: no plan as good was found that avoids it.")
    if is_on_stock and not all(map(faces_up, kept)):
        warnings.append("Some pockets or shaped edges cannot be reached from above.")
    return warnings


def settings(feature: Any) -> dict[str, Any]:
    """The options for `graincut.split`."""
    # Pieces in place are nested too, so that `Layout` changes no seam and their stock is known.
    options = {"width": feature.Width.Value, "units": "mm", "join": JOIN, "nest": True, "goal": GOALS[feature.Goal]}
    options.update(most_pieces=(options["goal"] == "stock" and feature.MostPieces) or None)
    # Lengths are passed in millimetres, so the width cannot tell which units its user reads.
    preferred = round(FreeCAD.Units.Quantity("100 mm").getUserPreferred()[1], 6)
    options.update(report_units={25.4: "in", 304.8: "ft"}.get(preferred))
    options.update(marks=feature.Labels, no_labels=not feature.Labels)
    for name, described in PROPERTIES.items():
        if described.option and not (described.group == "Joint" and feature.Joint == "None"):
            value = getattr(feature, name)
            options[described.option] = (value.Value if described.kind == "Length" else value) or None
    if feature.Joint == "Scarf":
        options.update(joint_pitch=None, clearance=None)
    return options
