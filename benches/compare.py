#!/usr/bin/env python3
"""Run graincut side by side with grid.py, an ezdxf and shapely script, on DXF drawings.

Each job has one grain, along x, and stock that the tallest part spans 3.3 times. Times are whole runs, start-up
included. graincut runs by default, which also nests the pieces and searches for less stock, and with
`--layout in-place`, which does the script's job. A drawing counts only if both read the same parts from it. The exit
status is 1 if graincut fails on a drawing that it can read, or needs more pieces than the grid.
"""

import argparse
import json
import math
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measure import Run, fastest, measure

STOCK_WIDTHS = 3.3
# Two readings are the same if their areas differ by less than this share.
SAME_AREA = 0.005


@dataclass(frozen=True)
class Result:
    run: Run
    pieces: int

    def __str__(self) -> str:
        return f"{self.run.seconds * 1000:8.1f} {self.run.megabytes:5.0f} {self.pieces:6}"


class NotComparableError(Exception):
    """The two do not read the same parts from a drawing."""


def area(ring: list[list[float]]) -> float:
    return abs(math.fsum(a[0] * b[1] - a[1] * b[0] for a, b in zip(ring, ring[1:] + ring[:1], strict=True))) / 2


def survey(binary: Path, drawing: Path) -> tuple[int, float, float]:
    """The number of parts that graincut reads, their area, and the height of the tallest."""
    answer = subprocess.run([binary, "inspect", drawing, "--json"], capture_output=True, check=False)
    if answer.returncode:
        raise NotComparableError("graincut needs reading flags")
    parts = json.loads(answer.stdout)["parts"]
    heights = [max(y for _, y in part["outer"]) - min(y for _, y in part["outer"]) for part in parts]
    return len(parts), sum(area(part["outer"]) - sum(map(area, part["holes"])) for part in parts), max(heights)


def compare(binary: Path, drawing: Path, folder: Path, repeats: int) -> tuple[Run, Result, Result]:
    """The default run, the run in place, and the script's."""
    parts, total_area, height = survey(binary, drawing)
    width = f"{height / STOCK_WIDTHS:.3f}"
    grid = Path(__file__).with_name("grid.py")
    script = fastest([sys.executable, grid, drawing, width, folder / "grid.dxf"], repeats)
    if script.status:
        raise NotComparableError("the script fails")
    found = json.loads(script.messages.splitlines()[-1])
    if found["parts"] != parts or not math.isclose(found["area"], total_area, rel_tol=SAME_AREA):
        raise NotComparableError("the script reads other parts")

    split: list[str | Path] = [binary, "split", drawing, "--width", width, "--grain", "0"]
    nested = fastest([*split, "-o", folder / "graincut.dxf"], repeats)
    split += ["--layout", "in-place"]
    ours = fastest([*split, "-o", folder / "graincut.dxf"], repeats)
    if failure := nested.failure() or ours.failure() or measure([*split, "-o", folder / "plan.json"]).failure():
        raise RuntimeError(f"--width {width}: {failure}")
    pieces = sum(len(part["pieces"]) for part in json.loads((folder / "plan.json").read_text())["parts"])
    return nested, Result(ours, pieces), Result(script, found["pieces"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("drawings", nargs="*", type=Path, help="DXF files or folders; the samples by default")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each, of which the quickest counts")
    args = parser.parse_args()
    paths = args.drawings or [Path(__file__).resolve().parent.parent / "samples"]
    drawings = [file for path in paths for file in (sorted(path.glob("*.dxf")) if path.is_dir() else [path])]

    heading = f"{'ms':>8} {'MB':>5} {'pieces':>6}"
    print(f"{'':26} {'default':>8} {'in place':>21} {'script':>21} {'times as fast':>17}")
    print(f"{'drawing':26} {'ms':>8} {heading} {heading} {'default':>8} {'in place':>8}")
    pairs, nested_speeds, failed = [], [], False
    for drawing in drawings:
        try:
            with tempfile.TemporaryDirectory() as folder:
                nested, ours, script = compare(args.binary.resolve(), drawing, Path(folder), args.repeats)
        except NotComparableError as reason:
            print(f"{drawing.name:26} left out: {reason}")
        except RuntimeError as failure:
            print(f"{drawing.name:26} FAILED {failure}")
            failed = True
        else:
            pairs.append((ours, script))
            nested_speeds.append(script.run.seconds / nested.seconds)
            speeds = f"{nested_speeds[-1]:8.1f} {script.run.seconds / ours.run.seconds:8.1f}"
            print(f"{drawing.name:26} {nested.seconds * 1000:8.1f} {ours} {script} {speeds}", flush=True)
    if not pairs:
        print("no drawing could be compared")
        return 1

    speed = statistics.median(script.run.seconds / ours.run.seconds for ours, script in pairs)
    memory = statistics.median(script.run.megabytes / ours.run.megabytes for ours, script in pairs)
    worse = sum(ours.pieces > script.pieces for ours, script in pairs)
    print(f"{len(pairs)} of {len(drawings)} drawings: at the median {statistics.median(nested_speeds):.1f}x faster")
    print(f"in place: {speed:.1f}x faster, in {memory:.1f}x less memory")
    print(f"pieces: {sum(ours.pieces for ours, _ in pairs)} against {sum(grid.pieces for _, grid in pairs)}", end="")
    print(f", more than the grid on {worse} drawings")
    print(f"memory is never shown below this script's own {measure(['true']).megabytes:.0f} MB")
    return int(failed or worse > 0)


if __name__ == "__main__":
    sys.exit(main())
