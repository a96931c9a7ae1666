"""A newcomer's way from a STEP file to a verdict, with the clicks counted."""

import pytest

from mecajoints import host, units
from mecajoints.document import results, settings
from support.panels import assert_tidy, press, step
from support.shared import corpus
from support.viewing import bench
from support.window import in_window

MOST_CLICKS = 15
Y_UP = (0, 1, 0)


def toolbar_button(window, command):
    from mecajoints.gui.qt import Gui, QtWidgets

    (action, *_) = Gui.Command.get(command).getAction()
    buttons = window.main.findChildren(QtWidgets.QToolButton)
    return window.until(
        lambda: next((b for b in buttons if b.isVisible() and b.isEnabled() and b.defaultAction() is action), None)
    )


class Newcomer:
    """Does nothing but with the pointer and the keyboard, and counts the clicks."""

    def __init__(self, window, name):
        self.window, self.name, self.clicks = window, name, 0
        click = window.click

        def counted(widget, at=None, double=False, control=False):
            self.clicks += 1 + double
            click(widget, at, double, control)

        window.click = counted

    def sees(self, what, condition):
        self.window.until(condition, 60)
        assert_tidy(self.window)
        self.window.picture(f"guide-{self.window.language}-{self.name}-{what}")

    def opens(self, file):
        from mecajoints.gui.qt import Gui, QtWidgets

        def choose_it(dialog):
            self.clicks += 2  # a double click on the file, in a dialog that is not ours
            self.window.on_dialog(self._accept)  # FreeCAD 1.1 asks how to read a STEP file
            self.window.choose_file(dialog, file)

        Gui.activateWorkbench("PartWorkbench")
        self.window.on_dialog(choose_it)
        self.window.click(toolbar_button(self.window, "Std_Open"))
        document = self.window.until(lambda: host.App.ActiveDocument, 60)
        self.window.until(lambda: document.Objects and not QtWidgets.QApplication.activeModalWidget(), 60)
        self.clicks += 2  # the list of workbenches, which each FreeCAD draws in its own way
        self.window.activate()
        return document

    def _accept(self, dialog):
        self.clicks += 1
        dialog.accept()

    def checks(self, top):
        window = self.window
        window.click(toolbar_button(window, "MecaJoints_Guide"))
        self.sees("1-parts", lambda: step() == "parts")
        assert window.find("up").currentText().startswith("+Y (")
        window.click("next")
        self.sees("2-joints", lambda: window.find("find"))
        window.click("find")
        self.sees("3-review", lambda: window.find("proposals"))
        press(window, "Ok")
        self.sees("4-supports", lambda: window.find("floor"))
        window.click("floor")
        self.sees("5-loads", lambda: window.find("put-load"))
        window.click("put-load")
        self.sees("6-load", lambda: window.find("mass"))
        window.click_model(top)
        window.until(window.find("mass").hasFocus)
        window.keys("5", "0", "0")
        self.sees("7-mass", lambda: window.find("summary.0"))
        press(window, "Ok")
        self.sees("8-results", lambda: step() == "results")


def assert_answered(document, clicks):
    """Every weld has a verdict, and the floor gives back the 500 kg and the parts' weight, upwards."""
    study = results.study_of(document)
    welds = [result for result in study.results if result.kind.key == "weld"]
    print(f"{clicks} clicks, {len(welds)} welds")
    assert clicks <= MOST_CLICKS
    assert len(welds) >= 8
    assert [str(weld.summary) for weld in welds if weld.utilisation is None] == []
    assert settings.up_of(document) == Y_UP
    mass = 500 + 7.85e-6 * sum(part.shape.Volume for part in study.parts)
    for given_back in sum(reaction.force for reaction in study.path.reactions):
        assert given_back == pytest.approx((0, mass * units.GRAVITY, 0), abs=1e-3 * mass * units.GRAVITY)
    assert [floor.verdict.value for floor in study.floors] == ["pass"]


@in_window(seconds=400)
def test_a_newcomer_checks_a_real_workbench_in_fifteen_clicks(window):
    newcomer = Newcomer(window, "workbench")
    document = newcomer.opens(corpus("weld_workbench_tube_angle"))
    boxes = results.model_of(document).boxes
    newcomer.checks((0, boxes[:, 1, 1].max(), 0))
    assert_answered(document, newcomer.clicks)


@in_window(language="fr", theme="dark")
def test_a_newcomer_checks_a_bench_in_french(window):
    source, file = bench(window.new_document()), window.folder / "bench.step"
    host.Import.export(source.Objects, str(file))
    host.App.closeDocument(source.Name)
    newcomer = Newcomer(window, "bench")
    document = newcomer.opens(file)
    newcomer.checks((450, 720, 250))
    assert_answered(document, newcomer.clicks)
