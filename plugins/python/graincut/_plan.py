"""A plan as typed values. The names are those of its JSON."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Mapping, NamedTuple, Sequence, Tuple

from ._errors import BinaryError, Notice, warnings_in
from ._rack import StockLine

Point = Tuple[float, float]

_VERSION = 1


class Vertex(NamedTuple):
    """A point, and the tangent of a quarter of the sweep of the arc that leaves it: 0 for a line, as in DXF."""

    x: float
    y: float
    bulge: float = 0.0


class Cut(NamedTuple):
    """A straight cut with a different piece on each side."""

    start: Point
    end: Point


@dataclass(frozen=True)
class Rings:
    """An outline, counter-clockwise, and its holes, clockwise, with their arcs."""

    outer: list[Vertex]
    holes: list[list[Vertex]]


@dataclass(frozen=True)
class Shape:
    """An outline and its holes as flattened points, and as `exact` with their arcs. No ring repeats its first point."""

    outer: list[Point] = field(repr=False)
    holes: list[list[Point]] = field(repr=False)
    exact: Rings = field(repr=False)


@dataclass(frozen=True)
class Figure(Shape):
    """A tile's share of one shape. It has a `colour`, as `#rrggbb`, in a picture of several."""

    colour: str | None


@dataclass(frozen=True)
class Mark:
    """A path to engrave or draw."""

    points: list[Vertex]
    closed: bool


@dataclass(frozen=True)
class Placement:
    """Where a piece lies on sheet number `sheet`, from 1: turn it by `rotation` about the origin, then add `offset`."""

    sheet: int
    rotation: float
    offset: Point


@dataclass(frozen=True)
class Sheet:
    """A sheet, or the used stretch of a roll: `length` along x and `width` along y. On a rack, `stock` is its kind."""

    length: float
    width: float
    stock: str | None = None


@dataclass(frozen=True)
class Stock:
    """What a layout takes. No plan takes less than `lower_bound`, in sheets or in millimetres of roll.

    On a rack the bound is on the `price`, or without prices on the square millimetres of stock.
    """

    sheets: int
    roll_length: float | None
    yield_share: float
    lower_bound: float
    optimal: bool
    price: float | None = None


@dataclass(frozen=True)
class Piece(Shape):
    """A piece where it lies in the drawing. `finished` is the same with joints, allowance and kerf."""

    id: str
    grain: float
    finished: Shape = field(repr=False)
    marks: list[Mark] = field(repr=False)
    placement: Placement | None

    @property
    def content(self) -> list[Figure]:
        """A tile's share of the picture, before any overlap; empty for any other piece."""
        return []


@dataclass(frozen=True)
class Tile(Piece):
    """A piece of a tiled picture. Its outline is not cut, and `finished` is the room that it takes."""

    figures: list[Figure] = field(repr=False)

    @property
    def content(self) -> list[Figure]:
        """Its share of the picture, before any overlap."""
        return self.figures


@dataclass(frozen=True)
class Key(Piece):
    """A loose key of part number `part`, from 1. It lies in its sockets, between the two pieces that it `joins`."""

    part: int
    joins: list[str]


@dataclass(frozen=True)
class Part:
    """The pieces of one outline. No plan has fewer than `lower_bound`.

    For each copy of a part that has a quantity, `copy_of` is that part's number in the drawing, from 1. Where joints,
    an allowance or the guillotine rule may keep the count above its bound, `relaxed` is the count without them.
    """

    pieces: list[Piece]
    cuts: list[Cut]
    lower_bound: int
    optimal: bool
    copy_of: int | None = None
    mirrored: bool = False
    relaxed: int | None = None


@dataclass(frozen=True)
class Plan:
    """How each part is split. `data` is the whole JSON, which `export` and `graincut verify` read."""

    parts: list[Part]
    sheets: list[Sheet]
    warnings: list[Notice]
    summary: str
    data: Mapping[str, Any] = field(repr=False)

    @property
    def pieces(self) -> list[Piece]:
        """The pieces of all parts."""
        return [piece for part in self.parts for piece in part.pieces]

    @property
    def cuts(self) -> list[Cut]:
        """The cuts of all parts."""
        return [cut for part in self.parts for cut in part.cuts]

    @property
    def loose_keys(self) -> list[Key]:
        """The loose keys of a key joint, which are cut too."""
        return [_key(entry) for entry in self.data.get("keys", [])]

    @property
    def stock(self) -> Stock | None:
        """What the plan's layout takes, if it keeps one."""
        layout = self.data.get("layout")
        if not layout:
            return None
        roll_length = None if "length" in self.data["rules"] else layout["used_length"]
        if "stock" in layout:
            roll_length = self.stock_list[0].roll_length if layout["sheets"] == 1 else None
        bound = layout["lower_bound"]
        return Stock(layout["sheets"], roll_length, layout["yield"], bound, layout["optimal"], layout.get("price"))

    @property
    def stock_list(self) -> list[StockLine]:
        """What to fetch and to buy, where the stock is a rack."""
        lines = self.data.get("layout", {}).get("stock", [])
        return [StockLine(it["name"], it["sheets"], it.get("roll_length"), it.get("price"), it["buy"]) for it in lines]

    @property
    def lower_bound(self) -> int:
        """No plan has fewer pieces in all."""
        return sum(part.lower_bound for part in self.parts)

    @property
    def optimal(self) -> bool:
        """Whether every part's count is proven to be the least."""
        return all(part.optimal for part in self.parts)

    @property
    def verdict(self) -> str:
        """Such as "5 pieces, optimal" or "8 pieces, at least 7"."""
        count = len(self.pieces)
        proof = "optimal" if self.optimal else f"at least {self.lower_bound}"
        return f"{count} piece{'' if count == 1 else 's'}, {proof}"


def read(data: Mapping[str, Any], messages: Sequence[Mapping[str, Any]]) -> Plan:
    """The plan from the program's answer and its messages."""
    if data.get("format") != "graincut-plan" or data.get("version") != _VERSION:
        message = f"the program's answer is not a plan of version {_VERSION}"
        mend = "install the program and this package from one release"
        raise BinaryError("unknown-plan", message, mend, warnings_in(messages))
    return Plan(
        parts=[_part(part) for part in data["parts"]],
        sheets=[Sheet(sheet["length"], sheet["width"], sheet.get("stock")) for sheet in data.get("sheets", [])],
        warnings=warnings_in(messages),
        summary="\n".join(said["message"] for said in messages if said.get("code") == "summary"),
        data=data,
    )


def _part(entry: Mapping[str, Any]) -> Part:
    cuts = [Cut(_point(cut["from"]), _point(cut["to"])) for cut in entry["cuts"]]
    pieces = [_piece(piece) for piece in entry["pieces"]]
    copy = entry["outline"].get("copy", {})
    mirrored = copy.get("mirrored", False)
    return Part(pieces, cuts, entry["lower_bound"], entry["optimal"], copy.get("of"), mirrored, entry.get("relaxed"))


def _piece(entry: Mapping[str, Any]) -> Piece:
    shape = _shape(entry)
    finished = entry.get("finished", {})
    piece = Piece(
        shape.outer,
        shape.holes,
        shape.exact,
        id=entry["id"],
        grain=entry["grain"],
        finished=_shape(finished) if finished else shape,
        marks=[Mark(_vertices(mark["points"]), mark.get("closed", False)) for mark in finished.get("marks", [])],
        placement=_placement(entry),
    )
    if "content" not in entry:
        return piece
    figures = [Figure(**vars(_shape(figure)), colour=figure.get("colour")) for figure in entry["content"]]
    return Tile(**vars(piece), figures=figures)


def _key(entry: Mapping[str, Any]) -> Key:
    # A key has no shape but its finished one.
    piece = _piece({**entry["finished"], **entry})
    return Key(**vars(piece), part=entry["part"], joins=entry["joins"])


def _placement(entry: Mapping[str, Any]) -> Placement | None:
    placed = entry.get("placement")
    return Placement(placed["sheet"], placed["rotation"], _point(placed["offset"])) if placed else None


def _shape(entry: Mapping[str, Any]) -> Shape:
    exact = entry.get("exact", entry)
    return Shape(
        [_point(point) for point in entry["outer"]],
        [[_point(point) for point in hole] for hole in entry.get("holes", [])],
        Rings(_vertices(exact["outer"]), [_vertices(hole) for hole in exact.get("holes", [])]),
    )


def _point(entry: Sequence[float]) -> Point:
    return entry[0], entry[1]


def _vertices(entries: Sequence[Sequence[float]]) -> list[Vertex]:
    return [Vertex(*entry) for entry in entries]
