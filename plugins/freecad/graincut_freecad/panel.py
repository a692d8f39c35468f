"""The task dialog for the settings that most jobs need. The rest are in the property editor."""

from __future__ import annotations

import math
import re
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

import graincut

from . import links
from .feature import PROPERTIES

TABS = {
    "Job": ["Width", "Length", "Grain", "Goal", "Joint", "Layout", "Labels"],
    "Cutting": ["JointSize", "Clearance", "ToolDiameter", "Allowance", "Trim"],
    "Rules": ["Seams", "Guides", "Stagger", "MinPiece", "Plies", "MostPieces", "SameGrain"],
}
LINKS = ["Seams", "Guides"]
MOST_COUNT = 100_000
# The Qt property that holds each kind's value.
VALUES = {"Length": "text", "String": "text", "Enumeration": "currentText", "Bool": "checked", "Integer": "value"}
# Qt's standard buttons as numbers, since PySide 2 and 6 differ on their type.
OK, APPLY, CANCEL = 0x400, 0x2000000, 0x400000
# A comma that could part thousands or decimals.
THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d*,\d{3}")

# The unit that lengths are shown in, by the millimetres in the unit that FreeCAD prefers for a hand's breadth.
UNITS = {10.0: "cm", 1000.0: "m", 25.4: "in", 304.8: "in"}


class Panel:
    """Edits a feature within the transaction that its caller opened."""

    def __init__(self, feature: Any) -> None:
        self.feature = feature
        self.unit = UNITS.get(round(FreeCAD.Units.Quantity("100 mm").getUserPreferred()[1], 6), "mm")
        self.form = QtGui.QWidget()
        self.form.setWindowTitle("Split to fit stock")
        self.fields = {name: self._field(name) for names in TABS.values() for name in names if name not in LINKS}
        self.applied = self._entries()
        tabs = QtGui.QTabWidget()
        for title, names in TABS.items():
            page = QtGui.QWidget()
            rows = QtGui.QFormLayout(page)
            for name in names:
                rows.addRow(_caption(name), self._link_button(name) if name in LINKS else self.fields[name])
            tabs.addTab(page, title)
        self.result = QtGui.QLabel(self._report())
        self.result.setTextFormat(QtCore.Qt.PlainText)
        self.result.setWordWrap(True)
        column = QtGui.QVBoxLayout(self.form)
        column.addWidget(tabs)
        column.addWidget(self.result)

    def _link_button(self, name: str) -> Any:
        button = QtGui.QPushButton(self._linked(name))
        button.setToolTip(f"{PROPERTIES[name].tip}. Select them and click; click with nothing selected to clear.")
        button.setObjectName(f"graincut{name}")
        button.clicked.connect(lambda *_: self._link(name, button))
        return button

    def _linked(self, name: str) -> str:
        owner, edges = getattr(self.feature, name) or (None, [])
        if owner is None:
            return "Use the selection"
        return f"{owner.Label} ({len(edges)} selected)" if edges else str(owner.Label)

    def _link(self, name: str, button: Any) -> None:
        try:
            chosen = links.clicked_edges(FreeCADGui.Selection.getSelectionEx("", links.UNRESOLVED))
        except graincut.GraincutError as error:
            self.result.setText(error.sentence())
            return
        if chosen and self.feature in [chosen[0], *chosen[0].OutListRecursive]:
            self.result.setText(f"{name} cannot follow the pieces themselves; draw them in a sketch.")
            return
        setattr(self.feature, name, chosen)
        FreeCADGui.Selection.clearSelection()
        button.setText(self._linked(name))

    def _field(self, name: str) -> Any:
        described, value = PROPERTIES[name], getattr(self.feature, name)
        if described.kind == "Length":
            # FreeCAD's own field rounds the value to the decimals that it shows, which makes 1/8 in 0.13 in.
            field = QtGui.QLineEdit()
            value = f"{value.getValueAs(self.unit).Value:.7g} {self.unit}"
        elif described.kind == "Enumeration":
            field = QtGui.QComboBox()
            field.addItems(described.default)
        elif described.kind == "Integer":
            field = QtGui.QSpinBox()
            field.setRange(described.default, MOST_COUNT)
        else:
            field = QtGui.QCheckBox() if described.kind == "Bool" else QtGui.QLineEdit()
        field.setProperty(VALUES[described.kind], value)
        field.setToolTip(described.tip)
        field.setObjectName(f"graincut{name}")
        return field

    def _entries(self) -> dict[str, Any]:
        return {name: field.property(VALUES[PROPERTIES[name].kind]) for name, field in self.fields.items()}

    def _report(self) -> str:
        return "\n\n".join([self.feature.Summary, *self.feature.StockUse, *self.feature.Warnings])

    def _length(self, text: str) -> float | None:
        """Millimetres, or None for what is no length. A bare number is in the unit that the fields show."""
        if THOUSANDS.search(text):
            return None
        try:
            quantity = FreeCAD.Units.Quantity(_in_decimals(text.strip()) or "0")
        except (ValueError, ArithmeticError, RuntimeError):
            return None
        if quantity.Unit == FreeCAD.Units.Unit():
            quantity = FreeCAD.Units.Quantity(f"1 {self.unit}") * quantity.Value
        is_length = quantity.Unit == FreeCAD.Units.Length and 0 <= quantity.Value < math.inf
        return quantity.Value if is_length else None

    def apply(self) -> bool:
        """Recomputes with the fields' values, and tells whether that gave pieces."""
        for name, entry in self._entries().items():
            # What was not edited keeps every digit.
            if entry != self.applied[name]:
                value = self._length(entry) if PROPERTIES[name].kind == "Length" else entry
                if value is None:
                    self.result.setText(f'{_caption(name)}: "{entry}" is no length; write 600 mm or 1 1/8 in.')
                    return False
                setattr(self.feature, name, value)
                self.applied[name] = entry
        self.feature.Document.recompute()
        self.result.setText(self._report())
        has_pieces = bool(self.feature.PieceIds)
        if self.feature.Source:
            self.feature.Source[0].Visibility = not has_pieces
        return has_pieces

    def getStandardButtons(self) -> int:
        return OK | APPLY | CANCEL

    def clicked(self, button: Any) -> None:
        # Under Qt 6 the button is an enum that equals no number.
        if int(getattr(button, "value", button)) == APPLY:
            self.apply()

    def accept(self) -> bool:
        if not self.apply():
            return False
        self.feature.Document.commitTransaction()
        FreeCADGui.Control.closeDialog()
        return True

    def reject(self) -> bool:
        document = self.feature.Document
        document.abortTransaction()
        document.recompute()
        FreeCADGui.Control.closeDialog()
        return True


def _in_decimals(text: str) -> str:
    """Spells out what FreeCAD would refuse, as `1 1/2 in`, or take for a difference, as `1-1/2 in` and `12'-6"`."""
    text = re.sub(r"('|ft)\s*-\s*(?=\d)", r"\1 ", text)
    mixed = r"(?<![\d.,])(\d+)[ -](\d+)/(\d+)"
    return re.sub(mixed, lambda found: str(int(found[1]) + int(found[2]) / int(found[3])), text)


def _caption(name: str) -> str:
    return re.sub(r"(?<=.)([A-Z])", r" \1", name).capitalize()
