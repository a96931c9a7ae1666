"""The FEM workbench's constraints as loads and supports."""

import pytest

from mecajoints import host
from mecajoints.document import storage
from mecajoints.document.taking_over import take_over_fem
from mecajoints.errors import InputError
from support.models import tee

pytestmark = pytest.mark.usefixtures("parts")


@pytest.fixture
def parts(document):
    return tee(document)


def constraint(holder, kind, name, obj, face, **values):
    document = obj.Document
    pytest.importorskip("Fem")
    if f"Fem::Constraint{kind}" not in document.supportedTypes():
        pytest.skip("this FreeCAD has no such constraint")
    made = document.addObject(f"Fem::Constraint{kind}", name)
    made.References = [(obj, face)]
    if holder is not None:
        holder.addObject(made)
    for key, value in values.items():
        if not hasattr(made, key):
            pytest.skip(f"this FreeCAD has no {key}")
        setattr(made, key, f"{value} N" if key == "Force" and not isinstance(made.Force, float) else value)
    document.recompute()
    return made


def analysis(document, name, face):
    made = document.addObject("Fem::FemAnalysis", name)
    constraint(made, "Fixed", f"{name}Hold", document.Base, face)
    constraint(made, "Force", f"{name}Pull", document.Web, "Face6", Force=1000.0)
    return made


def typed(made):
    return {obj.Label: storage.typed_of(obj) for obj in made}


def test_analyses_that_are_held_alike_share_their_support_and_another_is_named(document):
    for name, face in (("Work", "Face5"), ("Lift", "Face1"), ("Test", "Face5")):
        analysis(document, name, face)
    made, lines = take_over_fem(document)
    assert list(typed(made)) == ["WorkHold (FEM)", "WorkPull (FEM)", "TestPull (FEM)"]
    assert list(map(str, lines)) == ["Lift is left out: it is not held as Work is"]
    with pytest.raises(InputError, match="supports of Work are taken over already"):
        take_over_fem(document, document.Lift)
    document.undo()
    assert list(typed(take_over_fem(document, document.Lift)[0])) == ["LiftHold (FEM)", "LiftPull (FEM)"]


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("along", [None, "Edge1"])
@pytest.mark.parametrize(("angle", "up"), [(90, (0, -1, 0)), (180, (0, 0, -1))])
def test_a_force_turns_with_its_container(document, parts, angle, up, along, reverse):
    holder = document.addObject("App::Part", "Holder")
    holder.addObjects(list(parts))
    holder.Placement.Rotation = host.App.Rotation(host.App.Vector(1, 0, 0), angle)
    direction = {"Direction": (document.Web, [along])} if along else {}
    constraint(None, "Force", "Pull", document.Web, "Face6", Force=1000.0, **direction, Reversed=reverse)
    force = typed(take_over_fem(document)[0])["Pull (FEM)"]["force"]
    assert force == pytest.approx([x * (-1000 if reverse else 1000) for x in up])


def test_a_force_on_the_original_of_one_link_acts_on_that_link(document):
    link = document.addObject("App::Link", "Turned")
    link.setLink(document.Web)
    link.Placement = host.App.Placement(host.App.Vector(0, 500, 0), host.App.Rotation(host.App.Vector(1, 0, 0), 90))
    document.Web.Visibility, document.Web.Placement.Base = False, (0, 0, 300)
    constraint(None, "Force", "Pull", document.Web, "Face6", Force=1000.0, Direction=(document.Web, ["Edge1"]))
    (load,), _ = take_over_fem(document)
    assert load.References[0][0] is link and storage.typed_of(load)["force"] == pytest.approx((0, -1000, 0))


@pytest.mark.parametrize(
    ("amplitude", "forces"),
    [(["0, 0", "0.5, 3", "1, 1"], [3000]), (["0, 0", "1, 2", "2, -1", "3, 0.5"], [2000, -1000]), (["0, 0"], [])],
)
def test_an_amplitude_gives_its_peaks(document, amplitude, forces):
    values = {"Force": 1000.0, "EnableAmplitude": True, "AmplitudeValues": amplitude}
    constraint(None, "Force", "Pull", document.Web, "Face6", **values)
    made, lines = take_over_fem(document)
    assert [load["force"][2] for load in typed(made).values()] == forces and bool(lines) != bool(forces)
    assert len({load["case"] for load in typed(made).values()}) == len(forces)


def test_loads_that_peak_at_different_times_do_not_cancel(document):
    for name, amplitude in (("Up", ["0, 0", "1, 1", "2, 0"]), ("Down", ["0, 0", "1, 0", "2, -1"])):
        values = {"Force": 1000.0, "EnableAmplitude": True, "AmplitudeValues": amplitude}
        constraint(None, "Force", name, document.Web, "Face6", **values)
    loads = typed(take_over_fem(document)[0]).values()
    assert {load["case"]: load["force"][2] for load in loads} == {"FEM, t = 1": 1000, "FEM, t = 2": -1000}
    document.Up.AmplitudeValues = ["soon"]
    with pytest.raises(InputError, match="Up: its amplitude"):
        take_over_fem(document)


def test_a_rigid_body_gives_its_loads_at_its_point_and_names_what_it_holds(document):
    loads = {"TranslationalModeX": "Load", "ForceX": "2 kN", "ForceY": "9 kN", "RotationalModeZ": "Load"}
    more = {"MomentZ": "5 N*m", "ReferenceNode": (50, 0, 200), "TranslationalModeZ": "Constraint"}
    constraint(None, "RigidBody", "Arm", document.Web, "Face6", **loads, **more)
    made, lines = take_over_fem(document)
    assert typed(made) == {
        "Arm (FEM)": {"force": (2000, 0, 0), "moment": (0, 0, 5000), "at": (50, 0, 200), "case": "FEM"}
    }
    assert "motions that Arm holds" in str(*lines)


def test_self_weight_and_a_displacement_held_at_zero_are_taken(document):
    constraint(None, "Displacement", "Hold", document.Base, "Face5", xFree=False, yFree=False, zFree=False)
    constraint(None, "Displacement", "Slide", document.Base, "Face1", xFree=False)
    pytest.importorskip("ObjectsFem").makeConstraintSelfWeight(document, "Weight")
    made, lines = take_over_fem(document)
    assert typed(made) == {"Hold (FEM)": {}, "Weight (FEM)": {"self_weight": True, "down": (0, 0, -1), "case": "FEM"}}
    assert str(*lines) == "Slide is of a type that is not taken over"
