#!/usr/bin/env python3
"""Time and memory of whole runs on large generated drawings, and how they grow when the drawing grows tenfold.

The exit status is 1 if a run fails.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measure import Run, fastest

ONE_GRAIN = "--width 600 --grain 0 --layout in-place"
# Growth beyond these factors, for ten times the input, is marked as superlinear.
MOST_TIME_GROWTH = 15
MOST_MEMORY_GROWTH = 12


@dataclass(frozen=True)
class Case:
    """A kind of drawing from inputs.py at its full size, and the flags of `split`; without flags, `inspect`."""

    kind: str
    size: int
    unit: str
    flags: str | None
    output: str = "out.dxf"


CASES = {
    "convex": Case("convex", 1_000_000, "vertices", "--width 600 --layout in-place"),
    "coastline": Case("coastline", 1_000_000, "vertices", ONE_GRAIN),
    "comb": Case("comb", 1_000_000, "vertices", ONE_GRAIN),
    "teeth": Case("comb", 1_000_000, "vertices", "--width 150 --grain 0", "out.json"),
    "spiral": Case("spiral", 1_000_000, "vertices", ONE_GRAIN),
    "star": Case("star", 1_000_000, "vertices", "--width 600 --grain 0", "out.json"),
    "floor": Case("floor", 200, "sheets", "--width 600 --length 900 --grain 0,90"),
    "planks": Case("room", 500, "planks", "--width 190 --length 1200 --grain 0 --stagger 300 --min-piece 60"),
    "plate": Case("plate", 2_000, "holes", ONE_GRAIN),
    "plate-bed": Case("plate", 2_000, "holes", "--width 600 --length 900 --grain 0,90"),
    "parts": Case("parts", 1_000, "parts", ONE_GRAIN),
    "parts-nested": Case("parts", 1_000, "parts", "--width 1500 --grain 0"),
    "lines": Case("lines", 600_000, "lines", None),
}


def run_case(binary: Path, case: Case, size: int, repeats: int, timeout: float) -> tuple[Run, float]:
    """The run, and the drawing's size in megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        drawing = Path(folder, "drawing.dxf" if case.kind == "lines" else "drawing.json")
        # In a process of its own, whose memory would otherwise be counted as graincut's.
        generator = Path(__file__).with_name("inputs.py")
        subprocess.run([sys.executable, generator, case.kind, str(size), drawing], check=True)
        command: list[str | Path] = [binary, "inspect", drawing]
        if case.flags:
            command = [binary, "split", drawing, *case.flags.split(), "-o", Path(folder, case.output)]
        return fastest(command, repeats, timeout), drawing.stat().st_size / 1e6


def outcome(run: Run) -> str:
    """The summary's last count of pieces."""
    counts = re.findall(r"\d+ pieces?,.*", run.messages)
    return counts[-1][:60] if counts else ""


def growth(small: Run, large: Run) -> str:
    time, memory = large.cpu_seconds / small.cpu_seconds, large.megabytes / small.megabytes
    verdict = ": SUPERLINEAR" if time > MOST_TIME_GROWTH or memory > MOST_MEMORY_GROWTH else ""
    return f"tenfold input takes {time:.1f}x the CPU time and {memory:.1f}x the memory{verdict}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("cases", nargs="*", help=f"of {', '.join(CASES)}; all by default")
    parser.add_argument("--share", type=float, default=1, help="of the full sizes, such as 0.1 for a quick look")
    parser.add_argument("--repeats", type=int, default=1, help="runs of each, of which the quickest counts")
    parser.add_argument("--timeout", type=float, default=120, help="seconds for one run")
    args = parser.parse_args()
    if unknown := set(args.cases) - set(CASES):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")

    failed = False
    print(f"{'case':13} {'size':>18} {'file MB':>8} {'wall s':>7} {'cpu s':>7} {'MB':>6}")
    for name in args.cases or CASES:
        case, runs = CASES[name], []
        for size in (max(1, round(case.size * args.share / divisor)) for divisor in (10, 1)):
            run, file_size = run_case(args.binary.resolve(), case, size, args.repeats, args.timeout)
            figures = f"{file_size:8.1f} {run.seconds:7.2f} {run.cpu_seconds:7.2f} {run.megabytes:6.0f}"
            print(f"{name:13} {size:9,} {case.unit:8} {figures}  {run.failure() or outcome(run)}", flush=True)
            if run.status:
                failed = True
                break
            runs.append(run)
        else:
            print(f"{'':13} {growth(*runs)}")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
