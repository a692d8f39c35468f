"""Tiles, read back from their files and laid together by their marks alone, give the drawing; so do fed positions.

Usage: python tests/external/tiles.py BINARY
"""

import cmath
import functools
import itertools
import json
import re
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import ezdxf
import ezdxf.path
import numpy as np
import shapely
from cut_job import ROOT, graincut
from shapely import affinity
from shapely.geometry import LineString, MultiLineString, Polygon
from shapely.geometry.base import BaseGeometry

LETTERS = ROOT / "samples/fascia.dxf"
SIGN = ROOT / "tests/fixtures/trades/laser-sign.dxf"
TOLERANCE = 0.05
FLATTENING = 0.004

Ring = list[complex]


class Tile(NamedTuple):
    """The closed cuts of one file, and the middles of its marks."""

    rings: list[Ring]
    marks: list[complex]


def polygon(ring: Ring) -> Polygon:
    return Polygon([(point.real, point.imag) for point in ring])


def middle(ring: Ring) -> complex:
    centroid = polygon(ring).centroid
    return complex(centroid.x, centroid.y)


def filled(rings: list[Ring]) -> BaseGeometry:
    return functools.reduce(shapely.symmetric_difference, (shapely.make_valid(polygon(ring)) for ring in rings))


def dxf_paths(path: Path) -> Iterator[tuple[str, Ring]]:
    document = ezdxf.readfile(path)
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    unit = 25.4 if document.header["$INSUNITS"] == 1 else 1.0
    for entity in document.modelspace():
        points = ezdxf.path.make_path(entity).flattening(FLATTENING / unit)
        yield entity.dxf.layer, [complex(point.x, point.y) * unit for point in points]


def sorted_out(paths: list[tuple[str, Ring]]) -> Tile:
    rings = [ring for layer, ring in paths if layer.startswith("CUT_")]
    assert all(abs(ring[0] - ring[-1]) < 1e-6 for ring in rings), "a cut is open"
    return Tile(rings, [middle(ring) for layer, ring in paths if layer == "REGISTER"])


def read_dxf(path: Path) -> Tile:
    return sorted_out(list(dxf_paths(path)))


def arc(start: complex, end: complex, center: complex, is_clockwise: bool) -> Ring:
    """The points after `start`."""
    sweep = cmath.phase((end - center) / (start - center)) % (2 * np.pi) - 2 * np.pi * is_clockwise
    count = 1 + int(abs(sweep) * (abs(start - center) / FLATTENING / 8) ** 0.5)
    return [center + (start - center) * cmath.rect(1, sweep * step / count) for step in range(1, count)] + [end]


def svg_ring(data: str) -> Ring:
    ring: Ring = []
    for command, text in re.findall(r"([MLAZ])([^MLAZ]*)", data):
        numbers = [float(word) for word in text.split()]
        end = complex(numbers[-2], -numbers[-1]) if numbers else ring[0]
        if command == "A":
            half, is_clockwise = (end - ring[-1]) / 2, numbers[4] == 1
            aside = max(numbers[0] ** 2 - abs(half) ** 2, 0) ** 0.5 * half / abs(half) * (-1j if is_clockwise else 1j)
            ring += arc(ring[-1], end, ring[-1] + half + aside, is_clockwise)
        else:
            ring.append(end)
    return ring


def read_svg(path: Path) -> Tile:
    groups = ElementTree.parse(path).getroot()
    return sorted_out([(group.attrib["id"], svg_ring(shape.attrib["d"])) for group in groups for shape in group])


def read_hpgl(path: Path) -> Tile:
    """A knife knows no layers, so a mark is told by its shape: a small square on its corner."""
    strokes: list[Ring] = []
    for pen, x, y in re.findall(r"P([UD])(-?\d+),(-?\d+);", path.read_text()):
        strokes += [[]] * (pen == "U")
        strokes[-1].append(complex(int(x), int(y)) / 40)

    def layer(ring: Ring) -> str:
        is_diamond = len(ring) == 5 and abs(2 * polygon(ring).area / polygon(ring).envelope.area - 1) < 0.02
        return "REGISTER" if is_diamond and polygon(ring).area < 33 else "CUT_"

    return sorted_out([(layer(ring), ring) for ring in strokes if len(ring) > 1])


def lines_of(marks: list[complex]) -> list[list[complex]]:
    """A strip's marks along its lower edge and along its upper one, each from left to right."""
    heights = sorted({round(mark.imag) for mark in marks})
    return [sorted((it for it in marks if round(it.imag) == y), key=lambda mark: mark.real) for y in heights]


def laid_together(tiles: list[Tile]) -> list[BaseGeometry]:
    """Strips from the top down, each turned and moved so that its upper marks lie on the lower ones of the last."""
    laid, targets = [filled(tiles[0].rings)], lines_of(tiles[0].marks)[0]
    for tile in tiles[1:]:
        lower, upper = lines_of(tile.marks)[0], lines_of(tile.marks)[-1]
        assert len(upper) == len(targets) >= 2
        turn = cmath.rect(1, cmath.phase((targets[-1] - targets[0]) / (upper[-1] - upper[0])))
        shift = complex(np.mean(targets) - turn * np.mean(upper))
        assert all(abs(turn * own + shift - target) < TOLERANCE for own, target in zip(upper, targets))
        laid.append(filled([[turn * point + shift for point in ring] for ring in tile.rings]))
        targets = [turn * mark + shift for mark in lower]
    return laid


def distance(first: BaseGeometry, second: BaseGeometry) -> float:
    """The furthest that a line of one is from the lines of the other."""

    def one_way(own: BaseGeometry, other: BaseGeometry) -> float:
        lines = [shapely.get_coordinates(line) for line in shapely.get_parts(other)]
        sides = shapely.linestrings(np.concatenate([np.stack([it[:-1], it[1:]], axis=1) for it in lines]))
        points = shapely.points(shapely.get_coordinates(shapely.segmentize(own, 3)))
        return float(shapely.STRtree(sides).query_nearest(points, return_distance=True)[1].max())

    return max(one_way(first, second), one_way(second, first))


def on_top_of(shape: BaseGeometry, drawing: BaseGeometry) -> BaseGeometry:
    """The installer chooses where the whole goes, and nothing else."""
    return affinity.translate(shape, drawing.centroid.x - shape.centroid.x, drawing.centroid.y - shape.centroid.y)


def check_letters(folder: Path, name: str, flags: str, readers: dict[str, Callable[[Path], Tile]]) -> None:
    drawing = filled([ring for _, ring in dxf_paths(LETTERS)])
    outputs = [f"--output={name}.{ending}" for ending in readers]
    graincut(folder, "split", LETTERS, "--tile", "--allowance", "5", *flags.split(), *outputs)
    for ending, read in readers.items():
        tiles = [read(path) for path in sorted(folder.glob(f"{name}-*.{ending}"))]
        laid = laid_together(tiles)
        whole = shapely.union_all(laid)
        assert len(shapely.get_parts(whole)) == len(shapely.get_parts(drawing)) == 29
        for tile in tiles:
            shapes = filled(tile.rings)
            assert all(shapes.distance(shapely.Point(it.real, it.imag)) > 4 for it in tile.marks), (
                "a mark spoils a letter"
            )
        overlaps = [upper.intersection(lower) for upper, lower in itertools.pairwise(laid) if upper.intersects(lower)]
        assert overlaps and all(abs(it.bounds[3] - it.bounds[1] - 10) < TOLERANCE for it in overlaps)
        error = distance(on_top_of(whole, drawing).boundary, drawing.boundary)
        assert error < TOLERANCE, f"{name}.{ending} is {error:.3f} mm off"
        print(f"{flags}: {len(tiles)} tiles in {ending} give the drawing within {error:.3f} mm")


class Cut(NamedTuple):
    points: Ring
    depth: float
    power: float


def cuts_in(program: str, shift: float) -> Iterator[Cut]:
    """Each feed move, on the workpiece. Nothing may travel with the beam on or the cutter down."""
    at, height, power = 0j, 0.0, 0.0
    for line in program.splitlines():
        words = {letter: float(number) for letter, number in re.findall(r"([A-Z])(-?[\d.]+)", line.split("(")[0])}
        power = {4: words.get("S", 0), 5: 0}.get(int(words.get("M", 0)), power)
        to, height = complex(words.get("X", at.real), words.get("Y", at.imag)), words.get("Z", height)
        if words.get("G") == 0:
            assert to == at or (height >= 0 and power == 0), line
        elif words.get("G") in (1, 2, 3):
            center = at + complex(words.get("I", 0), words.get("J", 0))
            points = [at, to] if words["G"] == 1 else [at, *arc(at, to, center, words["G"] == 2)]
            yield Cut([point + shift for point in points], -height, power)
        at = to


def fed(folder: Path, name: str, flags: str) -> list[list[Cut]]:
    """Each position's cuts, moved only by the feeds that the programs tell."""
    graincut(folder, "split", SIGN, "--feed-through", *flags.split(), "-o", f"{name}.nc", "-o", f"{name}.json")
    positions, shift = [], 0.0
    for path in sorted(folder.glob(f"{name}-*.nc")):
        program = path.read_text()
        shift += sum(map(float, re.findall(r"feed the workpiece ([\d.]+) mm", program)))
        positions.append(list(cuts_in(program, shift)))
        assert max(point.real for cut in positions[-1] for point in cut.points) - shift <= 400
    assert len(positions) == len(json.loads((folder / f"{name}.json").read_text())["parts"][0]["pieces"]) == 3
    return positions


def lines(cuts: Iterator[Cut]) -> MultiLineString:
    return MultiLineString(
        [[(it.real, it.imag) for it in cut.points] for cut in cuts if cut.points[0] != cut.points[-1]]
    )


def cornered(shape: BaseGeometry, wanted: BaseGeometry) -> BaseGeometry:
    return affinity.translate(shape, wanted.bounds[0] - shape.bounds[0], wanted.bounds[1] - shape.bounds[1])


def check_fed(folder: Path) -> None:
    drawn = list(dxf_paths(SIGN))
    sign = filled([ring for layer, ring in drawn if layer == "CUT"])
    engraved = [LineString([(it.real, it.imag) for it in ring]) for layer, ring in drawn if layer == "ENGRAVE"]
    bed = "--width 520 --length 400 --margin 8"

    laser = "--machine grbl-laser --feed 600 --power 80 --mark-power 10 --kerf 0.2 --allowance 4"
    positions = fed(folder, "laser", f"{bed} --engrave-layer ENGRAVE {laser}")
    wanted = sign.buffer(0.1).boundary
    burnt = lines(cut for cuts in positions for cut in cuts if cut.power == 800)
    assert distance(cornered(burnt, wanted), wanted) < TOLERANCE
    inside = shapely.box(*burnt.bounds)
    marks = [lines(cut for cut in cuts if cut.power == 100) for cuts in positions]
    assert abs(sum(it.intersection(inside).length for it in marks) / sum(it.length for it in engraved) - 1) < 1e-3
    crosses = [it.difference(inside) for it in marks]
    for before, after in itertools.pairwise(crosses):
        assert abs(before.intersection(after.buffer(0.01)).length - 32) < 0.1, "both have two whole crosses"

    router = "--machine grbl-router --tool-diameter 6 --depth 9 --pass-depth 3 --feed 2000 --spindle 18000 --tabs 0"
    positions = fed(folder, "router", f"{bed} --layer CUT --dowel 6 {router}")
    wanted = sign.buffer(3, quad_segs=64).boundary
    for depth in (3, 6, 9):
        milled = lines(cut for cuts in positions for cut in cuts if cut.depth == depth)
        assert distance(cornered(milled, wanted), wanted) < TOLERANCE
    inside = shapely.box(*milled.bounds).buffer(3)
    plunges = [
        {cut.points[0] for cut in cuts if cut.depth == 9 and cut.points[0] == cut.points[-1]} for cuts in positions
    ]
    dowels = [sorted(it.imag for it in own if not inside.contains(shapely.Point(it.real, it.imag))) for own in plunges]
    assert len(dowels[0]) == 2 and dowels == [dowels[0], dowels[0], []], "a hole is drilled once, for the same pins"
    print("a fed laser and a fed router cut the outline, and nothing along a seam")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        check_letters(folder, "sign", "--width 24in", {"dxf": read_dxf, "svg": read_svg, "plt": read_hpgl})
        check_letters(folder, "equal", "--width 400 --equal-tiles --weed-border 4 --dxf-units in", {"dxf": read_dxf})
        check_fed(folder)


if __name__ == "__main__":
    main()
