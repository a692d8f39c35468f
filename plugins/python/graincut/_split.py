"""`split`: Python values in, a plan out."""

from __future__ import annotations

import json
import os
from typing import Any, Iterable, Mapping, Sequence, Union

from . import _plan
from ._arguments import FileName, all_flags, file_name
from ._binary import find_binary, run
from ._errors import InputError
from ._rack import Rack, stock_file

Outline = Union[Iterable[Iterable[float]], Mapping[str, Any], _plan.Shape]
Source = Union[FileName, Sequence[FileName], bytes, Outline, Iterable[Outline]]
Length = Union[float, str]
Angles = Union[float, str, Iterable[Union[float, str]]]


def split(
    source: Source,
    width: Length | None = None,
    *,
    length: Length | None = None,
    stock: Rack | None = None,
    grain: Angles | None = None,
    joint: str | None = None,
    goal: str | None = None,
    most_pieces: int | None = None,
    copies: int | None = None,
    repeat: Length | Sequence[Length] | None = None,
    output: FileName | Iterable[FileName] = (),
    marks: bool = False,
    nest: bool = False,
    verbose: int = 0,
    binary: FileName | None = None,
    **options: object,
) -> _plan.Plan:
    """Splits each part of `source` into the fewest pieces that fit the stock, or for the least stock.

    Args:
        source: A DXF, SVG or JSON file's name or bytes; a ring of `(x, y)` or `(x, y, bulge)`; a mapping with "outer"
            and "holes"; a `Shape`; a list of rings, mappings or shapes, each a part; or a list of file names, which
            are one job. A mapping may have a "quantity" and a "mirrored_quantity".
        width: The stock's size across its grain, in millimetres or as text such as "24in".
            Needed without `stock` and `profile`.
        length: Its size along the grain; none on a roll.
        stock: In place of both, the name of a stock file, or its `StockKind`s.
        grain: The directions in which the stock's length may run, such as 0, [0, 90] or "-5..5", or "square" to the
            part's edges; by default any.
        joint: "dovetail", "puzzle", "finger", "key" or "scarf".
        goal: "pieces", the default, or "stock" for the fewest sheets or the least roll.
        most_pieces: The cap for the whole job where the goal is stock; by default twice the fewest.
        copies: Makes each part so many times. `pairs=True` adds the mirror image of each.
        repeat: The pattern's repeat along the stock, or along and across it, such as (640, 530). See also
            `half_drop=True`.
        output: Files to write too, each in the format of its extension.
        marks: Whether to fill in `Piece.marks` even without joints, allowance or kerf.
        nest: Whether to fill in `Piece.placement` and `Plan.sheets`.
        verbose: 1 prints what each method tried and reached on `sys.stderr`, and 2 the details too.
        binary: The program to run instead of `find_binary()`.
        **options: Any flag of `graincut split`, with underscores: `min_neck=20`, `guillotine=True`.

    Raises:
        GraincutError: With the cause and its mend.
    """
    named: dict[str, object] = {"width": width, "length": length, "grain": grain, "joint": joint, "goal": goal}
    named.update(most_pieces=most_pieces, copies=copies, repeat=repeat, **options)
    names, content = input_of(source)
    program = find_binary() if binary is None else os.fspath(binary)
    with stock_file(stock) as rack:
        arguments = ["split", *all_flags(output, marks, nest, verbose, {"stock": rack, **named})]
        return _plan.read(*run(program, [*arguments, "--", *names], content))


def input_of(source: Source) -> tuple[list[str], bytes]:
    """The names of the program's inputs, and what it gets on standard input."""
    if isinstance(source, (str, os.PathLike)):
        return [file_name(source)], b""
    if isinstance(source, (list, tuple)) and source and all(isinstance(name, (str, os.PathLike)) for name in source):
        return [file_name(name) for name in source], b""
    return ["-"], source if isinstance(source, bytes) else _outlines(source)


def _outlines(source: object) -> bytes:
    try:
        plain = json.loads(json.dumps(source, default=_plain, allow_nan=False))
    except (TypeError, ValueError) as cause:
        mend = "give a file's name, or points such as [(0, 0), (900, 0), (900, 500)]"
        raise InputError("bad-outline", f"this is not an outline: {cause}", mend) from None
    if not (isinstance(plain, dict) and "parts" in plain):
        parts = [plain] if _is_one_part(plain) else plain
        plain = {"parts": [part if isinstance(part, dict) else {"outer": part} for part in parts]}
    return json.dumps(plain).encode()


def _plain(value: Any) -> object:
    """What JSON can hold for a shape, and for the arrays, vectors and numbers of other libraries."""
    if isinstance(value, _plan.Shape):
        return {"outer": value.exact.outer, "holes": value.exact.holes}
    if isinstance(value, Mapping):
        return dict(value)
    return list(value) if hasattr(value, "__iter__") or hasattr(value, "__len__") else float(value)


def _is_one_part(plain: object) -> bool:
    """Whether this is a mapping or a list of points rather than a list of parts."""
    if not isinstance(plain, list) or not plain:
        return True
    first = plain[0]
    return not (isinstance(first, dict) or (isinstance(first, list) and bool(first) and isinstance(first[0], list)))
