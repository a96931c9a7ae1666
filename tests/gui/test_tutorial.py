"""The tutorial, step by step, and the manual's other scenes. `scripts/pictures` copies their pictures into it."""

import subprocess

import pytest

from mecajoints import host
from mecajoints.document import results, storage
from mecajoints.document.sheet_symbols import symbols_of
from mecajoints.examples import EXAMPLES
from support.panels import LOADS, assert_tidy, choose, click_row, panel, press, select, turn_to
from support.shared import PROJECT
from support.sheets import new_page, new_view, show
from support.viewing import add_joint, add_part, box, cylinder, saved_picture
from support.window import Settings, in_window, require_window, shared_session

SCREEN = (1440, 860)
FROM_THE_FRONT = (-0.55, 1, -0.45)
# Its middle, and the width and height that show it with its labels, in mm.
JIB, TIP = ((190, -20, 235), 980, 880), ((480, -50, 415), 300, 280)
ACCENTS = (0x4AA5FFFF, 0xB477FFFF, 0x557BB6FF)  # of FreeCAD's light theme


@pytest.fixture(autouse=True, scope="module")
def _colours():
    require_window()
    shared_session(Settings(screen=SCREEN)).run(_set_accents, {})


def _set_accents(window):
    import FreeCADGui as Gui

    for number, colour in enumerate(ACCENTS, 1):
        host.App.ParamGet("User parameter:BaseApp/Preferences/Themes").SetUnsigned(f"ThemeAccentColor{number}", colour)
    if "Std_ReloadStyleSheet" in Gui.listCommands():
        Gui.runCommand("Std_ReloadStyleSheet")


def frame(window, middle, width, height):
    """In what the panel leaves of the view: FreeCAD 1.1 lays it over the right side."""
    from mecajoints.gui.qt import QtCore, QtWidgets

    area = window.main.findChild(QtWidgets.QMdiArea).currentSubWindow()
    left = area.mapFromGlobal(panel().form.mapToGlobal(QtCore.QPoint(0, 0))).x()
    free = left if 0 < left < area.width() else area.width()
    scale = max(width / free, height / area.height())
    ahead = host.App.Vector(*FROM_THE_FRONT).normalize()
    right = ahead.cross(host.App.Vector(0, 0, 1)).normalize()
    eye = host.App.Vector(*middle) + right * (scale * (area.width() - free) / 2) - ahead * 1000
    turn = host.App.Rotation(right, right.cross(ahead), -ahead, "ZXY")
    window.view.setCamera(
        f"#Inventor V2.1 ascii\nOrthographicCamera {{ position {eye.x} {eye.y} {eye.z} "
        f"orientation {turn.Axis.x} {turn.Axis.y} {turn.Axis.z} {turn.Angle} "
        f"focalDistance 1000 height {scale * area.height()} }}"
    )


def picture(window, name, subject=JIB):
    import FreeCADGui as Gui

    if folder := next((obj for obj in host.App.ActiveDocument.RootObjects if obj.Label == "Joints"), None):
        Gui.ActiveDocument.toggleTreeItem(folder, 2)
    window.settle(0.3)
    frame(window, *subject)
    assert_tidy(window)
    window.main.statusBar().clearMessage()
    window.picture(name)


def not_passing(document):
    return [result.name for result in results.study_of(document).results if result.verdict.value != "pass"]


def row_of(kind):
    return next(row for row in panel().page.rows if row.result.kind.key == kind)


@in_window(screen=SCREEN)
def test_the_first_screen(window):
    window.command("ExampleJib")
    window.command("CheckAll")
    picture(window, "screenshot")
    assert not_passing(host.App.ActiveDocument) == ["Key 1"]


@in_window(screen=SCREEN)
def test_the_tutorial(window):
    step, source = window.folder / "jib.step", EXAMPLES[0].model()
    host.Import.export([source.Assembly], str(step))
    host.App.closeDocument(source.Name)
    document = window.open(step)

    select(document, (0, -40, 15))
    window.command("Weld")
    assert (window.find("length").text()[:3], window.find("throat").text()) == ("306", "3 mm")
    turn_to(window, LOADS)
    window.type("force.x", "5 kN")
    window.type("at.x", "0")
    window.type("at.y", "0")
    window.type("at.z", "490")
    assert round(100 * panel().result.utilisation) == 38
    picture(window, "tutorial-weld")
    press(window, "Ok")

    window.command("Find")
    assert [found.joint.kind.key for found in panel().ticked()] == [*["weld"] * 5, "bolts", "key"]
    picture(window, "tutorial-find")
    press(window, "Ok")

    select(document, (0, 0, -25))
    window.command("Support")
    press(window, "Ok")
    select(document, (515, -190, 420))
    window.command("Load")
    window.type("force.z", "-900 N")
    press(window, "Ok")

    window.command("CheckAll")
    assert not_passing(document) == ["Key 1"]
    # 900 N at 190 mm, on a flank 3 mm by 28 mm at a radius of 15 mm, against half of 225 MPa.
    pressure = 900 * 190 / 15 / (3 * 28)
    assert row_of("key").result.utilisation == pytest.approx(pressure / (225 / 2))
    picture(window, "tutorial-check")
    press(window, "Close")

    window.command("Size")
    key = next(row for row in panel().rows.values() if row.text(0) == "Key 1")
    click_row(window, panel().table, key)
    assert "45 mm" in window.find("about").text()
    assert {row.text(3) for row in panel().rows.values() if row is not key} == {"unchanged"}
    picture(window, "tutorial-size")
    press(window, "Cancel")

    window.command("CheckAll")
    click_row(window, panel().page.table, row_of("key"), double=True)
    window.until(lambda: window.find("hub_material"))
    choose(window, "shaft_material", "S355")
    choose(window, "hub_material", "S355")
    picture(window, "tutorial-key", TIP)
    press(window, "Ok")
    window.until(lambda: window.find("joints"))
    assert not_passing(document) == []
    assert row_of("key").result.utilisation == pytest.approx(pressure / (295 / 2))  # the key is now the softest
    press(window, "Close")

    note = window.folder / "jib.html"
    window.on_dialog(lambda dialog: window.choose_file(dialog, note) or window.on_message())
    window.command("Report")
    assert all(joint.Label in note.read_text(encoding="utf-8") for joint in storage.joints_of(document))


@in_window(screen=SCREEN)
def test_the_drawing_sheet(window):
    import FreeCADGui as Gui
    import TechDrawGui

    window.command("ExampleJib")
    document = host.App.ActiveDocument
    page = new_page(document, "A4")
    front = new_view(page, [document.Assembly], (0, -1, 0), 0.2, at=(95, 68))
    askew = new_view(page, [document.Assembly], (0.7, -1.3, 0.6), 0.13, at=(228, 68))
    front.ViewObject.LineWidth = askew.ViewObject.LineWidth = 0.35
    show(window, page)
    Gui.Selection.addSelection(page)
    for command in ("WeldSchedule", "FastenerSchedule", "AnnotateView"):
        window.command(command)
    assert len({symbol.Weld for symbol in symbols_of(front)}) == 6
    Gui.Selection.clearSelection()
    window.settle(0.3)
    TechDrawGui.exportPageAsPdf(page, str(window.folder / "sheet.pdf"))
    (folder := PROJECT / "build" / "pictures").mkdir(parents=True, exist_ok=True)
    words = [
        "pdftoppm",
        "-q",
        "-r",
        "110",
        "-png",
        "-singlefile",
        window.folder / "sheet.pdf",
        folder / "drawing-sheet",
    ]
    subprocess.run(words, check=True)


@in_window(screen=SCREEN)
def test_the_three_verdicts(window):
    document = window.new_document()
    holes = [cylinder(6.75, 60, (x, y, -40)) for x in (-70, 130) for y in (-50, 50)]
    add_part(document, "Bed", box((300, 190, 12), (-120, -95, -22)).cut(holes))
    add_part(document, "Plate", box((250, 150, 10), (-95, -75, -10)).cut(holes))
    add_part(document, "Tube", cylinder(32, 180, (0, 0, 0)).cut(cylinder(27, 180, (0, 0, 0))))
    add_part(document, "Ear", box((60, 8, 60), (65, -4, 0)))
    document.recompute()
    push, pull = {"force": ["-6 kN", "0 N", "0 N"], "at": [0, 0, 180]}, {"force": ["22 kN", "23 kN", "0 N"]}
    add_joint(document, "weld", "Post", [(0, -32, 0)], push, throat="4 mm", process="135")
    add_joint(document, "weld", "Lug", [(95, -4, 0), (95, 4, 0)], pull | {"at": [95, 0, 52]}, throat="3 mm")
    add_joint(document, "bolts", "Bolts", [(x + 6.75, y, 0) for x in (-70, 130) for y in (-50, 50)])
    document.recompute()
    window.look()
    saved_picture(window, (1000, 620), keep="view")
    assert [result.verdict.value for result in results.study_of(document).results] == ["pass", "fail", "unchecked"]
