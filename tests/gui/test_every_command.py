"""Every entry of the menu, pressed by someone who has not read the manual: each is greyed out or answers."""

import functools
import json

import pytest

from mecajoints import host
from mecajoints.examples import EXAMPLES
from support.panels import assert_tidy, panel, select
from support.shared import PROJECT
from support.window import in_window

NEED_JOINTS = {"ImportLoads", "CheckAll", "Size", "Report", "ReplaceModel"}


def commands():
    from mecajoints.gui import menus

    return [one for section in menus.sections() for entry in section for one in getattr(entry, "commands", [entry])]


def entries(menu):
    """Of a menu and of its submenus."""
    for action in menu.actions():
        if not action.isSeparator():
            yield action
            if action.menu():
                yield from entries(action.menu())


@functools.cache
def english():
    """The phrases that read otherwise in French."""
    pairs = [
        pair
        for file in (PROJECT / "mecajoints" / "translations" / "fr").glob("*.json")
        for pair in json.loads(file.read_text(encoding="utf-8")).items()
    ]
    return {source.lower() for source, _ in pairs} - {french.lower() for _, french in pairs}


def words_in(root):
    from mecajoints.gui.qt import QtWidgets

    shown = root.findChildren(QtWidgets.QLabel) + root.findChildren(QtWidgets.QAbstractButton)
    words = [widget.text() for widget in shown if widget.isVisible()]
    words += [box.itemText(i) for box in root.findChildren(QtWidgets.QComboBox) for i in range(box.count())]
    return [text for text in (root.windowTitle(), *words) if text]


def prepare(window, state):
    if state == "no document":
        return None
    if state == "empty":
        return window.new_document()
    document = EXAMPLES[0].model() if state == "parts" else EXAMPLES[0].build()
    window.look()
    return document


class Visitor:
    """Reads and dismisses whatever opens. A file dialog is given a new name, or a useless file to open."""

    def __init__(self, window, state):
        self.window, self.state = window, state
        self.name, self.answers, self.words = "", [], []
        window.on_dialog(self._answer)

    def picture(self, ending=""):
        if self.state in ("empty", "joints"):
            self.window.picture(f"command-{self.window.language}-{self.state}-{self.name}{ending}")

    def _answer(self, dialog):
        from mecajoints.gui.qt import QtWidgets

        self.window.on_dialog(self._answer)
        if isinstance(dialog, QtWidgets.QFileDialog):
            self.answers.append(dialog.windowTitle())
            file = self.window.folder / self.name
            if dialog.acceptMode() == QtWidgets.QFileDialog.AcceptOpen:
                file = file.with_suffix(".step")
                file.write_text("not a model")
            self.window.choose_file(dialog, file)
            return
        self.words += words_in(dialog)
        self.answers.append(dialog.text() if isinstance(dialog, QtWidgets.QMessageBox) else dialog.windowTitle())
        dialog.reject()

    def visit(self, command, document):
        """What the user got for it."""
        self.name, self.answers = command.name, []
        was_on = command.checked and command.checked()
        before = (len(host.App.listDocuments()), document and document.UndoCount)
        self.window.command(command.name, int(was_on is False))
        if command.checked:
            assert command.checked() != was_on
            self.window.command(command.name, int(was_on))
            return ["switched"]
        if panel() is not None:
            self._press_ok()
        if (len(host.App.listDocuments()), document and document.UndoCount) != before:
            self.answers.append("changed")
        for name in set(host.App.listDocuments()) - {document and document.Name}:
            self.picture()
            host.App.closeDocument(name)
        while document and document.UndoCount > before[1]:
            self.picture("-done")
            document.undo()
            document.recompute()
        return self.answers

    def _press_ok(self):
        """With nothing typed, the panel either closes or says what it lacks."""
        assert_tidy(self.window)
        self.picture()
        self.words += words_in(panel().form)
        self.answers.append(panel().form.windowTitle())
        self.window.task_button("Ok" if panel().has_ok else "Close").click()
        self.window.settle()
        if panel() is not None:
            assert len(self.answers) > 1, f"{self.name} refuses OK and does not say why"
            self.window.task_button("Cancel").click()
            self.window.settle()
        assert panel() is None


def go_through(window, state):
    import FreeCADGui as Gui

    window.expect("QPainter::")  # FreeCAD 1.1 says this of its own spreadsheet icon
    window.activate()
    document, visitor, greyed = prepare(window, state), Visitor(window, state), set()
    for command in commands():
        if command.name.startswith("Example") and state != "no document":
            continue
        Gui.Selection.clearSelection()
        if state == "face selected":
            select(document, (240, -25, 420))
        if not Gui.Command.get(f"MecaJoints_{command.name}").isActive():
            greyed.add(command.name)
            continue
        answers = visitor.visit(command, document)
        print(f"{state}, {command.name}: {' | '.join(answers)}")
        assert answers, f"{command.name} does nothing and says nothing"
    if document is None:
        assert greyed == {command.name for command in commands() if not command.name.startswith("Example")}
    else:
        assert greyed & NEED_JOINTS == (NEED_JOINTS if state in ("empty", "parts") else set())
        assert not greyed & {"Weld", "Bolts", "Key", "Support", "Load"}
    if window.language == "fr":
        assert not [text for text in visitor.words if text.lower() in english()]


@pytest.mark.parametrize("state", ["no document", "parts", "face selected"])
@in_window(seconds=400)
def test_every_command_answers(window, state):
    go_through(window, state)


@pytest.mark.parametrize("state", ["empty", "joints"])
@in_window(language="fr", theme="dark", seconds=400)
def test_every_command_answers_in_french_on_a_dark_theme(window, state):
    go_through(window, state)


@in_window(language="fr", theme="dark")
def test_the_menu_lists_every_command_in_french_and_fits_the_screen(window):
    from mecajoints.gui.qt import QtWidgets

    window.new_document()
    window.activate()
    bar = window.main.menuBar()
    title = next(action for action in bar.actions() if action.text() == "MecaJoints" and action.isVisible())
    window.click(bar, bar.actionGeometry(title).center())
    menu = window.until(QtWidgets.QApplication.activePopupWidget)
    window.picture("command-menu")
    fits = QtWidgets.QApplication.primaryScreen().geometry().contains(menu.geometry())
    window.keys("Escape", "Escape")
    assert fits
    titles = {action.text() for action in entries(menu)}
    assert {str(command.title) for command in commands()} <= titles
    assert not [title for title in titles if title.lower() in english()]
