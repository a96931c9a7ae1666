import numpy as np
import pytest

import mecajoints
from mecajoints import host, units
from mecajoints.examples import EXAMPLES
from support.commands import script, write_step
from support.models import box, tee

ROOTS = [(50, 5, 0), (50, -5, 0)]
PULL = {"force": ["0 kN", "0 kN", "30 kN"]}


def plain(quantity, dimension):
    return units.read(quantity, dimension)


@pytest.fixture
def weld(document):
    tee(document)
    return mecajoints.add_joint(document, "weld", pick=ROOTS, throat="5 mm", craters=False, loads=PULL)


def test_every_public_name_exists():
    assert all(getattr(mecajoints, name) for name in mecajoints.__all__)


def test_pint_quantities_go_in_and_come_out():
    quantity = pytest.importorskip("pint").Quantity
    torques = quantity(np.array([10.0, 120.0, 60.0]), "N*m")
    result = mecajoints.check(
        "key", shaft_diameter=quantity(3, "cm"), length=40, form="B", loads=mecajoints.LoadCases("abc", torque=torques)
    )
    check = result.checks["key.shaft_pressure"]
    assert check.load == "b" and (check.demand / quantity(50, "MPa")).to("") == pytest.approx(1)
    assert check.utilisations / check.utilisation == pytest.approx([1 / 12, 1, 0.5])


def test_without_pint_the_quantities_are_freecads():
    text = """
    import json, mecajoints
    result = mecajoints.check("key", shaft_diameter="3 cm", length=40, form="B", loads={"torque": "120 Nm"})
    print(json.dumps(result.checks["key.shaft_pressure"].demand.getValueAs("MPa").Value))
    """
    assert script(text, pint=False) == pytest.approx(50)


@pytest.mark.parametrize(
    "columns", [{"torque": [1, 2]}, {"torque": ([1, np.nan], "N*m")}, {"force": ([1, 2], "N")}, {}]
)
def test_bad_arrays_are_refused(columns):
    with pytest.raises(mecajoints.InputError):
        mecajoints.LoadCases(**columns)


def test_a_wrong_pick_or_value_changes_nothing(document, weld):
    names, steps = [obj.Name for obj in document.Objects], document.UndoCount
    with pytest.raises(mecajoints.PickError):
        mecajoints.add_joint(document, "weld", pick=[(200, 0, -12)])
    with pytest.raises(mecajoints.InputError):
        mecajoints.edit(weld, throat="6 mm", yield_strength="900 MPa")
    with pytest.raises(mecajoints.InputError, match="needs a pick or a point"):
        mecajoints.add_load(document, **PULL)
    assert ([obj.Name for obj in document.Objects], document.UndoCount) == (names, steps)
    assert weld.Throat.Value == 5 and weld.Verdict == "pass"


def test_a_part_that_is_not_picked_still_counts(document, weld):
    document.Base.Length = 150  # it now ends under the middle of the web
    document.recompute()
    assert weld.Length.Value == pytest.approx(100)
    document.Base.Placement.Base.z -= 50
    document.recompute()
    assert weld.Verdict == "unchecked"


def test_a_resized_or_hidden_plate_keeps_its_joint(document, weld):
    before = weld.Utilisation
    document.Web.Length, document.Web.Height, document.Base.Visibility = 200, 30, False
    document.recompute()
    assert weld.Utilisation == pytest.approx(before / 2)


def test_a_part_design_body_in_a_link_array(document):
    app = host.App
    box(document, "Base", (900, 100, 12), (-100, -50, -12))
    body = document.addObject("PartDesign::Body", "Body")
    web = body.newObject("PartDesign::AdditiveBox", "Web")
    web.Length, web.Width, web.Height = 100, 10, 80
    row = document.addObject("App::Link", "Row")
    row.setLink(body)
    row.ElementCount, row.ShowElement, body.Visibility = 2, False, False
    row.PlacementList = [app.Placement(app.Vector(x, 0, 0), app.Rotation()) for x in (0, 400)]
    document.recompute()
    edge = next(i for i, e in enumerate(web.Shape.Edges, 1) if e.CenterOfMass.isEqual(app.Vector(50, 0, 0), 1e-6))
    joint = mecajoints.add_joint(
        document, "weld", pick=[(row, f"1.Web.Edge{edge}")], loads={"force": ["1 kN", "0 N", "0 N"]}
    )
    web.Length = 60
    assert mecajoints.check_all(document).as_json()["joints"][0]["position"] == pytest.approx([430, 0, 0])
    assert joint.Verdict != "unchecked"


def test_a_scaled_link_is_measured_at_its_scale(document):
    _, web = tee(document)
    link = document.addObject("App::Link", "Large")
    link.setLink(web)
    link.Scale, web.Visibility = 2, False
    document.recompute()
    assert mecajoints.add_joint(document, "weld", pick=[(link, "Edge9")]).Length.Value == pytest.approx(200)


def test_edit_takes_a_value_back(weld):
    mecajoints.edit(weld, length="50 mm")
    assert mecajoints.result_of(weld).origins["length"] == "typed"
    mecajoints.edit(weld, length=None)
    assert mecajoints.result_of(weld).origins["length"] == "measured"


def test_a_spreadsheet_is_a_load_table(document, weld):
    sheet = document.addObject("Spreadsheet::Sheet", "Loads")
    cells = {"A2": "joint", "B2": "Fz", "C2": "Mx [N*m]", "A3": weld.Label, "B3": "=2 * 45 kN", "C3": "0.5"}
    for address, content in cells.items():
        sheet.set(address, content)
    mecajoints.import_loads(document, sheet)
    assert (weld.Load2ForceZ.getValueAs("kN").Value, weld.Load2MomentX) == pytest.approx((90, 0.5))


@pytest.mark.parametrize("reverse", [False, True])
def test_fem_constraints_become_loads_and_supports(document, weld, reverse):
    mecajoints.edit(weld, loads=[])
    fixed, force = (document.addObject(f"Fem::Constraint{name}", name) for name in ("Fixed", "Force"))
    fixed.References, force.References = [(document.Base, "Face5")], [(document.Web, "Face6")]
    force.Force = 2000.0 if isinstance(force.Force, float) else "2000 N"
    document.recompute()
    force.Reversed = reverse
    document.recompute()
    assert len(mecajoints.take_over_fem(document)) == 2 and not mecajoints.take_over_fem(document)
    (reaction,) = mecajoints.check_all(document).reactions
    assert plain(reaction.force[2], units.FORCE) == pytest.approx(2000 if reverse else -2000)


def test_a_load_follows_its_face_and_its_spreadsheet_cell(document, weld):
    mecajoints.edit(weld, loads=[])
    mecajoints.add_support(document, pick=[(0, 0, -12)])
    load = mecajoints.add_load(document, pick=[(50, 0, 80)], force=["0 N", "1 kN", "0 N"])
    document.addObject("Spreadsheet::Sheet", "Sheet").set("A1", "=3 kN")
    document.recompute()
    load.setExpression("ForceY", "Sheet.A1")
    document.Web.Height = 160
    (carried,) = mecajoints.check_all(document).as_json()["joints"][0]["carried"]["cases"]
    assert abs(carried["moment"][0]) == pytest.approx(3000 * 160)
    document.removeObject(load.Name)
    document.recompute()
    assert weld.Verdict == "unchecked"


def test_sizing_is_one_undo_step_and_stops_at_the_load_factor(document, weld):
    mecajoints.edit(weld, loads={"force": ["0 kN", "0 kN", "220 kN"]}, throat=3)
    (proposal,) = mecajoints.size_joints(document, apply=True)
    assert (
        proposal.before > 1 >= proposal.after == weld.Utilisation
        and plain(proposal.inputs["throat"], units.LENGTH) == 5
    )
    assert mecajoints.result_of(weld).load_factor == pytest.approx(1 / proposal.after)
    document.undo()
    assert (weld.Throat.Value, weld.Verdict) == (3, "fail")


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.key)
def test_the_examples_are_checked_throughout(example):
    results = mecajoints.check_all(example.build())
    assert sorted(joint.kind for joint in results if joint.verdict != "pass") == ["key"] * (example.key == "jib")
    assert all(joint.verdict != "unchecked" for joint in results)


def test_replacing_the_model_gives_what_could_not_follow(document, tmp_path):
    tee(document)
    box(document, "Stop", (20, 20, 20), (-90, 0, 0))
    weld = mecajoints.add_joint(document, "weld", pick=[(50, 5, 0), (50, -5, 0)], throat=5, loads={"shear": "9 kN"})
    load = mecajoints.add_load(document, name="Knock", pick=[(-80, 10, 20)], force=["1 kN", "0 kN", "0 kN"])
    solids = {obj.Label: obj.Shape.copy() for obj in (document.Base, document.Web)}
    with pytest.warns(UserWarning) as said:
        assert mecajoints.replace_model(document, write_step(tmp_path / "revised.step", solids)) == [load]
    assert any("Knock" in str(line.message) for line in said)
    assert sorted(mecajoints.result_of(weld).parts) == ["Base", "Web"]


def test_a_found_mass_is_doubtful_and_is_set_once_accepted(document):
    tee(document)
    document.addObject("Part::Feature", "Motor").Shape = host.Part.makeSphere(20, host.App.Vector(-60, 0, -25))
    found = mecajoints.find_joints(document)
    assert (found[-1].kind, found[-1].parts, found[-1].needed) == ("mass", ["Motor"], True)
    assert found[-1].confidence < 0.5
    assert len(mecajoints.accept(document, found)) == len(found) - 1
    assert [part.name for part in mecajoints.check_all(document).parts if part.role == "mass"] == ["Motor"]


def test_parts_and_up_are_set_in_one_undo_step_each_or_not_at_all(document):
    tee(document)
    mecajoints.set_parts(document, ["Base", "W*"], material="plywood", role="mass")
    mecajoints.set_up(document, "+y")
    for bad in ({"mass": 18}, {"colour": None}, {"material": "S356"}):
        with pytest.raises(mecajoints.InputError):
            mecajoints.set_parts(document, "Web", **bad)
    with pytest.raises(mecajoints.InputError, match="did you mean Web"):
        mecajoints.set_parts(document, ["Base", "Wed"], role=None)
    assert document.UndoCount == 2
    assert [(part.role, part.material) for part in mecajoints.check_all(document).parts] == [("mass", "plywood")] * 2
