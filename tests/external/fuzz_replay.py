"""Runs each fuzz target once on the fixtures and on seeded random bytes, so that none of them rots.

Usage: python tests/external/fuzz_replay.py FOLDER_OF_THE_BUILT_TARGETS

This is no search for new faults: that needs `cargo fuzz run`, whose instrumented build takes too long here.
"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
RANDOM_INPUTS = 60


def inputs_for(target, scratch):
    if target in ("dxf", "svg", "json", "toml", "request"):
        return sorted(path for folder in ("samples", "tests/fixtures") for path in (TOP / folder).rglob(f"*.{target}"))
    generator = random.Random(target)
    paths = [scratch / f"{target}-{number}" for number in range(RANDOM_INPUTS)]
    for path in paths:
        path.write_bytes(generator.randbytes(generator.randrange(8, 96)))
    return paths


def main():
    built = Path(sys.argv[1]).resolve()
    targets = sorted(path.stem for path in (TOP / "fuzz/fuzz_targets").glob("*.rs"))
    with tempfile.TemporaryDirectory() as scratch:
        for target in targets:
            inputs = inputs_for(target, Path(scratch))
            run = subprocess.run([built / target, *inputs], cwd=scratch, capture_output=True, text=True, check=False)
            assert run.returncode == 0, f"{target}: {run.stderr[-2000:]}"
            assert run.stderr.count("Executed ") == len(inputs) > 0, f"{target}: {run.stderr[-2000:]}"
            print(f"{target}: {len(inputs)} inputs")


if __name__ == "__main__":
    main()
