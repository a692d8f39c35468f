"""The workbench and its command."""

from __future__ import annotations

from typing import Any

import FreeCADGui

from . import links
from .feature import make_split
from .panel import Panel
from .view import ICON

COMMAND = "Graincut_Split"


def _selection() -> dict[Any, list[str]]:
    """Each selected object, with the paths to what is selected in it."""
    found: dict[Any, list[str]] = {}
    for selected in FreeCADGui.Selection.getSelectionEx("", links.UNRESOLVED):
        for name in selected.SubElementNames or [""]:
            owner, path = links.clicked(selected.Object, name)
            found.setdefault(owner, []).append(path)
    return found


class SplitCommand:
    """Splits the selected object, or its selected faces."""

    def GetResources(self) -> dict[str, str]:
        tip = "Split the selected sketch, planar face or flat solid into the fewest pieces that fit the stock"
        return {"Pixmap": ICON, "MenuText": "Split to fit stock...", "ToolTip": tip}

    def IsActive(self) -> bool:
        return len(_selection()) == 1 and not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        ((chosen, faces),) = _selection().items()
        FreeCADGui.Selection.clearSelection()
        chosen.Document.openTransaction("Split to fit stock")
        FreeCADGui.Control.showDialog(Panel(make_split(chosen, faces)))


class GraincutWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    """One toolbar and one menu."""

    MenuText = "graincut"
    ToolTip = "Split oversize parts into the fewest pieces that fit the stock"
    Icon = ICON

    def Initialize(self) -> None:
        FreeCADGui.addCommand(COMMAND, SplitCommand())
        self.appendToolbar("graincut", [COMMAND])
        self.appendMenu("graincut", [COMMAND])

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"
