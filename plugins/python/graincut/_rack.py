"""The stock that a shop has, as values, and what a plan takes of it."""

from __future__ import annotations

import json
import os
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Iterable, Iterator, Sequence, Union

from ._arguments import FileName

Length = Union[float, str]
Ring = Sequence[Sequence[Length]]


@dataclass(frozen=True)
class StockKind:
    """A sheet, board, roll or remnant, with the keys of a stock file. The grain runs along x."""

    name: str
    width: Length | None = None
    length: Length | None = None
    outline: Ring | None = None
    holes: Sequence[Ring] | None = None
    count: int | None = None
    price: float | None = None


@dataclass(frozen=True)
class StockLine:
    """What a plan takes of one kind: its `sheets`, counted from 1. `buy` is true where the rack has no count of it."""

    name: str
    sheets: list[int]
    roll_length: float | None
    price: float | None
    buy: bool


Rack = Union[FileName, Iterable[StockKind]]


@contextmanager
def stock_file(stock: Rack | None) -> Iterator[str | None]:
    """The name of a file that holds the stock, for as long as the program needs it."""
    if stock is None or isinstance(stock, (str, os.PathLike)):
        yield None if stock is None else os.fspath(stock)
        return
    with tempfile.TemporaryDirectory(prefix="graincut-") as folder:
        name = os.path.join(folder, "stock.toml")
        with open(name, "w", encoding="utf-8") as file:
            file.write("version = 1\n" + "".join(map(_entry, stock)))
        yield name


def _entry(kind: StockKind) -> str:
    # Text, numbers and lists of them are written in TOML as in JSON.
    values = {key: value for key, value in vars(kind).items() if value is not None}
    lines = [f"{key} = {json.dumps(value, ensure_ascii=False, default=_plain)}\n" for key, value in values.items()]
    return "\n[[stock]]\n" + "".join(lines)


def _plain(value: object) -> object:
    """What JSON can hold for the arrays and numbers of other libraries."""
    return list(value) if isinstance(value, Iterable) else float(str(value))
