"""The main job from end to end: pick, load, accept, overview, note, change, undo, save and reopen."""

import pytest

from mecajoints import host
from mecajoints.document import results, storage
from support import models
from support.panels import (
    CHECKS,
    LOADS,
    assert_tidy,
    click_row,
    edit,
    only_joint,
    panel,
    press,
    select,
    selected,
    shown_verdicts,
    turn_to,
)
from support.shared import corpus
from support.window import in_window


def lap(document):
    """Two plates 10 thick with two holes Ø11; the upper rims pass through (5.5, 0, 10) and (45.5, 0, 10)."""
    for name, corner in (("Upper", (-30, -30, 0)), ("Lower", (-90, -30, -10))):
        plate = models.box(document, f"{name}Plate", (160, 60, 10), corner)
        for x in (0, 40):
            drill, cut = document.addObject("Part::Cylinder", "Drill"), document.addObject("Part::Cut", name)
            drill.Radius, drill.Height, drill.Placement.Base = 5.5, 100, host.App.Vector(x, 0, -50)
            cut.Base, cut.Tool, plate = plate, drill, cut
    document.recompute()


# The command, the picks, the direction to look in, a dimension with its true value, and the load.
JOBS = {
    "weld_tube_bracket_on_plate": ("Weld", [(0, -63.24, 0)], (1, -1, -1), ("thickness", "2 mm"), "force.y", 2),
    "bolt_counterbore_tapped_mould": ("Bolts", [(30, 79.9, -55)], (-1, -2, -1), ("count", "4"), "force.x", 2),
    "key_shaft_two_closed_keyseats": ("Key", [(0, 17, -420)], (-1, -3, -1), ("width", "14 mm"), "torque", 200),
    "tee": ("Weld", [(50, -5, 0), (50, 5, 0)], None, ("length", "200 mm"), "force.x", 20),
    "lap": ("Bolts", [(5.5, 0, 10), (45.5, 0, 10)], None, ("count", "2"), "force.x", 5),
    "keyed_shaft": ("Key", [(11, 0, 30)], (-3, 1, -1), ("width", "8 mm"), "torque", 50),
}
BUILT = {"tee": models.tee, "lap": lap, "keyed_shaft": models.keyed_shaft}
# A change to the model that leaves less to carry the load.
WEAKENED = {"tee": ("Web", "Length", 70), "lap": ("UpperPlate", "Width", 44), "keyed_shaft": ("Seat", "Height", 20)}


def appearance(document):
    return {
        obj.Name: (obj.ViewObject.ShapeColor, obj.ViewObject.Transparency, obj.Visibility, obj.Shape.hashCode())
        for obj in document.Objects
        if obj.isDerivedFrom("Part::Feature")
    }


@pytest.mark.parametrize("name", JOBS)
@in_window()
def test_the_main_job(window, name):
    command, points, direction, (dimension, measured), field, load = JOBS[name]
    unit = "N·m" if field == "torque" else "kN"
    if name in BUILT:
        document = window.new_document()
        BUILT[name](document)
    else:
        document = window.open(corpus(name))
    window.look(direction)
    before, steps = appearance(document), document.UndoCount

    select(document, points[0])
    window.command(command)
    select(document, *points[1:])
    window.until(lambda: window.find(dimension).text() == measured)
    assert len(selected(document)) == len(points)
    assert window.find(f"{dimension}.origin").text() == "measured"
    assert shown_verdicts(window) == {"unchecked"}
    assert_tidy(window)
    window.picture(f"{name}-1-joint")

    turn_to(window, LOADS)
    window.type(field, f"{load} {unit}")
    first = window.find("summary.0").utilisation
    assert first > 0
    assert window.find("summary.0").title == str(panel().result.governing.title)
    window.picture(f"{name}-2-loads")
    window.click("summary.0")
    assert panel().tabs.currentIndex() == CHECKS
    assert " = " in window.find("working").text()
    assert_tidy(window)
    window.picture(f"{name}-3-checks")

    press(window, "Ok")
    joint = only_joint(document)
    assert document.UndoCount == steps + 1
    assert joint.Utilisation == pytest.approx(first)
    assert appearance(document) == before

    window.command("CheckAll")
    camera = window.view.getCamera()
    click_row(window, panel().page.table, panel().page.rows[0])
    assert window.view.getCamera() != camera
    assert_tidy(window)
    window.picture(f"{name}-4-overview")
    press(window, "Close")

    note = window.folder / "note.html"
    window.on_dialog(lambda dialog: window.choose_file(dialog, note) or window.on_message())
    window.command("Report")
    assert joint.Label in note.read_text(encoding="utf-8")

    ratios = {check.id: check.utilisation for check in results.result_of(joint).checks}
    edit(window, joint)
    turn_to(window, LOADS)
    window.type(field, f"{2 * load} {unit}")
    press(window, "Ok")
    doubled = results.result_of(joint)
    by_load = next(check for check in doubled.checks if not check.rule and check.utilisation > 0)
    assert by_load.utilisation == pytest.approx(2 * ratios[by_load.id])
    assert document.UndoCount == steps + 2
    document.undo()
    assert joint.Utilisation == pytest.approx(first)

    if name in WEAKENED:
        part, size, value = WEAKENED[name]
        setattr(document.getObject(part), size, value)
        document.recompute()
        assert any(check.utilisation > 1.1 * ratios[check.id] for check in results.result_of(joint).checks)
    last, file = (joint.Verdict, joint.Utilisation), window.folder / "saved.FCStd"
    document.saveAs(str(file))
    host.App.closeDocument(document.Name)
    (again,) = storage.joints_of(window.open(file))
    assert (results.result_of(again).verdict.value, results.result_of(again).utilisation) == pytest.approx(last)
    window.picture(f"{name}-5-reopened")
