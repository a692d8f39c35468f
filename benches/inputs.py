#!/usr/bin/env python3
"""Write a large generated drawing: DXF for `lines`, else JSON. The same arguments give the same file."""

import argparse
import json
import math
import random
from collections.abc import Callable
from pathlib import Path

Ring = list[tuple[float, ...]]
Parts = list[dict[str, object]]


def polar(radius: float, angle: float, x: float = 0, y: float = 0) -> tuple[float, float]:
    return round(x + radius * math.cos(angle), 6), round(y + radius * math.sin(angle), 6)


def convex(vertices: int) -> Parts:
    """An ellipse of 10 by 6 m, not rounded, so that every corner stays convex."""
    angles = (math.tau * index / vertices for index in range(vertices))
    return [{"outer": [(5000 * math.cos(angle), 3000 * math.sin(angle)) for angle in angles]}]


def coastline(vertices: int) -> Parts:
    """An island of about 10 m, rough at every scale down to its vertices."""
    chance = random.Random(1)
    waves = [(round(3 * 1.9**octave), 600 / 1.75**octave, chance.uniform(0, math.tau)) for octave in range(19)]
    waves = [wave for wave in waves if wave[0] < vertices / 2]

    def shore(angle: float) -> tuple[float, float]:
        return polar(5000 + sum(height * math.sin(count * angle + phase) for count, height, phase in waves), angle)

    return [{"outer": [shore(math.tau * index / vertices) for index in range(vertices)]}]


def comb(vertices: int) -> Parts:
    """A tooth 0.2 mm wide for every four vertices, 200 to 400 mm long, on a back of 1400 mm."""
    chance, teeth = random.Random(2), vertices // 4
    outer: Ring = []
    for tooth in range(teeth):
        left, right, tip = round(0.4 * tooth, 1), round(0.4 * tooth + 0.2, 1), round(chance.uniform(1600, 1800), 3)
        outer += [(left, 1400 if tooth else 0), (left, tip), (right, tip), (right, 1400 if tooth < teeth - 1 else 0)]
    return [{"outer": outer}]


def spiral(vertices: int) -> Parts:
    """A band 100 mm wide that winds 25 times."""
    angles = [25 * math.tau * index / (vertices // 2) for index in range(vertices // 2)]
    outside = [polar(300 + 200 * angle / math.tau, angle) for angle in angles]
    inside = [polar(200 + 200 * angle / math.tau, angle) for angle in reversed(angles)]
    return [{"outer": [*outside, *inside]}]


def star(vertices: int) -> Parts:
    """Spikes of random length, 3 to 5 m from the middle: no order in the file says anything about the sweep's."""
    chance = random.Random(7)
    return [{"outer": [polar(chance.uniform(3000, 5000), math.tau * index / vertices) for index in range(vertices)]}]


def plate(holes: int) -> Parts:
    """A plate of 3 by 2 m with round holes of uneven size on a jittered grid."""
    chance, columns = random.Random(3), math.ceil(math.sqrt(1.5 * holes))
    pitch = min(2900 / columns, 1900 / math.ceil(holes / columns))
    rings: list[Ring] = []
    for row, column in (divmod(index, columns) for index in range(holes)):
        x, y = (50 + pitch * (place + chance.uniform(0.35, 0.65)) for place in (column, row))
        radius = pitch * chance.uniform(0.1, 0.25)
        rings.append([(x + radius, y, 1), (x - radius, y, 1)])
    return [{"outer": [(0, 0), (3000, 0), (3000, 2000), (0, 2000)], "holes": rings}]


def blob(chance: random.Random, radius: float, vertices: int, x: float = 0, y: float = 0) -> Ring:
    phases = [chance.uniform(0, math.tau) for _ in range(3)]

    def corner(angle: float) -> tuple[float, float]:
        swell = sum(0.1 * math.sin(lobes * angle + phase) for lobes, phase in zip((2, 3, 5), phases, strict=True))
        return polar(radius * (1 + swell), angle, x, y)

    return [corner(math.tau * index / vertices) for index in range(vertices)]


def floor(pieces: int) -> Parts:
    """A lobed floor with three columns, which takes about this many sheets of 600 by 900 mm."""
    chance, radius = random.Random(4), math.sqrt(0.88 * pieces * 600 * 900 / math.pi)
    columns = [blob(chance, 0.04 * radius, 12, *polar(0.4 * radius, angle)) for angle in (0.3, 2.5, 4.4)]
    return [{"outer": blob(chance, radius, 120), "holes": columns}]


def room(planks: int) -> Parts:
    """An L-shaped room with a slanted wall, a doorway and a pillar, for about so many planks of 190 by 1200 mm."""
    side = math.sqrt(planks * 190 * 1200 / 0.85)
    door = [(0.2 * side + x, side + y) for x, y in ((850, 0), (850, 110), (0, 110), (0, 0))]
    corners = [(0, 0), (1, 0), (0.95, 0.6), (0.6, 0.6), (0.6, 1)]
    pillar = [(0.3 * side + x, 0.3 * side + y) for x, y in ((0, 0), (400, 0), (400, 400), (0, 400))]
    return [{"outer": [*((side * x, side * y) for x, y in corners), *door, (0, side)], "holes": [pillar]}]


def parts(count: int) -> Parts:
    """Lobed parts of 300 to 1400 mm, each with a hole."""
    chance = random.Random(5)
    places = ((2000 * (index % 100), 2000 * (index // 100)) for index in range(count))
    return [
        {"outer": blob(chance, chance.uniform(150, 700), 60, *place), "holes": [blob(chance, 30, 8, *place)]}
        for place in places
    ]


def loose_lines(count: int) -> str:
    """A DXF of shuffled LINE entities, half of them reversed, that close into parts of 500 sides."""
    chance, entities = random.Random(6), []
    for index in range(max(1, count // 500)):
        ring = blob(chance, 600, 500, 2000 * (index % 100), 2000 * (index // 100))
        for ends in zip(ring, ring[1:] + ring[:1], strict=True):
            (x0, y0), (x1, y1) = chance.sample(ends, 2)
            entities.append(f"0\nLINE\n8\n0\n10\n{x0}\n20\n{y0}\n30\n0.0\n11\n{x1}\n21\n{y1}\n31\n0.0\n")
    chance.shuffle(entities)
    header = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n"
    return f"{header}0\nSECTION\n2\nENTITIES\n{''.join(entities)}0\nENDSEC\n0\nEOF\n"


SHAPES: dict[str, Callable[[int], Parts]] = {
    shape.__name__: shape for shape in (convex, coastline, comb, spiral, star, plate, floor, room, parts)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=[*SHAPES, "lines"])
    parser.add_argument("size", type=int, help="vertices, holes, pieces, parts or lines")
    parser.add_argument("output", type=Path)
    args = parser.parse_args()
    if args.kind == "lines":
        args.output.write_text(loose_lines(args.size))
    else:
        args.output.write_text(json.dumps({"parts": [{"holes": [], **part} for part in SHAPES[args.kind](args.size)]}))


if __name__ == "__main__":
    main()
