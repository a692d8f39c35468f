"""What a click or a `Source` means, through parts, bodies and links.

FreeCAD names what was clicked by an object and a path from it, such as "Link.Pad.Face6". Left to itself it resolves
that to the pad, which has neither the link's place and scale nor the body's later features.
"""

from __future__ import annotations

from typing import Any, NamedTuple, Sequence

import FreeCAD
import Part

from .shapes import FLATNESS, inner_point, moved, refusal

# Asks for the selection as paths from objects at the top of the tree, with the links along them.
UNRESOLVED = 0


class Chosen(NamedTuple):
    """A source's shape and its chosen faces, in its own frame."""

    label: str
    shape: Any
    faces: list[Any]
    # From that frame to the feature's.
    placement: Any
    warnings: list[str]


def clicked(top: Any, name: str) -> tuple[Any, str]:
    """The object to depend on for one item of an unresolved selection, and the path from it."""
    steps, element = _parse(name)
    face = element if element.startswith("Face") else ""
    if element and not face and _is_in_body(top, steps):
        # An edge or a corner of a body means the body.
        steps.pop()
    owner = top
    while steps and not owner.hasExtension("App::LinkBaseExtension"):
        owner = _at(owner, [steps.pop(0)])
    return owner, _path(steps) + face


def clicked_edges(selection: Sequence[Any]) -> tuple[Any, list[str]] | None:
    """An unresolved selection as a link to one object or to edges of it; None if nothing is selected."""
    found: dict[Any, list[str]] = {}
    for selected in selection:
        for name in selected.SubElementNames or [""]:
            steps, element = _parse(name)
            owner = selected.Object
            while steps and not owner.hasExtension("App::LinkBaseExtension"):
                owner = _at(owner, [steps.pop(0)])
            found.setdefault(owner, []).append(_path(steps) + element)
    if len(found) > 1:
        raise refusal("the selection holds several objects", "select one sketch, or edges of one object")
    return next(((owner, [name for name in names if name]) for owner, names in found.items()), None)


def edges(feature: Any, name: str) -> list[Any]:
    """The edges that the feature's property `name` links to, in the feature's frame."""
    owner, paths = getattr(feature, name) or (None, [])
    if owner is None:
        return []
    found = []
    for steps, element in map(_parse, paths or [""]):
        try:
            whole = Part.getShape(owner, _path(steps))
            own = (whole.getElement(element) if element else whole).Edges
        except (IndexError, ValueError, AttributeError, Part.OCCError):
            own = []
        if not own:
            lacking = f"{owner.Label} has no edge" + (f" at {element}" if element else "")
            raise refusal(lacking, f"set {name} to a sketch or to edges")
        found += [
            moved(edge, _container(feature).inverse() * _container(owner)) for edge in own if not edge.Degenerated
        ]
    return found


def following_body(owner: Any, names: Sequence[str]) -> tuple[Any, list[str]]:
    """A source in which faces of a body are named by the body and the feature that made them.

    The body brings the later features, and the feature's faces keep their numbers when one is added.
    """
    names = [name for name in names if name]
    if not names or not all(name.startswith("Face") for name in names):
        return owner, names
    body = _body_of(owner)
    if body:
        return body, [f"{owner.Name}.{name}" for name in names]
    linked = owner.getLinkedObject(True)
    if linked.isDerivedFrom("PartDesign::Body") and linked.Tip:
        return owner, [f"{linked.Tip.Name}.{name}" for name in names]
    return owner, names


def read(feature: Any) -> Chosen:
    """What the feature's `Source` names."""
    owner, names = feature.Source or (None, [])
    nothing = refusal("there is nothing to split", "set Source to a sketch, a planar face or a flat solid")
    if owner is None:
        raise nothing
    parsed = [_parse(name) for name in names if name]
    steps = parsed[0][0] if parsed else []
    if any(other != steps for other, _ in parsed):
        raise refusal("the faces belong to several objects", "select faces of one")
    lost = refusal(f"{owner.Label} no longer has {', '.join(names)}", "set Source again")
    if _at(owner, steps) is None:
        raise lost
    whole = Part.getShape(owner, _path(steps))
    if whole.isNull() or not whole.Edges:
        raise nothing
    try:
        faces = [whole.getElement(element) for _, element in parsed if element]
    except (IndexError, ValueError, Part.OCCError):
        raise lost from None
    if faces and _is_in_body(owner, steps):
        whole = Part.getShape(owner, _path(steps[:-1]))
        faces = _successors(faces, whole)

    # A scaled link's shape has its placement worked into the geometry.
    own = getattr(owner, "Placement", whole.Placement) if whole.Placement.isIdentity() else whole.Placement
    placement = _container(feature).inverse() * _container(owner) * own
    local = [moved(shape, own.inverse()) for shape in [whole, *faces]]
    return Chosen(owner.Label, local[0], local[1:], placement, _later_features(owner))


def _parse(name: str) -> tuple[list[str], str]:
    """The objects along a path, and the face, edge or vertex at its end, if any."""
    *steps, element = name.split(".")
    # Since FreeCAD 1.0 an element's lasting name, which starts with ";", stands before its plain one.
    return [step for step in steps if not step.startswith(";")], element


def _path(steps: Sequence[str]) -> str:
    return "".join(f"{step}." for step in steps)


def _at(owner: Any, steps: Sequence[str]) -> Any:
    return owner.getSubObject(_path(steps), retType=1) if steps else owner


def _body_of(item: Any) -> Any:
    """The body of which this is a solid feature, else None."""
    holder = item.getParentGeoFeatureGroup() if item.isDerivedFrom("PartDesign::Feature") else None
    return holder if holder and holder.isDerivedFrom("PartDesign::Body") else None


def _is_in_body(owner: Any, steps: Sequence[str]) -> bool:
    """Whether the path ends with a body, or a link to one, and a solid feature of it."""
    return bool(steps) and _body_of(_at(owner, steps)) is not None


def _successors(faces: Sequence[Any], shape: Any) -> list[Any]:
    """The faces of a body that are what its later features have left of these. Without any, the body is meant."""
    earlier = Part.Compound(faces)
    plane = earlier.findPlane(FLATNESS)
    if plane is None:
        return list(faces)

    def is_in_plane(face: Any) -> bool:
        heights = (corner.Point.distanceToPlane(plane.Position, plane.Axis) for corner in face.Vertexes)
        return all(abs(height) < FLATNESS for height in heights) and face.findPlane(FLATNESS) is not None

    def lies_on(face: Any, other: Any) -> bool:
        return bool(other.distToShape(Part.Vertex(inner_point(face)))[0] < FLATNESS)

    level = filter(is_in_plane, shape.Faces)
    return [face for face in level if lies_on(face, earlier) or any(lies_on(old, face) for old in faces)]


def _later_features(owner: Any) -> list[str]:
    body = _body_of(owner)
    if body is None or body.Tip == owner:
        return []
    return [f"The features after {owner.Label} are left out; set Source to {body.Label} to have them."]


def _container(item: Any) -> Any:
    """The placement of the bodies and parts that hold an object."""
    holder = item.getParentGeoFeatureGroup()
    return holder.getGlobalPlacement() if holder else FreeCAD.Placement()
