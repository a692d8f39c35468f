"""The Inkscape extension: the dialog's settings and the selection go to graincut, and pieces come back."""

from __future__ import annotations

import copy
from argparse import ArgumentParser
from typing import Any

import inkex
from graincut_drawing import Page, draw
from graincut_selection import gather_seams, show_only
from graincut_text import with_text_as_paths

import graincut

LENGTHS = ["length", "margin", "kerf", "min_neck", "allowance", "tool_diameter", "spacing", "join"]
LENGTHS += ["trim", "stagger", "min_piece"]
JOINT_LENGTHS = ["joint_size", "joint_pitch", "clearance"]
# The joints to which not all of those apply. The dialog remembers values that were meant for another joint.
LENGTHS_OF_JOINT = {"none": [], "scarf": ["joint_size"]}
TEXTS = ["grain", "cuts", "goal", "effort", "layer", "keep_out", "mark_layer", "seam_layer", "guide_layer"]
SWITCHES = ["guillotine", "one_way", "drop_frame", "same_grain", "pairs", "half_drop"]
REPEATS = ["repeat", "repeat_across"]


class Split(inkex.EffectExtension):  # type: ignore[misc]
    """Splits the selection, or everything, into pieces that fit the stock."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        for name in LENGTHS + JOINT_LENGTHS + REPEATS:
            parser.add_argument(f"--{name}", type=float, default=0.0)
        for name in [*TEXTS, "tab"]:
            parser.add_argument(f"--{name}", default="")
        for name in [*SWITCHES, "labels", "colours"]:
            parser.add_argument(f"--{name}", type=inkex.Boolean, default=name not in SWITCHES)
        parser.add_argument("--selected_seams", type=inkex.Boolean, default=False)
        parser.add_argument("--most_pieces", type=int, default=0)
        parser.add_argument("--plies", type=int, default=1)
        parser.add_argument("--copies", type=int, default=1)
        parser.add_argument("--width", type=float, default=600.0)
        parser.add_argument("--unit", default="mm")
        parser.add_argument("--joint", default="none")
        parser.add_argument("--layout", default="in-place")

    def effect(self) -> None:
        page = Page(self.svg)
        try:
            drawing, seam_layer = self.drawing(page)
            plan = graincut.split(drawing, **{**self.settings(), "seam_layer": seam_layer or None})
        except graincut.GraincutError as error:
            sentences = [error.sentence(), *(warning.sentence() for warning in error.warnings)]
            raise inkex.AbortExtension("\n\n".join(sentences)) from None
        draw(self.svg, page, plan, self.options.colours, self.options.layout == "stock")

    def settings(self) -> dict[str, Any]:
        """The options for `graincut.split`. A length of 0 and an empty text leave the default in force."""
        given = vars(self.options)
        has_joint = given["joint"] != "none"
        lengths = [name for name in LENGTHS + LENGTHS_OF_JOINT.get(given["joint"], JOINT_LENGTHS) if given[name]]
        return {
            **{name: f"{given[name]}{given['unit']}" for name in ["width", *lengths]},
            **{name: given[name].strip() for name in TEXTS if given[name].strip()},
            **{name: given[name] for name in SWITCHES},
            "joint": given["joint"] if has_joint else None,
            "most_pieces": (given["goal"] == "stock" and given["most_pieces"]) or None,
            "plies": given["plies"],
            "copies": given["copies"],
            "repeat": [f"{given[name]}{given['unit']}" for name in REPEATS],
            "no_labels": not given["labels"],
            "marks": True,
            # Also for pieces in place: they are those that would be nested, and the summary tells their stock.
            "nest": True,
        }

    def drawing(self, page: Page) -> tuple[bytes, str]:
        """A copy of the document that shows only what is to be split, at its size in Inkscape, and its seam layers."""
        root = copy.deepcopy(self.document).getroot()
        page.pin(root)
        given = self.options
        ids, seam_layer = given.ids, given.seam_layer.strip()
        if given.selected_seams:
            ids, gathered = gather_seams(root, ids)
            seam_layer = f"{seam_layer},{gathered}" if seam_layer else gathered
        show_only(root, ids, ",".join([given.keep_out, given.guide_layer, seam_layer]), given.mark_layer)
        return with_text_as_paths(root), seam_layer


if __name__ == "__main__":
    Split().run()
