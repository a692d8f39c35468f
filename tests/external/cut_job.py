"""What the checks of cut files share: running a job, and the finished pieces that its files must show."""

import json
import subprocess
import sys
from pathlib import Path

from shapely import affinity
from shapely.geometry import Polygon

ROOT = Path(__file__).resolve().parents[2]
BRACKET = ROOT / "tests/fixtures/export/bracket.json"


def graincut(folder: Path, *arguments: object) -> subprocess.CompletedProcess[str]:
    """Runs the binary that the command line names, which must succeed."""
    command = [str(Path(sys.argv[1]).resolve()), *map(str, arguments)]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert run.returncode == 0, f"{command}: {run.stderr}"
    return run


def split(folder: Path, drawing: Path, flags: str) -> list[Polygon]:
    """Splits a drawing onto one sheet or roll, and gives the finished pieces as they lie there."""
    graincut(folder, "split", drawing, *flags.split(), "--effort=fast", "--plan-with=placement", "-o", "plan.json")
    return placed_pieces(json.loads((folder / "plan.json").read_text()))


def placed_pieces(plan: dict) -> list[Polygon]:
    """The finished pieces of a plan on one sheet or roll, as they lie there."""
    assert len(plan["sheets"]) == 1
    pieces = []
    for piece in (piece for part in plan["parts"] for piece in part["pieces"]):
        shape, place = Polygon(piece["finished"]["outer"], piece["finished"]["holes"]), piece["placement"]
        pieces.append(affinity.translate(affinity.rotate(shape, place["rotation"], origin=(0, 0)), *place["offset"]))
    return pieces
