"""Find joints, Support, Load, Size and the load tables, as a user goes through them."""

import pytest

from mecajoints import host, units
from mecajoints.document import results, storage
from support import models
from support.panels import LOADS, assert_tidy, choose, click_row, edit, panel, press, select, turn_to
from support.shared import corpus
from support.window import in_window

ROOTS = [(50, -5, 0), (50, 5, 0)]


def three_webs(window):
    """Two like webs and a longer one on one base."""
    document = window.new_document()
    models.box(document, "Base", (500, 200, 12), (-100, -100, -12))
    for name, length, x in (("Left", 80, -50), ("Middle", 80, 80), ("Right", 120, 220)):
        models.box(document, name, (length, 10, 80), (x, -5, 0))
    document.recompute()
    window.look()
    return document


def row_named(text):
    return next(row for row, _ in panel().rows if row.text(0) == text)


@in_window()
def test_found_joints_are_reviewed_set_together_and_accepted_once(window):
    from mecajoints.gui.qt import Qt

    document = three_webs(window)
    window.command("Find")
    assert len(panel().ticked()) == 3
    click_row(window, panel().tree, row_named("2 alike"))
    window.type("throat", "6")
    choose(window, "material", "S355")
    long_one = next(row for row, found in panel().rows if [f.proposal.site.parts[0] for f in found] == ["Right"])
    long_one.setCheckState(0, Qt.Unchecked)
    assert_tidy(window)
    window.picture("find")
    press(window, "Ok")
    assert [storage.typed_of(joint) for joint in storage.joints_of(document)] == [{"throat": 6, "material": "S355"}] * 2
    assert document.UndoCount == 1

    window.command("Find")
    assert [found.proposal.site.parts[0] for found in panel().ticked()] == ["Right"]
    press(window, "Ok")
    said = window.on_message()
    window.command("Find")
    assert said == ["No new joint was found"]
    assert [joint.Throat.Value for joint in storage.joints_of(document)][:2] == [6, 6]


@in_window()
def test_the_search_keeps_to_the_selection(window):
    from mecajoints.gui.qt import Gui

    document = three_webs(window)
    Gui.Selection.addSelection(document.Middle)
    window.command("Find")
    assert [set(found.proposal.site.parts) for found in panel().ticked()] == [{"Middle", "Base"}]
    press(window, "Cancel")
    assert (storage.joints_of(document), document.UndoCount) == ([], 0)


# Where it is held, where it is loaded, the force, and the direction to look in.
FRAMES = {
    "three_webs": ([(0, 60, -12)], [(-10, 0, 80), (120, 0, 80), (280, 0, 80)], ("force.x", 75), None),
    "weld_tube_bracket_on_plate": ([(3, -200, 0)], [(-903, -75, 0)], ("force.y", -0.5), (1, -1, -3)),
    "weld_mitred_rhs_frame": (
        [(x, -650, z + 18) for x in (-582.5, 582.5) for z in (-255, 255)],
        [(-6, 40, 0)],
        ("force.y", -10),
        (-1, -1, -1.5),
    ),
}


@pytest.mark.parametrize("name", FRAMES)
@in_window()
def test_a_frame_is_found_held_loaded_and_sized_with_no_joint_force_typed(window, name):
    held, loaded, (field, force), direction = FRAMES[name]
    document = three_webs(window) if name == "three_webs" else window.open(corpus(name))
    window.look(direction)
    window.command("Find")
    window.type("throat", "7")  # more than any of them needs
    window.picture(f"{name}-find")
    press(window, "Ok")
    select(document, *held)
    window.command("Support")
    assert_tidy(window)
    press(window, "Ok")
    select(document, *loaded)
    window.command("Load")
    window.type(field, f"{force} kN")
    assert_tidy(window)
    window.picture(f"{name}-load")
    press(window, "Ok")

    window.command("Size")
    window.type("target", "80")
    window.until(lambda: panel().rows and panel()._sized[1] == 0.8)
    promised = {place: sizing.after.utilisation for place, sizing in panel().sizings.items() if sizing.applicable}
    assert promised
    assert_tidy(window)
    window.picture(f"{name}-size")
    steps = document.UndoCount
    press(window, "Ok")
    assert document.UndoCount == steps + 1
    study = results.study_of(document)
    assert all(study.results[place].values["throat"] < 7 for place in promised)
    assert max(promised.values()) <= 0.8
    assert {place: study.results[place].utilisation for place in promised} == pytest.approx(promised, rel=1e-3)

    window.command("CheckAll")
    table = window.find("joints")
    shown = [table.topLevelItem(row).rank for row in range(table.topLevelItemCount())]
    assert shown == sorted(shown)
    assert window.find("weakest")
    click_row(window, table, table.topLevelItem(0))
    window.look(direction)
    assert_tidy(window)
    window.picture(f"{name}-overview")
    turn_to(window, 1)
    case, column = window.find("reactions").topLevelItem(0), " xyz".index(field[-1])
    forces = [units.read(case.child(row).text(column), units.FORCE) for row in range(0, case.childCount(), 2)]
    assert sum(forces) == pytest.approx(-1000 * force, rel=1e-3)
    window.picture(f"{name}-reactions")


@in_window()
def test_a_combination_names_its_cases_and_the_overview_comes_back_after_an_edit(window):
    document = window.new_document()
    models.tee(document)
    joint = models.add(document, "weld", ROOTS, throat=5)
    select(document, (-50, 30, -12))
    window.command("Support")
    press(window, "Ok")
    select(document, (50, 0, 80))
    window.command("Load")
    window.type("label", "Q")
    window.type("force.x", "10 kN")
    press(window, "Ok")
    alone = joint.Utilisation

    window.command("Combination")
    window.type("formula", "1.5 W")
    assert "Q" in window.find("reason").text()
    window.type("formula", "1.5 Q")
    press(window, "Ok")
    assert joint.Utilisation == pytest.approx(1.5 * alone)

    window.command("CheckAll")
    click_row(window, panel().page.table, panel().page.rows[0], double=True)
    window.until(lambda: window.find("throat"))
    turn_to(window, LOADS)
    assert window.find("carried")
    assert panel().result.utilisation == pytest.approx(joint.Utilisation)
    window.picture("carried-loads")
    press(window, "Cancel")
    window.until(lambda: window.find("joints"))


@in_window()
def test_load_tables_come_from_a_file_the_clipboard_and_a_spreadsheet(window):
    from mecajoints.gui.qt import QtWidgets

    document = window.new_document()
    models.tee(document)
    joint = models.add(document, "weld", ROOTS, throat=5)
    file = window.folder / "loads.csv"
    file.write_bytes("liaison;cas;Fx [kN]\r\nWeld 1;Arrêt;12,5\r\n".encode("cp1252"))
    window.expect("QPainter::")  # FreeCAD 1.1 says this of any spreadsheet's icon
    sheet = document.addObject("Spreadsheet::Sheet", "Cases")
    for address, content in {"A1": "name", "B1": "Fz", "A2": "Lift", "B2": "=2 * 3 kN"}.items():
        sheet.set(address, content)
    document.recompute()

    def from_file(dialog):
        QtWidgets.QApplication.clipboard().setText("joint\tFx [kN]\nWeld 7\t3\n")
        window.click("from-clipboard")
        assert "Weld 7" in window.find("import-error").text()
        assert not window.find("go").isEnabled()
        window.on_file_dialog(file)
        window.find("from-file").click()
        assert_tidy(window, dialog)
        window.picture("import")
        window.click("go")

    def from_sheet(dialog):
        choose(window, "from-sheet", "Cases")
        window.click("go")

    def from_clipboard(dialog):
        QtWidgets.QApplication.clipboard().setText(
            "name\tFy [kN]\n" + "".join(f"C{n}\t{n / 1000}\n" for n in range(5000))
        )
        window.click("from-clipboard")
        window.click("go")

    for answer in (from_file, from_sheet):
        window.on_dialog(answer)
        window.command("ImportLoads")
    loads = storage.loads_of(joint)
    assert (loads.names, loads.force.tolist()) == (["Arrêt", "Lift"], [[12500, 0, 0], [0, 0, 6000]])

    edit(window, joint)
    turn_to(window, LOADS)
    window.on_dialog(from_clipboard)
    window.find("import").click()
    window.until(lambda: len(panel().result.loads) == 5002)
    press(window, "Ok")
    assert len(storage.loads_of(joint)) == 5002


@in_window()
def test_fem_constraints_are_taken_over(window):
    document = window.new_document()
    base, web = models.tee(document)
    joint = models.add(document, "weld", ROOTS, throat=5)
    pytest.importorskip("Fem")
    fixed, force = (document.addObject(f"Fem::Constraint{name}", name) for name in ("Fixed", "Force"))
    fixed.References, force.References = [(base, "Face5")], [(web, "Face6")]
    force.Force = 5000.0 if isinstance(force.Force, float) else host.App.Units.Quantity("5 kN")
    document.recompute()
    said = window.on_message()
    window.command("FromFem")
    assert "Fixed" in said[0]
    assert abs(results.result_of(joint).actions.force[0, 2]) == pytest.approx(5000)
