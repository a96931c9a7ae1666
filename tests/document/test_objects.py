import math

import pytest

from mecajoints import host
from mecajoints.assembly.loading import ROLES
from mecajoints.checks.findings import Verdict
from mecajoints.document import objects, properties, results, storage
from mecajoints.errors import InputError
from mecajoints.joints import all_kinds, kind_named
from mecajoints.language import tr
from support.joints import by_id
from support.models import add, box, keyed_shaft

TORQUE = {"name": "Drive", "torque": "120 N*m"}


def pressure(joint):
    return by_id(results.result_of(joint))["key.shaft_pressure"].demand


@pytest.fixture
def key(document):
    keyed_shaft(document)
    return add(document, "key", [(11, 0, 30)], TORQUE, allowable_pressure="100 MPa")


def test_a_new_joint_shows_its_verdict_and_what_was_measured(key):
    assert pressure(key) == pytest.approx(2 * 120e3 / 30 / (4 * 40))
    assert (key.Verdict, key.ShaftDiameter.Value, key.Length.Value) == ("pass", 30, 40)
    assert "Touched" not in key.State


def test_the_verdict_follows_the_model(document, key):
    document.Seat.Height = 10
    document.recompute()
    assert pressure(key) == pytest.approx(2 * 120e3 / 30 / (4 * 10))
    assert key.Verdict == "fail"


def test_a_value_set_in_the_property_editor_is_typed_and_survives(document, key):
    key.Length = "20 mm"
    document.Seat.Height = 50
    document.recompute()
    assert results.result_of(key).values.entry("length").origin == "typed"
    assert key.Length.Value == 20
    storage.set_typed(key, {"length": None})
    document.recompute()
    assert key.Length.Value == pytest.approx(50)


def test_a_bad_value_is_unchecked_until_mended(document, key):
    key.Length = -5
    document.recompute()
    assert key.Verdict == "unchecked" and "above zero" in key.Summary and math.isnan(key.Utilisation)
    key.Length = 40
    document.recompute()
    assert key.Verdict == "pass"


def test_a_changed_load_is_checked_without_measuring_again(document, key):
    site, before = results.result_of(key).site, key.Utilisation
    key.Load1Torque = 240
    box(document, "Faraway", (5, 5, 5), (900, 0, 0))
    document.recompute()
    assert key.Utilisation == pytest.approx(2 * before)
    assert results.result_of(key).site is site


def test_each_change_is_one_undo_step_and_the_verdict_follows(document, key):
    with objects.transaction(document, tr("Load")):
        properties.set_loads(key, storage.loads_of(key).scaled(10))
    assert (key.Verdict, document.UndoCount) == ("fail", 2)
    document.undo()
    assert key.Verdict == "pass" and storage.typed_of(key) == {"allowable_pressure": 100}
    document.undo()
    assert not storage.joints_of(document)
    document.redo()
    assert [results.result_of(joint).verdict for joint in storage.joints_of(document)] == [Verdict.PASS]


def test_a_failed_command_leaves_the_document_as_it_was(document, key):
    names = [obj.Name for obj in document.Objects]
    with pytest.raises(InputError), objects.transaction(document, tr("Load")):
        objects.create(document, kind_named("key"))
        key.Load1Torque = 5000
        raise InputError(tr("no load"))
    assert [obj.Name for obj in document.Objects] == names
    assert key.Verdict == "pass"


def test_a_deleted_part_leaves_the_joint_unchecked(document, key):
    document.removeObject("Shaft")
    document.recompute()
    assert key.Verdict == "unchecked" and "pick again" in key.Summary


def test_a_renumbered_reference_is_not_trusted(document, key):
    document.Seat.Placement.Base.z = 70  # the seat now runs out of the shaft's end, which takes a face away
    document.Seat.Width = 40
    document.Seat.Placement.Base.y = -20
    document.recompute()
    assert key.Verdict == "unchecked"


def test_a_feature_that_fails_to_recompute_does_not_keep_its_green(document, key):
    document.Seat.Height = 0
    document.recompute()
    assert key.Verdict == "unchecked" and "could not be recomputed" in key.Summary
    document.Seat.Height = 40
    document.recompute()
    assert key.Verdict == "pass"


@pytest.mark.parametrize(("cell", "factor"), [("=240 Nm", 2), ("=60 Nm", 0.5)])
def test_a_load_follows_a_spreadsheet_cell(document, key, cell, factor):
    before = key.Utilisation
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "=120 Nm")
    document.recompute()
    key.setExpression("Load1Torque", "Sheet.A1")
    document.recompute()
    assert key.Utilisation == pytest.approx(before)
    sheet.set("A1", cell)
    document.recompute()
    assert key.Utilisation == pytest.approx(factor * before)


@pytest.mark.parametrize("cell", ["120", "=120 mm", "some text", "=1/0 + B7"])
def test_a_cell_with_no_unit_or_a_wrong_one_is_refused(document, key, cell):
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "=120 Nm")
    document.recompute()
    key.setExpression("Load1Torque", "Sheet.A1")
    document.recompute()
    sheet.set("A1", cell)
    document.recompute()
    assert key.Verdict == "unchecked"


def test_an_expression_stays_with_its_case(document, key):
    key.setExpression("Load1Torque", "120 Nm")
    document.recompute()
    loads = storage.loads_of(key)
    properties.set_loads(key, type(loads).read([{"name": "Idle", "torque": "1 N*m"}]) + loads)
    assert [name for name, _ in key.ExpressionEngine] == ["Load2Torque"]


def test_a_pick_on_the_second_instance_is_on_that_instance(document):
    app, shaft = host.App, keyed_shaft(document)
    inner, outer = document.addObject("App::Part", "Inner"), document.addObject("App::Part", "Outer")
    inner.addObjects([shaft])
    for x in (100, 200):
        link = outer.newObject("App::Link", "Copy")
        link.setLink(inner)
        link.Placement.Base.x = x
    outer.Placement = app.Placement(app.Vector(0, 0, 500), app.Rotation(app.Vector(0, 0, 1), 90))
    document.recompute()
    key = add(document, "key", [(0, 211, 530)], TORQUE)
    assert key.References[0][0] is outer and key.References[0][1][0].startswith("Copy001.Shaft.")
    assert results.result_of(key).position[1] == pytest.approx(207, abs=8)
    outer.Placement = app.Placement()
    document.recompute()
    assert results.result_of(key).position[0] == pytest.approx(207, abs=8) and key.Verdict == "pass"


def test_a_joint_from_a_newer_release_is_unchecked(document, key):
    key.MecaJointsFormat += 1
    results.restored(key)
    document.recompute()
    assert key.Verdict == "unchecked" and "newer" in key.Summary


@pytest.mark.parametrize("declaration", [*all_kinds(), *ROLES.values()], ids=lambda declaration: declaration.key)
def test_every_input_gets_a_property_of_its_own(document, declaration):
    obj = objects.create(document, declaration)
    properties.show(obj, {d.key: d.default for d in declaration.all_inputs})
    slots = properties.slots_of(obj, cases=0)
    assert all(obj.getGroupOfProperty(name) == str(slot.input.section.value) for name, slot in slots.items())
    assert storage.typed_of(obj) == {}


def test_a_count_follows_a_spreadsheet_cell(document):
    bolts = add(document, "bolts", [], {"tension": "10 kN"}, size="M12", count=2, thickness=20)
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "4")
    bolts.setExpression("Count", "Sheet.A1")
    document.recompute()
    assert results.result_of(bolts).values["count"] == 4


def test_typing_over_an_expression_ends_it(document, key):
    key.setExpression("Length", "20 mm")
    document.recompute()
    properties.type_over(key, {"length": 36.0})
    document.recompute()
    assert (key.Length.Value, key.ExpressionEngine) == (36, [])
