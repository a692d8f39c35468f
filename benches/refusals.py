#!/usr/bin/env python3
"""Time and memory to refuse generated files that are past a limit. The exit status is 1 unless each is named."""

import argparse
import gzip
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import measure

# Refusals that take more than this are marked.
MOST_SECONDS = 2
MOST_MEGABYTES = 1000

CIRCLE = "0\nCIRCLE\n40\n1\n"


def dxf(entities: str, block: str = "") -> str:
    blocks = f"0\nSECTION\n2\nBLOCKS\n0\nBLOCK\n2\nb\n{block}0\nENDBLK\n0\nENDSEC\n"
    return f"{blocks}0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n"


def array(block: str, rows: int) -> str:
    return dxf(f"0\nINSERT\n2\nb\n70\n{rows}\n71\n{rows}\n44\n5000\n45\n5000\n", block)


def scattered(entity: str, count: int) -> str:
    """Copies of `entity`, with a random coordinate within a metre for each pair of braces."""
    chance = random.Random(1)
    return "".join(entity.format(*(round(chance.uniform(0, 1000), 3) for _ in range(4))) for _ in range(count))


def svg(body: str) -> str:
    return f"<svg xmlns='http://www.w3.org/2000/svg' width='1mm' height='1mm' viewBox='0 0 1 1'>{body}</svg>"


def clones() -> str:
    levels = (f"<g id='c{level + 1}'>" + 10 * f"<use href='#c{level}'/>" + "</g>" for level in range(11))
    return svg("<circle id='c0' r='5'/>" + "".join(levels))


def laughs() -> str:
    levels = (f"<!ENTITY a{level + 1} '{10 * f'&a{level};'}'>" for level in range(9))
    return f"<!DOCTYPE svg [<!ENTITY a0 'ha'>{''.join(levels)}]>{svg('&a9;')}"


def styles() -> str:
    rules = "".join(f".a{index} g{{fill:red}}" for index in range(20_000))
    return svg(f"<style>{rules}</style>" + 20_000 * "<g><rect width='1' height='1'/></g>")


FILES: dict[str, Callable[[], str | bytes]] = {
    "large-file": lambda: bytes(300_000_000),
    "packed": lambda: 100 * gzip.compress(10_000_000 * b" "),
    "block-in-itself": lambda: array("0\nINSERT\n2\nb\n", 1),
    "array": lambda: array(CIRCLE, 30_000),
    "array-of-ellipses": lambda: array("0\nELLIPSE\n10\n0\n20\n0\n11\n2000\n21\n0\n40\n0.3\n", 600),
    "entities": lambda: dxf(4_100_000 * CIRCLE),
    "polyline": lambda: dxf("0\nLWPOLYLINE\n" + 4_100_000 * "10\n1\n20\n2\n10\n2\n20\n1\n"),
    "far": lambda: dxf("0\nCIRCLE\n40\n1e12\n"),
    "crossing-lines": lambda: dxf(scattered("0\nLINE\n10\n{}\n20\n{}\n11\n{}\n21\n{}\n", 100_000)),
    "crossing-circles": lambda: dxf(scattered("0\nCIRCLE\n10\n{}\n20\n{}\n40\n300\n", 100_000)),
    "scribble": lambda: dxf("0\nLWPOLYLINE\n70\n1\n" + scattered("10\n{}\n20\n{}\n", 200_000)),
    "tags": lambda: svg(4_100_000 * "<g/>"),
    "groups": lambda: svg(100_000 * "<g>"),
    "outlines": lambda: svg(600_000 * "<rect width='1' height='1'/>"),
    "path": lambda: svg("<path d='M0 0" + 4_100_000 * "l1 1 1-1" + "z'/>"),
    "curves": lambda: svg("<path d='M0 0" + 300_000 * "c900 0 900 900 1 1" + "z'/>"),
    "clones": clones,
    "xml-entities": laughs,
    "styles": styles,
    "letters": lambda: svg(f"<text>{200_000 * 'a'}</text>"),
    "json-points": lambda: '{"parts": [{"outer": [' + 20_000_000 * "[0,0],[1,1],",
    "json-parts": lambda: '{"parts": [' + 5_000_000 * '{"outer": []},',
    "pieces": lambda: '{"parts": [{"outer": [[0, 0], [900, 0], [0, 900]]}]}',
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--repeats", type=int, default=1, help="runs of each, of which the quickest counts")
    parser.add_argument("--write", nargs=2, metavar=("CASE", "FILE"), help="only write this case's file")
    args = parser.parse_args()
    if args.write:
        content = FILES[args.write[0]]()
        Path(args.write[1]).write_bytes(content.encode() if isinstance(content, str) else content)
        return 0

    failed = False
    print(f"{'case':18} {'file MB':>8} {'wall s':>7} {'MB':>6}")
    for name in FILES:
        with tempfile.TemporaryDirectory() as folder:
            drawing = Path(folder, "drawing")
            # In a process of its own, whose memory would otherwise be counted as graincut's.
            subprocess.run([sys.executable, __file__, args.binary, "--write", name, drawing], check=True)
            command = [args.binary.resolve(), "split", drawing, "--width", "0.001"]
            run = min((measure(command, 60) for _ in range(args.repeats)), key=lambda run: run.seconds)
            cause = run.messages.strip().rpartition("\n")[2].replace(f"{drawing}: ", "").partition(";")[0]
            is_named = run.status == (2 if name == "pieces" else 1) and ("limit" in cause or "itself" in cause)
            is_costly = run.seconds > MOST_SECONDS or run.megabytes > MOST_MEGABYTES
            verdict = "NOT NAMED " * (not is_named) + "COSTLY " * is_costly
            figures = f"{drawing.stat().st_size / 1e6:8.1f} {run.seconds:7.2f} {run.megabytes:6.0f}"
            print(f"{name:18} {figures}  {verdict}{cause[:110]}", flush=True)
            failed |= not is_named
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
