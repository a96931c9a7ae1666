"""The guide's pages."""

import pytest

from mecajoints import host
from mecajoints.document import results, settings, storage
from support import models
from support.panels import assert_tidy, choose, click_row, panel, press, step
from support.viewing import add_part, bench, box
from support.window import in_window

TOP = (450, 720, 250)


def listed():
    return [[row.text(column) for column in range(5)] for row in panel().page.rows]


def chosen():
    return {item.name for item in panel().page.chosen()}


def tinted(document):
    from mecajoints.gui.view.scene import scene_of

    return sum(len(tint.corners) for tint in scene_of(document).spotlight.tints)


def screen_up(window):
    return window.view.getCameraOrientation().multVec(host.App.Vector(0, 1, 0))


def part(document, name):
    return next(part for part in results.study_of(document).parts if part.name == name)


@in_window()
def test_parts_are_chosen_in_the_list_or_the_model_and_set_together(window):
    document = bench(window.new_document())
    window.command("Guide")
    # 1000 × 600 × 20 of steel, and 660 mm of a tube of 444 mm².
    assert listed()[:2] == [
        ["Top", "plate", "Structure", "S235", "94.2 kg"],
        ["4 × Leg", "tube", "Structure", "S235", "2.3 kg"],
    ]
    assert panel().page.rows[0].font(3).italic()
    assert not tinted(document)

    click_row(window, panel().page.table, panel().page.rows[1])
    assert (len(chosen()), bool(tinted(document))) == (4, True)
    choose(window, "material", "S355")
    window.until(lambda: listed()[1][3] == "S355")
    assert (len(chosen()), panel().page.rows[1].font(3).bold(), document.UndoCount) == (4, True, 1)
    assert_tidy(window)
    window.picture("guide-parts-chosen")

    window.click_model(TOP)
    window.until(lambda: chosen() == {"Top"})
    window.type("mass", "-3")
    assert "above zero" in window.find("mass.error").text()
    window.type("mass", "12")
    window.keys("Return")
    window.until(lambda: part(document, "Top").mass.value == 12)
    assert step() == "parts"
    choose(window, "role", "Ignored")
    window.until(lambda: listed()[0][2] == "Ignored")
    assert window.find("need").text().startswith("Parts: 8,")
    choose(window, "role", "Automatic")
    window.until(lambda: listed()[0][2] == "Structure")

    window.click_model((840, 200, 500), control=True)
    window.until(lambda: chosen() == {"Top", "Leg003"})
    window.picture("guide-parts-clicked")
    while document.UndoCount:
        document.undo()
    window.until(lambda: [row[3:] for row in listed()[:2]] == [["S235", "94.2 kg"], ["S235", "2.3 kg"]])


@in_window()
def test_one_solid_of_a_compound_is_chosen_by_its_face_and_many_like_parts_take_one_row(window):
    document = window.new_document()
    cubes = [box((10, 10, 10), (20 * (n % 20), 20 * (n // 20), 0)) for n in range(300)]
    add_part(document, "Cube", host.Part.Compound([box((400, 300, 5), (0, 0, -5)), *cubes]))
    document.recompute()
    window.command("Guide")
    assert [row[0] for row in listed()] == ["Cube", "300 × Cube"]
    window.click_model((205, 145, 10))
    (clicked,) = window.until(panel().page.chosen)
    assert clicked.centre_of_mass == pytest.approx((205, 145, 5))
    click_row(window, panel().page.table, panel().page.rows[1])
    choose(window, "role", "Mass")
    window.until(lambda: listed()[1][2] == "Mass")
    assert len(settings.told_of(document)) == 300


@in_window()
def test_up_is_proposed_then_changed_or_stored_by_the_first_weight(window):
    from mecajoints.gui.view.scene import scene_of

    document = bench(window.new_document())
    window.command("Guide")
    assert (window.find("up").currentText(), settings.up_of(document)) == ("+Y (proposed)", None)
    assert screen_up(window).y > 0.7
    choose(window, "up", "−X")
    window.until(lambda: scene_of(document).up == (-1, 0, 0))
    assert settings.up_of(document) == (-1, 0, 0)
    assert screen_up(window).x < -0.7
    document.undo()

    window.click("step.loads")
    window.click(window.until(lambda: window.find("own-weight")))
    window.until(lambda: step() == "results")
    assert (settings.up_of(document), document.UndoCount) == ((0, 1, 0), 1)
    assert "Let MecaJoints look for the joints" in window.find("need").text()

    # The toolbar still works: the guide makes way, and comes back.
    window.click("step.loads")
    window.command("Weld")
    press(window, "Cancel")
    window.until(lambda: step() == "loads")
    assert_tidy(window)
    window.picture("guide-loads-listed")
    click_row(window, panel().page.table, panel().page.rows[0])
    window.click("remove")
    window.until(lambda: not storage.applied_of(document))
    press(window, "Close")
    assert scene_of(document).up is None


@in_window(language="fr", theme="dark")
def test_a_shell_is_given_a_mass_and_a_grounded_part_becomes_a_support(window):
    document = window.new_document()
    base, _ = models.tee(document)
    add_part(document, "Capot", box((40, 40, 30), (0, 10, 0)).Shells[0])
    ground = document.addObject("App::FeaturePython", "GroundedJoint")  # as the Assembly workbench stores it
    ground.addProperty("App::PropertyLinkGlobal", "ObjectToGround").ObjectToGround = base
    document.recompute()
    window.command("Guide")
    assert (listed()[0][:2], panel().statuses[panel().step].state.value) == (["⚠ Capot", "non lu"], "in doubt")
    click_row(window, panel().page.table, panel().page.rows[0])
    assert_tidy(window)
    window.picture("guide-shell")
    window.type("mass", "2,5")
    window.click("step.supports")
    window.until(lambda: results.model_of(document).unread[0].mass == 2.5)

    window.until(lambda: window.find("grounded"))
    assert_tidy(window)
    window.picture("guide-grounded")
    window.click("grounded")
    window.until(lambda: step() == "loads")
    (support,) = results.study_of(document).applied
    assert [(patch.part, round(patch.centre[2])) for patch in support.patches] == [("Base", -12)]
    window.click("step.supports")
    window.until(lambda: window.find("listed"))
    assert not window.find("grounded")
    assert_tidy(window)
    window.picture("guide-supports-listed")
