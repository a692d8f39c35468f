"""`edit`: a plan and changes to its seams in, the pieces and what no longer fits out."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from typing import Any, Iterable, Mapping, Sequence, Union

from . import _plan
from ._arguments import FileName, all_flags, file_name
from ._binary import find_binary, run
from ._errors import UsageError
from ._export import _as_json
from ._split import _plain

Seam = Union[Sequence[float], Sequence[str]]
"""A point on a seam, such as `(0, 600)`, or the ids of its two pieces, such as `("1A", "1B")`."""


@dataclass(frozen=True)
class Move:
    """Slides a seam until its line passes through the point `to`, or turns it onto the line through two points.

    The seams that continue it in a straight line go with it, unless it is `alone`. In every edit, `part` counts from 1,
    and is needed only where parts lie on each other, as plies do.
    """

    seam: Seam
    to: Sequence[float] | Sequence[Sequence[float]]
    alone: bool = False
    part: int | None = None


@dataclass(frozen=True)
class Add:
    """Adds seams along a line or polyline. An end inside a piece is carried straight on."""

    points: Sequence[Sequence[float]]
    part: int | None = None


@dataclass(frozen=True)
class Remove:
    """Joins the two pieces beside a seam."""

    seam: Seam
    part: int | None = None


@dataclass(frozen=True)
class Pin:
    """Makes a drawn seam of a seam: `solve` keeps it, and it may run in any direction."""

    seam: Seam
    alone: bool = False
    part: int | None = None


@dataclass(frozen=True)
class Unpin:
    """Makes a pinned or drawn seam an ordinary one."""

    seam: Seam
    part: int | None = None


Edit = Union[Move, Add, Remove, Pin, Unpin]

_OPS = {Move: "move", Add: "add", Remove: "remove", Pin: "pin", Unpin: "unpin"}


@dataclass(frozen=True)
class Fault:
    """A rule that is broken in part number `part`, from 1; by `amount` millimetres, where it sets a length."""

    code: str
    message: str
    part: int
    piece: str | None
    place: _plan.Point | None
    amount: float | None


@dataclass(frozen=True)
class EditedPlan(_plan.Plan):
    """A plan with the rules that it breaks. While it has `faults` it can be edited, but not exported."""

    faults: list[Fault]


def edit(
    plan: _plan.Plan | FileName | bytes | Mapping[str, Any],
    edits: Edit | Iterable[Edit] = (),
    *,
    solve: bool = False,
    output: FileName | Iterable[FileName] = (),
    marks: bool = False,
    nest: bool = False,
    verbose: int = 0,
    binary: FileName | None = None,
    **options: object,
) -> EditedPlan:
    """Carries out `edits` in order, and returns the pieces with whatever no longer fits.

    Args:
        plan: A `Plan`, also one with faults; its `data`; or a plan file's name or bytes.
        edits: One or more of `Move`, `Add`, `Remove`, `Pin` and `Unpin`.
        solve: Whether then to keep the pinned seams, and find all others afresh.
        output: Files to write too, each in the format of its extension.
        marks: Whether to fill in `Piece.marks` even without joints, allowance or kerf, if there is no fault.
        nest: Whether to fill in `Piece.placement` and `Plan.sheets`, if there is no fault.
        verbose: 1 prints what each stage did on `sys.stderr`, and 2 the details too.
        binary: The program to run instead of `find_binary()`.
        **options: Any flag of `graincut edit`, with underscores: `layout="pieces"`, `effort="fast"`.

    Raises:
        GraincutError: With the cause and its mend. It is a `UsageError` for an edit that names no seam or parts
            nothing, and a `FaultError` if the result has a fault and `output` names more than JSON.
    """
    if isinstance(plan, (str, os.PathLike)):
        name, content = file_name(plan), b""
    else:
        name, content = "-", plan if isinstance(plan, bytes) else _as_json(plan)
    named = {"edits": _edits_as_json(edits), "solve": solve, "allow_faults": True, **options}
    arguments = ["edit", *all_flags(output, marks, nest, verbose, named), "--", name]
    program = find_binary() if binary is None else os.fspath(binary)
    edited = _plan.read(*run(program, arguments, content))
    return EditedPlan(**vars(edited), faults=[_fault(entry) for entry in edited.data.get("faults", [])])


def _edits_as_json(edits: Edit | Iterable[Edit]) -> str:
    try:
        entries = [{"op": _OPS[type(one)], **vars(one)} for one in (edits if isinstance(edits, Iterable) else [edits])]
        return json.dumps({"edits": entries}, default=_plain, allow_nan=False)
    except (KeyError, TypeError, ValueError) as cause:
        mend = "give graincut.Move, Add, Remove, Pin or Unpin, with finite points"
        raise UsageError("bad-edit", f"this is not an edit: {cause}", mend) from None


def _fault(entry: Mapping[str, Any]) -> Fault:
    place = (entry["place"][0], entry["place"][1]) if "place" in entry else None
    return Fault(entry["code"], entry["message"], entry["part"], entry.get("piece"), place, entry.get("amount"))
