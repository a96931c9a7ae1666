"""Masses, strays, anchors, one-solid weldments and load cases. The expected values are those of statics."""

from dataclasses import replace

import numpy as np
import pytest

from mecajoints import host
from mecajoints.assembly.doubts import Remedy
from mecajoints.assembly.scan import scan
from mecajoints.assembly.study import study
from mecajoints.checks.findings import Verdict
from mecajoints.examples import shapes
from mecajoints.examples.shapes import block
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.source import Source, Unread
from mecajoints.language import tr
from support.frames import applied, carried, found_joints, joint, newtons, solved, told
from support.joints import checked

G = 9.80665
ARM = 500 * 8 * 40 * 7.85e-6 * G  # N


def arms(**more):
    """Two flats, 40 deep, that stand 500 mm out of a wall."""
    flats = {name: block((0, y - 4, -40), (500, y + 4, 0)) for name, y in (("Left", -200), ("Right", 200))}
    return {"Wall": block((-20, -300, -150), (0, 300, 100)), **flats, **more}


def on_arms(model, *loads):
    welds = [joint(model, "weld", n, (0, y - 4, -20), (0, y + 4, -20), throat=3) for n, y in (("L", -200), ("R", 200))]
    return solved(
        model, welds, applied(model, "support", (-20, 0, 0)), *(loads or [applied(model, "load", self_weight=True)])
    )


def verdicts(found):
    return [result.verdict.value for result in found.results]


def test_a_mass_weighs_on_what_it_touches_by_the_lever_rule():
    model = told(
        Model.of_shapes(arms(Motor=block((300, -210, 0), (400, 410, 80)))), Motor={"role": "mass", "mass": "20 kg"}
    )
    found = on_arms(model)
    forces = [carried(found, index, name, (0, 0, 0))[0][2] for index, name in enumerate(("Left", "Right"))]
    assert forces == pytest.approx([-ARM - 5 * G, -ARM - 15 * G], rel=2e-3)
    assert found.verdict is Verdict.PASS and not found.doubts and not found.path.estimates


def test_a_cluster_of_bought_parts_weighs_through_one_another():
    boxes = {"Gearbox": block((400, 170, 0), (460, 230, 50)), "Motor": block((460, 180, 10), (660, 220, 50))}
    model = told(
        Model.of_shapes(arms(**boxes)), Gearbox={"role": "mass", "mass": "2 kg"}, Motor={"role": "mass", "mass": "6 kg"}
    )
    moment = carried(on_arms(model), 1, "Right", (0, 200, 0))[1]
    assert moment[1] == pytest.approx(ARM * 250 + G * (2 * 430 + 6 * 560), rel=1e-6)


def test_a_material_gives_the_weight_and_a_load_s_density_does_not_overrule_it():
    model = told(Model.of_shapes(arms()), Left={"material": "6082-T6"})
    found = on_arms(model, applied(model, "load", self_weight=True, density="1000 kg/m³"))
    forces = [carried(found, index, name, (0, 0, 0))[0][2] for index, name in enumerate(("Left", "Right"))]
    assert forces == pytest.approx([-ARM * 2700 / 7850, -ARM * 1000 / 7850])
    assert sum(part.mass.value for part in found.parts) * G == pytest.approx(found.path.reactions[0].force[0, 2])


def test_a_heavy_stray_withholds_only_the_verdict_that_it_could_change():
    model = Model.of_shapes(arms(Block=block((350, 120, 0), (500, 280, 150))))
    found = on_arms(model)
    assert verdicts(found) == ["pass", "unchecked"] and "Block" in str(found.results[1].reasons[0])
    [doubt] = found.doubts
    assert (doubt.parts, doubt.joints, doubt.remedies[0]) == (("Block",), (1,), Remedy.REST)
    for role in ("mass", "ignored"):
        assert on_arms(told(model, Block={"role": role})).verdict is Verdict.PASS


def test_a_light_stray_is_named_and_withholds_nothing():
    found = on_arms(Model.of_shapes(arms(Tag=block((400, 190, 0), (420, 210, 2)))))
    assert found.verdict is Verdict.PASS and "Tag" in str(found.warnings) and not found.doubts[0].joints


def test_a_light_stray_withholds_a_joint_that_it_could_take_past_its_limit():
    bare = Model.of_shapes(arms())

    def loads(model, force):
        pull = applied(model, "load", (500, 200, -20), force=newtons(0, 0, -force), case="A")
        return pull, applied(model, "load", self_weight=True, case="A")

    low, high = (on_arms(bare, *loads(bare, force)).results[1].utilisation for force in (100, 200))
    limit = 100 + 100 * (0.9995 - low) / (high - low)
    model = Model.of_shapes(arms(Tag=block((440, 180, 0), (480, 220, 20))))
    assert verdicts(on_arms(bare, *loads(bare, limit))) == ["pass", "pass"]
    assert verdicts(on_arms(model, *loads(model, limit))) == ["pass", "unchecked"]


def test_a_load_on_a_stray_keeps_the_whole_from_passing():
    model = Model.of_shapes(arms(Tag=block((400, 190, 0), (420, 210, 2))))
    found = on_arms(model, applied(model, "load", (410, 200, 2), force=newtons(0, 0, -1)))
    assert verdicts(found) == ["pass", "pass"] and found.verdict is Verdict.UNCHECKED


@pytest.mark.parametrize(
    ("box", "mass", "expected"),
    [(True, None, ["pass", "unchecked"]), (True, 2.0, ["pass", "pass"]), (False, None, ["unchecked"] * 2)],
)
def test_what_is_no_solid_is_bounded_or_weighed(box, mass, expected):
    place = ((350.0, 120.0, 0.0), (500.0, 280.0, 150.0)) if box else None
    pump = Unread(Source(label="Pump"), tr("no load"), place, 3.6e6 if box else None)
    model = Model(((shape.Solids[0], Source(label=name)) for name, shape in arms().items()), unread=[pump])
    model.unread = (replace(pump, mass=mass),)
    found = on_arms(model)
    assert verdicts(found) == expected
    assert mass is None or carried(found, 1, "Right", (0, 0, 0))[0][2] == pytest.approx(-ARM - mass * G)


def test_a_part_that_failed_to_recompute_stops_the_joints_that_carry_it():
    parts = arms(Motor=block((400, 170, 0), (460, 230, 50))).items()
    model = Model((s.Solids[0], Source(label=n, fault=tr("no load") if n == "Motor" else None)) for n, s in parts)
    assert verdicts(on_arms(told(model, Motor={"role": "mass"}))) == ["pass", "unchecked"]


def test_a_doubtful_joint_that_carries_load_is_named():
    model = Model.of_shapes(arms())
    weld = joint(model, "weld", "Guess", (0, 196, -20), (0, 204, -20), doubtful=True)
    found = solved(
        model,
        [weld],
        applied(model, "support", (-20, 0, 0)),
        applied(model, "load", (500, 200, -20), force=newtons(0, 0, 9)),
    )
    assert "Guess" in str(found.warnings) and "nobody has confirmed" in str(found.results[0].warnings)


def test_a_joint_that_cannot_be_laid_out_does_not_relieve_its_neighbour():
    parts = {"Left": block((-20, -50, -50), (0, 50, 50)), "Right": block((90, -50, -50), (110, 50, 50))}
    model = Model.of_shapes(parts | {"Bar": block((0, -15, -15), (90, 15, 15))})
    sound = joint(model, "weld", "Sound", (0, 15, 0), (0, -15, 0), throat=3)
    unknown = joint(model, "weld", "Odd", (90, 15, 0), (90, -15, 0), shape="line")
    items = (
        applied(model, "support", (-20, 0, 0), (110, 0, 0)),
        applied(model, "load", (45, 0, 15), force=newtons(0, 0, -40_000)),
    )
    found = solved(model, [sound, unknown], *items)
    assert verdicts(found) == ["unchecked"] * 2 and "Odd" in str(found.results[0].reasons[0])


HOLES = [(y, z) for y in (-40, 40) for z in (-60, 60)]


def wall_bracket():
    plate = block((0, -70, -90), (20, 70, 90))
    for y, z in HOLES:
        plate = plate.cut(host.Part.makeCylinder(5.5, 40, host.App.Vector(-10, y, z), host.App.Vector(1, 0, 0)))
    model = Model.of_shapes({"Bracket": plate.fuse(block((20, -10, -20), (420, 10, 20))).removeSplitter()})
    return model, joint(model, "bolts", "Anchors", *((20, y + 5.5, z) for y, z in HOLES), size="M10")


@pytest.mark.parametrize("picked", [[(0, 0, 0)], [(10, 45.5, 60)], []])
def test_bolts_to_a_wall_that_is_not_modelled_are_the_support(picked):
    model, bolts = wall_bracket()
    supports = [applied(model, "support", *picked)] if picked else []
    found = solved(model, [bolts], *supports, applied(model, "load", (420, 0, 0), force=newtons(0, 0, -5000)))
    own = checked(
        "bolts",
        {"force": newtons(0, 0, -5000), "at": [420, 0, 0]},
        model=model,
        size="M10",
        pick=[(20, y + 5.5, z) for y, z in HOLES],
    )
    assert found.results[0].utilisation == pytest.approx(own.utilisation)
    assert [reaction.force[0, 2] for reaction in found.path.reactions] == pytest.approx([5000])


def test_bolts_are_no_support_for_a_part_that_is_held_elsewhere():
    model, bolts = wall_bracket()
    found = solved(model, [bolts], applied(model, "support", (420, 0, 0)), applied(model, "load", self_weight=True))
    assert verdicts(found) == ["unchecked"]


def fused(*solids):
    return Model.of_shapes({"Frame": solids[0].fuse(solids[1:]).removeSplitter()})


def test_each_weld_of_one_solid_carries_its_own_member():
    ribs = [block((x - 40, -5, 0), (x + 40, 5, 90)) for x in (-100, 100)]
    model = fused(block((-200, -60, -15), (200, 60, 0)), *ribs)
    welds = [joint(model, "weld", f"At {x}", (x, 5, 0), (x, -5, 0)) for x in (-100, 100)]
    loads = [
        applied(model, "load", (x, 0, 90), force=newtons(f, 0, 0), case="A") for x, f in ((-100, 1000), (100, 3000))
    ]
    found = solved(model, welds, applied(model, "support", (0, 0, -15)), *loads)
    assert [found.path.loads[index].force[0, 0] for index in (0, 1)] == pytest.approx([1000, 3000])
    assert abs(found.path.loads[1].moment[0, 1]) == pytest.approx(3000 * 90, rel=0.03)


def test_a_tube_on_a_tube_in_one_solid_is_cut_above_its_saddle():
    up, along = host.App.Vector(0, 0, 1), host.App.Vector(1, 0, 0)
    chord, bore = (host.Part.makeCylinder(r, 400, host.App.Vector(-200, 0, 0), along) for r in (40, 35))
    brace = host.Part.makeCylinder(25, 300, host.App.Vector(), up).cut(
        host.Part.makeCylinder(21, 300, host.App.Vector(), up)
    )
    model = fused(chord.cut(bore), brace.cut(chord))
    items = applied(model, "support", (-200, 0, 37.5)), applied(model, "load", (23, 0, 300), force=newtons(0, 0, 2000))
    found = solved(model, [joint(model, "weld", "Saddle", (25, 0, 40))], *items)
    assert found.path.loads[0].force[0] == pytest.approx([0, 0, 2000], abs=1e-3)


def test_a_weld_that_does_not_sever_its_solid_passes_only_under_a_bound():
    ring = block((-150, -30, 0), (150, 30, 200)).cut(block((-135, -40, 15), (135, 40, 185)))
    model = Model.of_shapes({"Ring": ring})
    weld, foot = joint(model, "weld", "Corner", (135, 0, 15)), applied(model, "support", (0, 0, 0))
    found = [
        solved(model, [weld], foot, applied(model, "load", (0, 0, 200), force=newtons(f, 0, 0))) for f in (5, 50_000)
    ]
    assert [verdicts(each) for each in found] == [["pass"], ["unchecked"]]


def test_a_tube_through_a_plate_does_not_fail_on_a_section_of_no_depth():
    pipe = host.Part.makeCylinder(15, 200).cut(host.Part.makeCylinder(12, 200))
    model = Model.of_shapes(
        {"Pipe": pipe, "Plate": block((-50, -50, 0), (50, 50, 6)).cut(host.Part.makeCylinder(15, 10))}
    )
    result = checked("weld", {"force": newtons(0, 0, 100)}, model=model, pick=[(0, 15, 6), (0, 15, 0)])
    assert max(check.utilisation for check in result.checks if not check.rule) < 0.01


def test_loads_that_name_no_case_are_checked_apart_and_together():
    model = Model.of_shapes(arms())

    def load(name, **more):
        return applied(model, "load", (500, 200, -20), name=name, force=newtons(0, 0, -100), **more)

    found = on_arms(
        model,
        load("A"),
        load("B"),
        load("C"),
        load("D", case="Own"),
        applied(model, "combination", name="U", formula="2 C"),
    )
    assert list(found.path.cases) == ["U", "A", "B", "Own", "A + B"]
    assert found.path.loads[1].force[:, 2] == pytest.approx([-200, -100, -100, -100, -200])
    found = on_arms(model, load("A", case="Live load"), load("B", case="liveload"))
    assert found.path.loads[1].force[:, 2] == pytest.approx([-200]) and "spelling" in str(found.warnings)
    found = on_arms(model, load("A", case="Q"), load("B", case="q"), applied(model, "combination", formula="Q + 3 q"))
    assert found.path.loads[1].force[:, 2] == pytest.approx([-400])


def test_a_point_in_free_air_is_tried_on_each_part_about_as_near():
    model = Model.of_shapes(arms())
    found = on_arms(model, applied(model, "load", at=(480, 20, 0), force=newtons(0, 0, -100)))
    assert [abs(found.path.loads[index].force[:, 2]).max() for index in (0, 1)] == pytest.approx([100, 100])
    found = on_arms(model, applied(model, "load", at=(480, 150, 0), force=newtons(0, 0, -100)))
    assert len(found.path.cases) == 1 and not found.warnings


@pytest.mark.parametrize(("material", "modulus"), [("S235", 210_000), ("6082-T6", 70_000)])
def test_the_solution_has_forces_along_members_and_displacements(material, modulus):
    """A cantilever under a load at its tip: M = P (l − x), and it sags P l³ / 3 E I, and P l² / k at its weld."""
    model = told(Model.of_shapes(arms()), Right={"material": material})
    path = on_arms(model, applied(model, "load", (500, 200, -20), force=newtons(700, 0, -100))).path
    [member] = path.members["Right"]
    assert member.forces[:, 0, 0] == pytest.approx(700)
    assert np.linalg.norm(member.forces[:, 4:, 0], axis=1) == pytest.approx(100 * (500 - member.points[:, 0]), abs=0.1)
    moved = path.displacements["Right"]
    weld = modulus / 2.6 * 2 * 34**3 / 12  # two fillets, less their craters, as a layer that shears
    sag = 100 * 500**3 / (3 * modulus * 8 * 40**3 / 12) + 100 * 500**2 / weld
    assert moved.motions[moved.points[:, 0].argmax(), 2, 0] == pytest.approx(-sag, rel=0.01)
    assert path.displacements["Wall"].largest[0] < 1e-4


def test_a_result_is_kept_only_while_its_content_is_the_same():
    model = Model.of_shapes(arms())
    before = on_arms(model, applied(model, "load", (500, 200, -20), force=newtons(0, 0, -100)))
    copies = [replace(each, typed=dict(each.typed)) for each in before.given]
    assert study(copies, model, before.applied, before).results == before.results
    before.given[1].typed["throat"] = 5.0  # in place, as no notification would tell
    after = study(before.given, model, before.applied, before)
    assert after.results[0] is before.results[0] and after.results[1].values["throat"] == 5
    assert after.connections[1].id == on_arms(Model.of_shapes(dict(reversed(arms().items())))).connections[1].id


def bench():
    legs = {f"Leg {x} {y}": shapes.tube(40, 40, 3, (x, y, 0), (x, y, 700)) for x in (0, 800) for y in (0, 500)}
    rails = {f"Rail {y}": shapes.tube(40, 40, 3, (20, y, 680), (780, y, 680)) for y in (0, 500)}
    rails |= {f"End {x}": shapes.tube(40, 40, 3, (x, 20, 680), (x, 480, 680)) for x in (0, 800)}
    box = host.Part.makeSphere(60, host.App.Vector(400, -79, 680))
    return Model.of_shapes(legs | rails | {"Wood top": block((-30, -19, 701), (830, 530, 731)), "Lamp": box})


def test_a_scan_proposes_the_contacts_and_masses_that_make_it_stand():
    model = bench()
    found = scan(model)
    contacts = [one.joint for one in found.found if one.joint.kind.key == "contact"]
    assert contacts and all("Wood top" in contact.site.parts for contact in contacts)
    assert [mass.parts for mass in found.masses] == [("Lamp",)]
    model = told(model, Lamp={"role": "mass"})
    items = applied(model, "support", type="floor"), applied(model, "load", self_weight=True)
    whole = solved(model, [one.joint for one in found.found if one.active], *items)
    assert whole.verdict is Verdict.PASS and not whole.doubts
    assert sum(r.force[0, 2] for r in whole.path.reactions) == pytest.approx(G * sum(p.mass.value for p in model.parts))
    assert not [one for one in scan(model, whole.given).found if one.active] and not found_joints(model)[0].typed


def test_hardware_weighs_on_its_part_and_a_load_on_it_does_not_pass():
    model = told(Model.of_shapes(arms(Eye=block((440, 196, 0), (460, 204, 30)))), Eye={"role": "hardware"})
    found = on_arms(model)
    assert found.verdict is Verdict.PASS and not found.doubts
    assert carried(found, 1, "Right", (0, 0, 0))[0][2] == pytest.approx(-ARM * (1 + 20 * 30 / (500 * 40)))
    found = on_arms(model, applied(model, "load", (450, 200, 30), force=newtons(0, 0, 200)))
    assert verdicts(found) == ["pass", "unchecked"] and "fastener Eye" in str(found.results[1].reasons[0])


def test_a_light_frame_on_castors_is_not_taken_for_a_mass_under_its_heavy_load():
    frame = {part.name: part.shape for part in bench().parts if part.name not in ("Wood top", "Lamp")}
    castors = {
        f"Castor {x} {y}": host.Part.makeSphere(25, host.App.Vector(x, y, -19)) for x in (0, 800) for y in (0, 500)
    }
    found = scan(Model.of_shapes(frame | castors | {"Crate": block((-30, -19, 701), (830, 530, 1200))}))
    assert {name for mass in found.masses for name in mass.parts} == set(castors)
