"""Between an Inkscape document's user units and graincut's millimetres with y up."""

from __future__ import annotations

import math
import textwrap
from itertools import cycle
from typing import Any, Iterator, Sequence

import inkex

import graincut
from graincut._hosts import keys, plies, stock_lines, verdict

# Marks the layers that this extension made, so that splitting everything again passes over them.
RESULT = "data-graincut"
MILLIMETRES_PER_PIXEL = 25.4 / 96
# The gap in millimetres above each sheet.
SHEET_GAP = 30.0
# Laser drivers cut only lines as thin as this many millimetres. The style has Inkscape show them a pixel wide.
HAIRLINE = 0.025
HAIRLINE_STYLE = ";-inkscape-stroke:hairline"
# A half circle is the arc that rounding moves most, so arcs of a larger bulge are drawn in halves.
MOST_BULGE = 0.6
# The letters in a line of a note, which is about as long as the parts.
NOTE_COLUMNS = 100
FILLS = ["#4e79a7", "#f28e2b", "#59a14f", "#e15759", "#b07aa1", "#76b7b2", "#edc948"]
KEY_FILL = "#5c4033"


class Page:
    """The document's size in millimetres, and the map from graincut's frame to its user units."""

    def __init__(self, svg: Any) -> None:
        left, top, box_width, box_height = svg.get_viewbox()
        has_box = box_width > 0 and box_height > 0
        width, height = (_pixels(svg.get(name)) for name in ("width", "height"))
        self.width = (width or (box_width if has_box else 100)) * MILLIMETRES_PER_PIXEL
        self.height = (height or (box_height if has_box else 100)) * MILLIMETRES_PER_PIXEL
        self.scale = [MILLIMETRES_PER_PIXEL] * 2
        if has_box:
            self.scale = [self.width / box_width, self.height / box_height]
            fit = svg.get("preserveAspectRatio") or ""
            if "none" not in fit:
                self.scale = [(max if "slice" in fit else min)(self.scale)] * 2
        else:
            left = top = 0
        # The page's corner is taken to be the box's. Where they differ, both ways of the map differ alike.
        self.box = (left, top, self.width / self.scale[0], self.height / self.scale[1])
        self.to_user = inkex.Transform(((1 / self.scale[0], 0, left), (0, -1 / self.scale[1], top + self.box[3])))

    def pin(self, root: Any) -> None:
        """States the size on a copy of the document, so that nothing about it is left to guess."""
        root.set("width", f"{self.width!r}mm")
        root.set("height", f"{self.height!r}mm")
        root.set("viewBox", " ".join(map(repr, self.box)))
        root.set("preserveAspectRatio", "none")


def _pixels(length: str | None) -> float:
    """0 for a length that is missing or relative."""
    return 0.0 if not length or "%" in length else float(inkex.units.convert_unit(length, "px"))


def draw(svg: Any, page: Page, plan: graincut.Plan, in_colour: bool, is_on_stock: bool) -> None:
    """Adds a layer with a group for each piece and key, one with the summary, and any of warnings and of sheets."""
    sheets = plan.sheets if is_on_stock else []
    lowest = min(0.0, *(y for piece in plan.pieces for _, y in piece.finished.outer))
    bottoms = [lowest - (number + 1) * (sheet.width + SHEET_GAP) for number, sheet in enumerate(sheets)]
    extent = max(page.width, page.height, *(sheet.length for sheet in sheets))
    stroke = (extent / 1500 if in_colour else HAIRLINE) / math.sqrt(page.scale[0] * page.scale[1])

    def add(parent: Any, label: str, outlines: Sequence[str], colour: str, fill: str = "none") -> None:
        path = parent.add(inkex.PathElement())
        path.label = label
        # Going around inkex keeps every digit.
        path.attrib["d"] = " ".join(outlines)
        style = f"fill:{fill};fill-opacity:0.85;fill-rule:evenodd;stroke:{colour};stroke-width:{stroke:.4g}"
        path.attrib["style"] = style if in_colour else style + HAIRLINE_STYLE

    summary = _wrapped([f"{verdict(plan)}.", *stock_lines(plan)])
    layer = _layer(svg, "graincut summary (do not cut)", "summary")
    _note(layer, page, plan, summary, "#333333")
    if not in_colour:
        # Hairlines go straight to a laser, which would engrave any text that shows.
        layer.attrib["style"] = "display:none"
    if plan.warnings:
        lines = _wrapped([warning.sentence() for warning in plan.warnings])
        _note(_layer(svg, "graincut warnings (do not cut)", "warnings"), page, plan, lines, "#c00000", len(summary))
    if sheets:
        layer = _layer(svg, "graincut stock (do not cut)", "stock")
        for number, (sheet, bottom) in enumerate(zip(sheets, bottoms), 1):
            corners = [(0, 0), (sheet.length, 0), (sheet.length, sheet.width), (0, sheet.width)]
            ring = [graincut.Vertex(x, y + bottom) for x, y in corners]
            add(layer, f"sheet {number}", [_path(ring, True, page.to_user, page)], "#999999")
    layer = _layer(svg, f"graincut: {verdict(plan)}", "pieces")
    holders = [layer]
    if plies(plan) > 1 and not is_on_stock:
        # In place the plies cover each other, so each can be hidden.
        holders = [layer.add(inkex.Layer.new(f"ply {number + 1}")) for number in range(plies(plan))]
    for holder, piece, fill in _filled(plan, holders):
        to_user = page.to_user
        if is_on_stock and piece.placement:
            x, y = piece.placement.offset
            to_stock = inkex.Transform(translate=(x, y + bottoms[piece.placement.sheet - 1]))
            to_user = to_user @ to_stock @ inkex.Transform(rotate=piece.placement.rotation)
        group = holder.add(inkex.Group.new(piece.id))
        rings = [piece.finished.exact.outer, *piece.finished.exact.holes]
        outlines = [_path(ring, True, to_user, page) for ring in rings]
        add(group, "cut", outlines, *(("#000000", fill) if in_colour else ("#ff0000",)))
        if piece.marks:
            add(group, "marks", [_path(mark.points, mark.closed, to_user, page) for mark in piece.marks], "#0000ff")


def _filled(plan: graincut.Plan, holders: Sequence[Any]) -> Iterator[tuple[Any, graincut.Piece, str]]:
    """Each piece and key with the layer of its ply and its colour."""
    fills = cycle(FILLS)
    for index, (part, holder) in enumerate(zip(plan.parts, cycle(holders))):
        yield from ((holder, piece, next(fills)) for piece in part.pieces)
        yield from ((holder, key, KEY_FILL) for key in keys(plan, index))


def _wrapped(sentences: Sequence[str]) -> list[str]:
    return [line for sentence in sentences for line in textwrap.wrap(sentence, NOTE_COLUMNS)]


def _note(layer: Any, page: Page, plan: graincut.Plan, lines: Sequence[str], colour: str, lines_below: int = 0) -> None:
    """Writes above the parts. A message box would stop each live preview, and a batch for good."""
    xs, ys = zip(*(point for piece in plan.pieces for point in piece.finished.outer))
    height = max(max(xs) - min(xs), max(ys) - min(ys)) / NOTE_COLUMNS * 1.8
    for number, line in enumerate(lines):
        x, y = page.to_user.apply_to_point((min(xs), max(ys) + 1.3 * height * (lines_below + len(lines) - number)))
        text = layer.add(inkex.TextElement(x=str(x), y=str(y)))
        text.text = "".join(letter if letter.isprintable() else " " for letter in line)
        text.attrib["style"] = f"font-family:sans-serif;font-size:{height / page.scale[1]:.4g}px;fill:{colour}"


def _layer(svg: Any, label: str, role: str) -> Any:
    layer = svg.add(inkex.Layer.new(label))
    layer.set(RESULT, role)
    return layer


def _path(vertices: Sequence[graincut.Vertex], is_closed: bool, to_user: Any, page: Page) -> str:
    def point(vertex: graincut.Vertex) -> str:
        x, y = to_user.apply_to_point((vertex.x, vertex.y))
        return f"{x:.12g},{y:.12g}"

    steps = [f"M {point(vertices[0])}"]
    for edge in zip(vertices, [*vertices[1:], *vertices[: int(is_closed)]]):
        for start, end in _halved(*edge):
            if start.bulge:
                chord = math.hypot(end.x - start.x, end.y - start.y)
                radius = chord * (1 + start.bulge**2) / (4 * abs(start.bulge))
                radii = ",".join(f"{radius / scale:.12g}" for scale in page.scale)
                steps.append(f"A {radii} 0 0 {int(start.bulge < 0)} {point(end)}")
            elif end is not vertices[0]:
                steps.append(f"L {point(end)}")
    return " ".join(steps + ["Z"] * is_closed)


def _halved(start: graincut.Vertex, end: graincut.Vertex) -> Iterator[tuple[graincut.Vertex, graincut.Vertex]]:
    if abs(start.bulge) <= MOST_BULGE:
        yield start, end
        return
    bulge, rise = math.tan(math.atan(start.bulge) / 2), start.bulge / 2
    x, y = (start.x + end.x) / 2 + (end.y - start.y) * rise, (start.y + end.y) / 2 - (end.x - start.x) * rise
    middle = graincut.Vertex(x, y, bulge)
    yield from _halved(start._replace(bulge=bulge), middle)
    yield from _halved(middle, end)
