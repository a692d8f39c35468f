"""All that the hook reads and writes matches `graincut schema`."""

import json
import tempfile
from pathlib import Path

import tomllib
from cut_job import BRACKET, graincut
from jsonschema import Draft202012Validator


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        schemas = json.loads(graincut(folder, "schema").stdout)
        for schema in schemas.values():
            Draft202012Validator.check_schema(schema)
        outlines, plans, messages = (Draft202012Validator(schemas[name]) for name in ("outlines", "plan", "message"))
        outlines.validate(json.loads(BRACKET.read_text()))
        outlines.validate(json.loads(graincut(folder, "inspect", BRACKET, "--json").stdout))
        for flags in ("--clearance 1", "--length 600 --joint dovetail --plan-with placement"):
            run = graincut(
                folder, "split", BRACKET, "--width=400", "--effort=fast", "-o-", "--json-errors", *flags.split()
            )
            plan = json.loads(run.stdout)
            plans.validate(plan)
            for line in run.stderr.splitlines():
                messages.validate(json.loads(line))
        compared = graincut(folder, "compare", BRACKET, "--width=400", "--effort=fast", "--json")
        Draft202012Validator(schemas["comparison"]).validate(json.loads(compared.stdout))
        stock = Draft202012Validator(schemas["stock"])
        rack = BRACKET.parents[1] / "stock-version-1.toml"
        run = graincut(folder, "split", BRACKET, "--stock", rack, "--effort=fast", "--offcuts=left.toml", "-o-")
        plans.validate(json.loads(run.stdout))
        for path in (rack, folder / "left.toml"):
            stock.validate(tomllib.loads(path.read_text()))
        assert not stock.is_valid({"stock": [{"name": "oak", "width": 90, "count": -1}]})
        plan["parts"][0]["pieces"][0]["placement"]["sheet"] = "first"
        assert not plans.is_valid(plan) and not outlines.is_valid({"parts": [{"outer": [[0]]}]})
    print("outlines, plans, comparisons, stock files and messages match their schemas")


if __name__ == "__main__":
    main()
