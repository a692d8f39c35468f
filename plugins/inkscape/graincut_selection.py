"""Which of a document's elements graincut is shown."""

from __future__ import annotations

import math
import re
from typing import Any, Iterable, Sequence

import inkex
from graincut_drawing import RESULT
from lxml import etree

import graincut

# What a selection needs wherever in the document it stands.
SHARED = {"defs", "style", "namedview"}
SHAPES = {"path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "text", "flowRoot"}
SEAM_LAYER = "graincut-selected-seams"


def gather_seams(root: Any, ids: Sequence[str]) -> tuple[list[str], str]:
    """Moves the selected open lines to a layer of their own. Returns the other selected ids, and its name."""
    lines = [element for element in root.iter("{*}*") if element.get("id") in ids and _is_open(element)]
    if not lines:
        mend = 'select the lines themselves, not their group, or turn off "Selected open lines are seams"'
        raise graincut.InputError("bad-seam", "no open line is selected", mend)
    # Where there is no layer the top groups stand for layers, and a first layer would end that.
    has_layers = any(group.get("inkscape:groupmode") == "layer" for group in root.iter("{*}g"))
    layer = root.add((inkex.Layer if has_layers else inkex.Group).new(SEAM_LAYER))
    layer.attrib["id"] = SEAM_LAYER
    for line in lines:
        seam = layer.add(inkex.PathElement())
        seam.attrib["d"] = line.get("d") or str(line.path).rstrip(" Zz")
        seam.attrib["transform"] = f"matrix({' '.join(map(repr, line.composed_transform().to_hexad()))})"
        seam.attrib["style"] = "fill:none;stroke:#000000"
    _shelve(root, lines)
    taken = {line.get("id") for line in lines}
    return [name for name in ids if name not in taken], SEAM_LAYER


def _is_open(element: Any) -> bool:
    if element.TAG not in ("path", "line", "polyline"):
        return False
    # inkex closes the path of a <line> in some releases.
    return element.TAG == "line" or all(math.dist(run[0][1], run[-1][1]) > 1e-6 for run in element.path.to_superpath())


def show_only(root: Any, ids: Sequence[str], rule_layers: str, mark_layer: str) -> None:
    """Leaves the selection and the layers that the settings name; without a selection, all but earlier results."""
    if not ids:
        _shelve(root, [layer for layer in root.iter("{*}g") if layer.get(RESULT)])
        return
    wanted = set(ids)
    selected = [element for element in root.iter("{*}*") if element.get("id") in wanted]
    rules = [element for name in _names(rule_layers) for element in _named(root, name)]
    # As a mark layer, "*" means what is no outline, and brings in nothing more.
    marks = {element for name in _names(mark_layer) if name != "*" for element in _named(root, name)}
    if all(_is_within(element, marks) for element in selected):
        # A mark layer that stands alone gives the outlines too, so the rest of it would be split.
        marks = set()
    _shelve_all_but(root, {*selected, *rules, *marks})


def _names(setting: str) -> list[str]:
    return [name.strip().lower() for name in setting.split(",") if name.strip()]


def _named(root: Any, name: str) -> list[Any]:
    """What the name means on the command line: layers in any case and with * for any text, else a colour."""
    layers = [group for group in root.iter("{*}g") if group.get("inkscape:groupmode") == "layer"]
    pattern = re.compile(".*".join(map(re.escape, name.split("*"))), re.DOTALL)
    found = [
        layer
        for layer in layers or root.findall("{*}g")
        if pattern.fullmatch((layer.label or layer.get("id") or "").lower()) and not layer.get(RESULT)
    ]
    return found or _coloured(root, name)


def _coloured(root: Any, name: str) -> list[Any]:
    """The shapes with a stroke of this colour. If there are none, or with "-fill", those that only have such a fill."""
    spelling = re.sub("-fill$", "", name)
    colour = _rgb(spelling) or _rgb(f"#{spelling}")
    if colour is None:
        return []
    results = {layer for layer in root.iter("{*}g") if layer.get(RESULT)}
    stroked, filled = [], []
    for shape in root.iter("{*}*"):
        if shape.TAG not in SHAPES or _is_within(shape, results):
            continue
        style = shape.specified_style()
        stroke = _rgb(style.get("stroke", "none"))
        if stroke == colour:
            stroked.append(shape)
        elif stroke is None and _rgb(style.get("fill", "black")) == colour:
            filled.append(shape)
    return stroked if stroked and spelling == name else filled


def _rgb(paint: object) -> tuple[int, ...] | None:
    text = str(paint).strip()
    # inkex reads a bare number as a colour, and "none" as black.
    if text == "none" or text.isdigit():
        return None
    try:
        return tuple(inkex.Color(text).to_rgb())[:3]
    except (inkex.colors.ColorError, inkex.colors.ColorIdError, ValueError):
        return None


def _is_within(element: Any, holders: set[Any]) -> bool:
    return element in holders or not holders.isdisjoint(element.iterancestors())


def _shelve_all_but(root: Any, kept: set[Any]) -> None:
    parents = {parent for element in kept for parent in element.iterancestors()}
    others = [
        child
        for parent in root.iter("{*}*")
        if parent in parents and not _is_within(parent, kept) and parent.TAG != "defs"
        for child in parent.iterchildren("{*}*")
        if child not in parents and child not in kept and child.TAG not in SHARED
    ]
    _shelve(root, others)


def _shelve(root: Any, elements: Iterable[Any]) -> None:
    """Moves elements among the definitions, where they are not drawn but clones still find them."""
    shelf = root.defs
    for element in elements:
        # inkex's own ways to move an element differ between its releases, and may change ids.
        etree.ElementBase.append(shelf, element)
