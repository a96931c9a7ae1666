"""Joints read their parts' materials."""

from dataclasses import replace

import numpy as np
import pytest

from mecajoints.assembly.part_materials import by_joints, offered
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import PartRole, Told
from mecajoints.geometry.parts.source import Source
from mecajoints.joints.base.evaluate import evaluate
from mecajoints.joints.base.loads import Loads
from mecajoints.origins import Origin
from mecajoints.standards.materials import Substance
from support.joints import by_id
from support.specimens import NAMES, joint_of, specimen, tee
from support.weldments import box

PULL = [{"name": "Pull", "force": (0, 0, 10e3)}]
# fu / (βw γM2)
S235, S355 = 360 / (0.8 * 1.25), 470 / (0.9 * 1.25)


def made_of(shapes, materials):
    model = Model.of_shapes(shapes)
    return model.told({part.id: Told(material=materials[part.name]) for part in model.parts if part.name in materials})


def results(model, *joints):
    shown = by_joints(joints, model)
    parts = {part.name: replace(part, material_by_joints=shown.get(part.name)) for part in model.parts}
    return [evaluate(joint) for joint in offered(joints, parts)]


def rib(model, y=0, **typed):
    return joint_of("weld", model, [(50, y + 5, 0), (50, y - 5, 0)], PULL, f"Weld at {y}", throat=4, **typed)


def said(result):
    return " ".join(map(str, (*result.reasons, *result.warnings)))


@pytest.mark.parametrize(
    ("parts", "typed", "capacity", "warned"),
    [
        ({"Rib": "S355", "Base": "S355"}, {}, S355, ""),
        ({"Rib": "S355"}, {}, S235, ""),
        ({"Base": "S355"}, {}, S235, ""),
        ({}, {"material": "S355"}, S355, ""),
        ({"Rib": "S235", "Base": "S235"}, {"material": "S355"}, S355, "Rib is of S235, and this joint types S355"),
        ({"Base": "S235"}, {"material": "S355"}, S235, ""),
        ({"Base": "S235"}, {"material": "S355", "other_material": "S355"}, S355, "Base is of S235"),
    ],
)
def test_a_weld_has_the_strength_of_its_weaker_part(parts, typed, capacity, warned):
    model = made_of(tee(), parts)
    [result] = results(model, rib(model, **typed))
    assert by_id(result)["weld.throat"].capacity == pytest.approx(capacity)
    assert warned in said(result) if warned else " types " not in said(result)


def test_the_origin_is_that_of_the_parts_material():
    model = made_of(tee(), {"Rib": "S355"})
    values = results(model, rib(model))[0].values
    assert (values.entry("material").origin, str(values.entry("material").note)) == (
        Origin.TYPED,
        "the material of Rib",
    )
    assert values.entry("other_material").origin is Origin.ASSUMED


def test_a_part_given_none_takes_the_weakest_that_its_joints_type():
    model = Model.of_shapes(tee() | {"Other": box((0, 100), (45, 55), (0, 80))})
    joints = rib(model, material="S235"), rib(model, 50, material="S355")
    grades = {name: value.value.name for name, value in by_joints(joints, model).items()}
    assert grades == {"Rib": "S235", "Base": "S235", "Other": "S355"}
    weak, strong = results(model, *joints)
    assert by_id(strong)["weld.throat"].capacity == pytest.approx(S355)
    assert "takes Base for S355, but it is S235" in said(strong) and "Base" not in said(weak)


def test_a_card_with_strengths_and_no_grade_gives_them():
    card = Substance("Mild", "structural steel", 7.85e-6, 210e3, 0.3, strengths=(200.0, 300.0))
    model = Model((shape.Solids[0], Source(label=name, material=card)) for name, shape in tee().items())
    assert by_id(results(model, rib(model))[0])["weld.throat"].capacity == pytest.approx(300 / 1.25)


def with_all(name, material, /, **typed):
    one = specimen(name)
    model = made_of(one.shapes, dict.fromkeys(one.shapes, material))
    joint = joint_of(one.kind, model, one.picks, **one.typed, **typed)
    return results(model, replace(joint, loads=Loads.of_rows(one.loads(seed=1)).scaled(0.01)))[0]


@pytest.mark.parametrize("name", NAMES)
def test_timber_is_never_checked_as_steel(name):
    result = with_all(name, "softwood")
    assert result.verdict == "unchecked" and "is of softwood" in said(result)


def test_typing_a_steel_on_the_joint_does_not_make_timber_one():
    assert "is of softwood" in str(with_all("strap", "softwood", material="S355").summary)


def test_a_plastic_hub_is_checked_where_its_strength_is_typed_over():
    one = specimen("key")
    model = made_of(one.shapes, {"Hub": "POM"})
    joint = joint_of("key", model, one.picks, [{"name": "Drive", "torque": 5e3}], allowable_pressure="15 MPa")
    assert results(model, joint)[0].verdict == "pass"


@pytest.mark.parametrize("material", ["6082-T6", "304", "C45", "stainless steel"])
@pytest.mark.parametrize("name", ["tee", "strap", "cover", "rivets", "key", "clevis", "bar"])
def test_other_metals_get_an_answer(name, material):
    if (name, material) == ("tee", "C45"):  # it cracks beside a weld, by more than can be guessed
        assert "weld_strength" in said(with_all(name, material))
    else:
        assert with_all(name, material).verdict == "pass"


def test_an_aluminium_weld_is_held_to_the_softened_metal():
    assert by_id(with_all("tee", "6082-T6"))["weld.parent"].capacity == pytest.approx(125 / 1.2)
    assert "no known strength" in said(with_all("tee", "aluminium"))


def test_a_timber_top_that_is_a_mass_leaves_its_bolts_a_verdict_under_its_weight():
    one = specimen("one row")
    for role, force, verdict in (
        (PartRole.MASS, 200, "pass"),
        (PartRole.MASS, 40e3, "unchecked"),
        (None, 200, "unchecked"),
    ):
        model = Model.of_shapes(one.shapes)
        model = model.told({model.part("Tie").id: Told(role, "plywood")})
        loads = replace(Loads.of_rows([{"name": "Weight", "force": (force, 0, 0)}]), carried=np.array([True]))
        [result] = results(model, replace(joint_of("bolts", model, one.picks), loads=loads))
        assert result.verdict == verdict and "Tie" in said(result)
