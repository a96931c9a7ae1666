"""The tutorial, step by step, and the manual's other scenes. `scripts/pictures` copies their pictures into it."""

import subprocess

import pytest

from mecajoints import host, units
from mecajoints.document import results, storage
from mecajoints.document.sheet_symbols import symbols_of
from mecajoints.examples import EXAMPLES
from mecajoints.report.listing import worst_first
from support.panels import assert_tidy, choose, click_row, panel, press, select, step
from support.shared import PROJECT
from support.sheets import new_page, new_view, show
from support.viewing import add_joint, add_part, box, cylinder, saved_picture
from support.window import in_window

FROM_THE_FRONT = (-0.55, 1, -0.45)
# Its middle, and the width and height that show it with its labels, in mm.
JIB, TIP = ((190, -20, 235), 980, 880), ((480, -50, 415), 300, 280)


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
    return [result.name for result in worst_first(results.study_of(document)) if result.verdict.value != "pass"]


def part_named(name):
    return next(row for row in panel().page.rows if row.text(0) == name)


def row_of(kind):
    return next(row for row in panel().page.rows if row.result.kind.key == kind)


@in_window()
def test_the_first_screen(window):
    window.command("ExampleJib")
    window.command("CheckAll")
    picture(window, "screenshot")
    assert not_passing(host.App.ActiveDocument) == ["Key 1"]


@in_window()
def test_the_tutorial(window):
    file, source = window.folder / "jib.step", EXAMPLES[0].model()
    host.Import.export([source.Assembly], str(file))
    host.App.closeDocument(source.Name)
    document = window.open(file)

    window.command("Guide")
    click_row(window, panel().page.table, part_named("Column"))
    assert window.find("need").text() == "Parts: 8, 29.8 kg in all. Materials assumed: 8."
    picture(window, "tutorial-parts")

    window.click("next")
    window.click(window.until(lambda: window.find("find")))
    window.until(lambda: window.find("proposals"))
    assert [found.joint.kind.key for found in panel().ticked()] == [*["weld"] * 6, "bolts", "key"]
    picture(window, "tutorial-find")
    press(window, "Ok")

    window.until(lambda: window.find("floor"))
    picture(window, "tutorial-supports")
    window.click("floor")
    window.click(window.until(lambda: window.find("put-load")))
    window.until(lambda: window.find("mass"))
    select(document, (515, -190, 420))
    window.type("mass", "90")
    window.until(lambda: window.find("summary.0"))
    picture(window, "tutorial-load")
    press(window, "Ok")

    window.until(lambda: step() == "results")
    assert not_passing(document) == ["Floor", "Key 1"]
    # 90 kg at 190 mm and the lever's bar, 0.73 kg at 109 mm, on a flank 3 mm by 28 mm at a radius of 15 mm.
    pressure = units.GRAVITY * (90 * 190 + 0.73 * 109) / 15 / (3 * 28)
    assert row_of("key").result.utilisation == pytest.approx(pressure / (225 / 2), rel=1e-3)
    assert [round(100 * row.result.utilisation) for row in panel().page.rows[-2:]] == [119, 287]
    picture(window, "tutorial-check")

    window.click("step.supports")
    click_row(window, window.until(lambda: window.find("listed")), panel().page.rows[0])
    window.click("remove")
    window.until(lambda: not panel().page.rows)
    window.click(window.until(lambda: window.find("pick")))
    window.until(lambda: window.find("type"))
    select(document, (0, 0, -25))
    window.until(lambda: panel().picks.picks)
    press(window, "Ok")
    window.until(lambda: step() == "loads")
    assert not_passing(document) == ["Key 1"]

    window.command("Size")
    key = next(row for row in panel().rows.values() if row.text(0) == "Key 1")
    click_row(window, panel().table, key)
    assert "45 mm" in window.find("about").text()
    assert {row.text(3) for row in panel().rows.values() if row is not key} == {"unchanged"}
    picture(window, "tutorial-size")
    press(window, "Cancel")

    window.click(window.until(lambda: window.find("step.parts")))
    table = window.until(lambda: window.find("parts"))
    click_row(window, table, part_named("Stub"))
    click_row(window, table, part_named("Lever"), control=True)
    choose(window, "material", "S355")
    window.until(lambda: not not_passing(document))
    window.click("step.results")
    table = window.until(lambda: window.find("joints"))
    # The key is now the softest.
    assert row_of("key").result.utilisation == pytest.approx(pressure / (295 / 2), rel=1e-3)

    click_row(window, table, row_of("key"), double=True)
    window.until(lambda: window.find("hub_material"))
    assert window.find("hub_material.origin").text() == "from part"
    window.click("summary.0")
    picture(window, "tutorial-key", TIP)
    press(window, "Cancel")

    note = window.folder / "jib.html"
    window.on_dialog(lambda dialog: window.choose_file(dialog, note) or window.on_message())
    window.click(window.until(lambda: window.find("report")))
    window.until(note.exists)
    assert all(joint.Label in note.read_text(encoding="utf-8") for joint in storage.joints_of(document))


@in_window()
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


@in_window()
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
