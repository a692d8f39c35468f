"""Split oversize parts into the fewest pieces that fit a roll, plank, sheet or machine bed.

>>> plan = split([(0, 0), (900, 0), (900, 500), (0, 500)], width=600, grain=[90])
>>> [piece.id for piece in plan.pieces]
['1A', '1B']

Lengths are millimetres with y up, and angles are degrees counter-clockwise from +x.
"""

from ._binary import find_binary
from ._compare import Choice, Comparison, compare
from ._edit import Add, EditedPlan, Fault, Move, Pin, Remove, Unpin, edit
from ._errors import (
    BinaryError,
    FaultError,
    GaveUpError,
    GraincutError,
    InfeasibleError,
    InputError,
    Notice,
    UsageError,
)
from ._export import export
from ._plan import Cut, Figure, Key, Mark, Part, Piece, Placement, Plan, Point, Rings, Shape, Sheet, Stock, Vertex
from ._rack import StockKind, StockLine
from ._split import split

__all__ = [
    "Add",
    "BinaryError",
    "Choice",
    "Comparison",
    "Cut",
    "EditedPlan",
    "Fault",
    "FaultError",
    "Figure",
    "GaveUpError",
    "GraincutError",
    "InfeasibleError",
    "InputError",
    "Key",
    "Mark",
    "Move",
    "Notice",
    "Part",
    "Piece",
    "Pin",
    "Placement",
    "Plan",
    "Point",
    "Remove",
    "Rings",
    "Shape",
    "Sheet",
    "Stock",
    "StockKind",
    "StockLine",
    "Unpin",
    "UsageError",
    "Vertex",
    "compare",
    "edit",
    "export",
    "find_binary",
    "split",
]
