"""A template, rasterised and joined by its marks alone, gives the outline within half a millimetre.

Usage: python tests/external/template.py BINARY

It needs pdftoppm and pdftotext. Of a page's words only its row and column are read, to learn which pages meet.
"""

import json
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely
from cut_job import BRACKET, ROOT, graincut
from ezdxf import path as dxf_path
from ezdxf.filemanagement import readfile
from numpy.typing import NDArray
from PIL import Image
from shapely.geometry import Polygon

SKIRT = ROOT / "samples/skirt.dxf"
DOTS_PER_INCH = 200
PIXEL = 25.4 / DOTS_PER_INCH
TOLERANCE = 0.5

Points = NDArray[np.float64]
Place = tuple[int, int]


@dataclass
class Page:
    """In millimetres, with y up."""

    ink: Points
    # The centres of the marks on each side, by the step in rows and columns that leads across that side.
    marks: dict[Place, Points]


def points_of(mask: NDArray[np.bool_]) -> Points:
    rows, columns = np.nonzero(mask)
    return np.column_stack([columns + 0.5, mask.shape[0] - rows - 0.5]) * PIXEL


def scan(file: Path) -> Page:
    red, green, blue = np.asarray(Image.open(file), dtype=np.int16).transpose(2, 0, 1)
    height, width = np.array(red.shape) * PIXEL
    rest = points_of(blue - red > 100)
    marks: dict[Place, list[Points]] = {}
    while len(rest):
        is_near = np.hypot(*(rest - rest[0]).T) < 10
        x, y = center = (rest[is_near].min(axis=0) + rest[is_near].max(axis=0)) / 2
        _, side = min([(x, (0, -1)), (width - x, (0, 1)), (y, (1, 0)), (height - y, (-1, 0))])
        marks.setdefault(side, []).append(center)
        rest = rest[~is_near]
    in_order = {side: np.array(sorted(found, key=sum)) for side, found in marks.items()}
    return Page(points_of((red < 20) & (green < 20) & (blue < 20)), in_order)


def printed(pdf: Path) -> tuple[Page, dict[Place, Page]]:
    """The cover, and the other pages by row and column."""
    subprocess.run(["pdftoppm", "-r", str(DOTS_PER_INCH), pdf, pdf.with_suffix("")], check=True)
    cover, *pages = [scan(file) for file in sorted(pdf.parent.glob(f"{pdf.stem}-*.ppm"))]
    text = subprocess.run(["pdftotext", pdf, "-"], check=True, capture_output=True, text=True).stdout
    places = [(int(row), int(column)) for row, column in re.findall(r"row (\d+), column (\d+)", text)]
    return cover, dict(zip(places, pages, strict=True))


def joined(pages: dict[Place, Page]) -> Points:
    """All ink, with each page moved so that its marks lie on those of a page before it."""
    offsets = {min(pages): np.zeros(2)}
    waiting = [min(pages)]
    for row, column in waiting:
        for (down, right), marks in pages[row, column].marks.items():
            other = (row + down, column + right)
            moves = marks + offsets[row, column] - pages[other].marks[-down, -right]
            if other not in offsets:
                offsets[other] = moves.mean(axis=0)
                waiting.append(other)
            assert len(moves) == 2 and np.abs(moves - offsets[other]).max() < TOLERANCE, (
                f"the marks of {other} disagree"
            )
    assert len(offsets) == len(pages), "a page joins no other"
    return np.vstack([page.ink + offsets[place] for place, page in pages.items()])


def turned(points: Points, angle: float) -> Points:
    return points @ np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])


def error(ink: Points, piece: Polygon) -> float:
    """The Hausdorff distance from the piece's edges, once the ink is turned and moved onto them; it is never scaled."""
    edges = piece.boundary
    center = np.array(piece.convex_hull.centroid.coords[0])
    ink = ink - shapely.multipoints(ink).convex_hull.centroid.coords[0]
    sample = ink[:: len(ink) // 200]

    def misfit(angle: float) -> float:
        return float(shapely.distance(shapely.points(turned(sample, angle) + center), edges).mean())

    angle = 0.0
    for step, count in [(5, 36), (0.5, 10), (0.05, 10), (0.005, 10)]:
        angle = min(angle + np.radians(step) * np.arange(-count, count + 1), key=misfit)
    dots = shapely.points(turned(ink, angle) + center)
    stations = shapely.points(shapely.get_coordinates(shapely.segmentize(edges, 1)))
    _, gaps = shapely.STRtree(dots).query_nearest(stations, return_distance=True)
    return float(max(shapely.distance(dots[::5], edges).max(), gaps.max()))


def check(pdf: Path, piece: Polygon) -> Points:
    assert re.search(rb"/PrintScaling\s*/None", pdf.read_bytes())
    cover, pages = printed(pdf)
    square = np.ptp(cover.ink, axis=0)
    assert np.abs(square - 100).max() < 0.3, f"the test square is {square} mm"
    ink = joined(pages)
    off = error(ink, piece)
    assert off < TOLERANCE, f"{pdf.name} is off by {off:.2f} mm"
    print(f"{pdf.name}: {len(pages)} pages, joined by their marks, are within {off:.2f} mm")
    return ink


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        flags = ["--width=2000", "--effort=fast"]
        graincut(folder, "split", SKIRT, *flags, "--template=skirt.pdf")
        (outline,) = readfile(SKIRT).modelspace()
        skirt = Polygon([(point.x, point.y) for point in dxf_path.make_path(outline).flattening(0.02)])
        ink = check(folder / "skirt.pdf", skirt)
        assert error(ink * 0.998, skirt) > TOLERANCE, "a print at 99.8% must be noticed"

        # Unlike the skirt, the bracket has holes and is not its own mirror image.
        graincut(folder, "split", BRACKET, *flags, "--template=bracket.pdf", "--paper=letter", "-o", "plan.json")
        (piece,) = json.loads((folder / "plan.json").read_text())["parts"][0]["pieces"]
        check(folder / "bracket.pdf", Polygon(piece["outer"], piece["holes"]))


if __name__ == "__main__":
    main()
