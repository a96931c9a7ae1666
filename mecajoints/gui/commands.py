"""The workbench's own commands, section by section. Those that make joints come from the declared kinds."""

from collections.abc import Callable
from functools import partial

from mecajoints import host
from mecajoints.assembly.loading import COMBINATION, LOAD, SUPPORT
from mecajoints.document import storage
from mecajoints.examples import EXAMPLES, Example
from mecajoints.gui import editing, finding, importing, overview, qt, replacing, reporting, size_panel
from mecajoints.gui.command import Command, Group
from mecajoints.gui.guide import panel as guide
from mecajoints.gui.task import is_free
from mecajoints.gui.view import spotlight
from mecajoints.joints import all_kinds
from mecajoints.joints.base.kind import Family
from mecajoints.language import Text, tr

_ONE_CLICK = (Family.WELDS, Family.FASTENERS, Family.HUBS)  # their first kind has a button of its own


def _creating(declaration: storage.Declaration) -> Command:
    name = declaration.key.title().replace("-", "")
    run = partial(editing.create, declaration)
    return Command(name, declaration.title, declaration.description, declaration.key, run, active=is_free)


def has_joints() -> bool:
    return is_free() and any(map(storage.is_joint, host.App.ActiveDocument.Objects))


def _on_model(name: str, title: Text, tip: Text, icon: str, run: Callable[[host.Document], None]) -> Command:
    return Command(name, title, tip, icon, lambda: run(host.App.ActiveDocument), active=is_free)


def start() -> list[Command | Group]:
    tip = tr("Start here. Go through the parts, joints, supports and loads, to a verdict on every joint.")
    return [_on_model("Guide", guide.TITLE, tip, "guide", guide.show)]


def joints() -> list[Command | Group]:
    tip = tr("Propose the joints of the selected parts, or of the whole document if nothing is selected.")
    entries: list[Command | Group] = [_on_model("Find", tr("Find joints"), tip, "find", finding.find_joints)]
    for family in Family:
        commands = [_creating(kind) for kind in all_kinds() if kind.family is family]
        if family in _ONE_CLICK:
            entries, commands = entries + commands[:1], commands[1:]
        entries += [Group(f"{family.name.title()}Family", family.value, commands)] if len(commands) > 1 else commands
    return entries


def _on_document(name: str, title: Text, tip: Text, icon: str, run: Callable[[host.Document], None]) -> Command:
    """For a command that needs joints to work on."""
    return Command(name, title, tip, icon, lambda: run(host.App.ActiveDocument), active=has_joints)


def loading() -> list[Command | Group]:
    more = [
        _creating(COMBINATION),
        _on_document(
            "ImportLoads",
            tr("Import loads…"),
            tr("Give the joints load cases from a CSV file, the clipboard or a spreadsheet."),
            "import-loads",
            importing.import_loads,
        ),
        _on_model(
            "FromFem",
            tr("Take over FEM constraints"),
            tr("Make loads and supports from the FEM workbench's forces, pressures and fixed constraints."),
            "from-fem",
            importing.from_fem,
        ),
    ]
    return [_creating(SUPPORT), _creating(LOAD), Group("Loading", tr("More loads"), more)]


def _open_example(example: Example) -> None:
    with qt.busy():
        document = example.build()
        spotlight.turn_isometric(document)
        spotlight.fit_model(document)


def examples() -> list[Command | Group]:
    def has_no_panel() -> bool:
        return not qt.Gui.Control.activeDialog()

    commands = [
        Command(
            f"Example{e.key.title()}", e.title, e.description, "example", partial(_open_example, e), active=has_no_panel
        )
        for e in EXAMPLES
    ]
    return [Group("Examples", tr("Examples"), commands)]


def checking() -> list[Command | Group]:
    return [
        _on_document(
            "CheckAll", tr("Check all"), tr("List all the joints, worst first."), "check-all", overview.check_all
        ),
        _on_document(
            "Size",
            tr("Size the joints"),
            tr("Propose the smallest standard size that holds, for the selected joints or else for all."),
            "size",
            size_panel.size_joints,
        ),
        _on_document(
            "Report",
            tr("Report…"),
            tr("Write the calculation note, as a web page or a PDF."),
            "report",
            reporting.report,
        ),
        _on_document(
            "ReplaceModel",
            tr("Replace model…"),
            tr("Put a revised STEP or FreeCAD file in the model's place, and keep the joints, loads and supports."),
            "replace-model",
            replacing.replace,
        ),
    ]
