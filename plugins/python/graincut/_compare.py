"""`compare`: the plans that are worth choosing between."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import Iterable

from ._arguments import FileName, option_flags, output_flags
from ._binary import find_binary, run
from ._errors import Notice, warnings_in
from ._rack import Rack, StockKind, stock_file
from ._split import Length, Source, input_of


@dataclass(frozen=True)
class Choice:
    """One plan. `stock_length` is the used length of a roll, and `flags` make the command give this plan."""

    pieces: int
    sheets: int
    stock_length: float | None
    yield_share: float
    seam_length: float
    square: bool
    flags: list[str]
    price: float | None = None
    _kinds: list[StockKind] | None = field(default=None, repr=False)

    @property
    def options(self) -> dict[str, object]:
        """The keyword arguments with which `split` gives this plan."""
        options: dict[str, object] = {}
        for name, value in _named_values(self.flags):
            is_list = name in options and name != "cuts"
            options[name] = f"{options[name]},{value}" if is_list else value
        return options if self._kinds is None else {**options, "stock": self._kinds}


@dataclass(frozen=True)
class Comparison:
    """Plans of one job, the fewest pieces first."""

    plans: list[Choice]
    warnings: list[Notice]


def compare(
    source: Source,
    width: Length | None = None,
    *,
    stock: Rack | None = None,
    output: FileName | Iterable[FileName] = (),
    binary: FileName | None = None,
    **options: object,
) -> Comparison:
    """Lists the plans from the fewest pieces to the least stock, and the best with square seams.

    Args:
        source: As for `split`.
        width: The stock's size across its grain.
        stock: As for `split`. Kinds that are given as values are in a choice's `options`, and not in its `flags`.
        output: SVG or PDF files on which to draw the plans side by side.
        binary: The program to run instead of `find_binary()`.
        **options: As for `split`. `most_pieces` caps the plans.

    Raises:
        GraincutError: With the cause and its mend.
    """
    names, content = input_of(source)
    kinds = None
    if stock is not None and not isinstance(stock, (str, os.PathLike)):
        stock = kinds = list(stock)
    program = find_binary() if binary is None else os.fspath(binary)
    with stock_file(stock) as rack:
        named = option_flags({"width": width, "stock": rack, **options})
        arguments = ["compare", "--json", "--json-errors", *output_flags(output), *named]
        answer, messages = run(program, [*arguments, "--", *names], content)
    plans = [
        Choice(
            pieces=plan["pieces"],
            sheets=plan["sheets"],
            stock_length=plan["stock_length"],
            yield_share=plan["yield"],
            seam_length=plan["seam_length"],
            square=plan["square"],
            flags=[flag for flag in plan["flags"] if kinds is None or not flag.startswith("--stock=")],
            price=plan.get("price"),
            _kinds=kinds,
        )
        for plan in answer["plans"]
    ]
    return Comparison(plans, warnings_in(messages))


def _named_values(words: list[str]) -> list[tuple[str, object]]:
    """Each flag's name as a keyword, and its value, which follows an equals sign or is the next word."""
    pairs: list[tuple[str, object]] = []
    for word in words:
        if word.startswith("--"):
            name, equals, value = word[2:].partition("=")
            pairs.append((name.replace("-", "_"), value if equals else True))
        else:
            pairs[-1] = (pairs[-1][0], word)
    return pairs
