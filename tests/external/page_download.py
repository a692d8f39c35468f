"""A DXF from the page passes the checks of the command's: it audits clean, and cuts just the pieces that were shown.

Usage: python tests/external/page_download.py FILE.dxf JOB.graincut

The page's tests run it, on a job of one sheet or roll.
"""

import json
import sys
from pathlib import Path

from cut_files import check_dxf
from cut_job import placed_pieces


def main() -> None:
    dxf, job = map(Path, sys.argv[1:])
    plan = json.loads(json.loads(job.read_text())["plan"]["text"])
    print(f"round holes: {check_dxf(dxf, placed_pieces(plan), 'polyline')}")


if __name__ == "__main__":
    main()
