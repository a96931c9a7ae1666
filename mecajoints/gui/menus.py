"""The toolbar and the menu."""

from collections.abc import Sequence
from typing import Any

from mecajoints.gui import commands, preference_pages
from mecajoints.gui.command import PREFIX, Command, DropDown, Group
from mecajoints.gui.qt import Gui
from mecajoints.gui.techdraw import commands as drawing
from mecajoints.gui.view import commands as view

TITLE = "MecaJoints"


def sections() -> list[Sequence[Command | Group]]:
    own = [commands.start(), commands.joints(), commands.loading(), commands.checking()]
    return [*own, drawing.COMMANDS, view.COMMANDS, commands.examples()]


def install(workbench: Any) -> None:
    toolbar: list[str] = []
    for section in sections():
        for entry in section:
            if isinstance(entry, Group):
                workbench.appendMenu([TITLE, str(entry.title)], [command.register() for command in entry.commands])
                Gui.addCommand(PREFIX + entry.name, DropDown(entry))
            else:
                workbench.appendMenu(TITLE, [entry.register()])
        workbench.appendMenu(TITLE, ["Separator"])
        if shown := [PREFIX + entry.name for entry in section if entry.toolbar]:
            toolbar += ["Separator", *shown]
    workbench.appendToolbar(TITLE, toolbar[1:])
    preference_pages.install()
