"""Parts that only rest on others, or on the floor. The expected values are those of statics and beam theory."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mecajoints import host
from mecajoints.checks.findings import Verdict
from mecajoints.errors import PickError
from mecajoints.examples import shapes
from mecajoints.examples.shapes import block
from mecajoints.geometry.model import Model
from support.frames import applied, carried, found_joints, joint, newtons, portal, solved, told
from support.joints import askew, by_id, checked, placed_model

WEIGHT = 7.85e-6 * 9.80665  # N/mm³


def round_bar(radius, start, end):
    along = host.App.Vector(*end) - host.App.Vector(*start)
    return host.Part.makeCylinder(radius, along.Length, host.App.Vector(*start), along)


def shelf(gap=0.0):
    """A 400 × 500 × 10 deck on two arms that stand out of a wall."""
    arms = {name: block((0, y - 5, -60), (500, y + 5, 0)) for name, y in (("Left", -200), ("Right", 200))}
    return {
        "Wall": block((-20, -300, -150), (0, 300, 100)),
        **arms,
        "Deck": block((100, -250, gap), (500, 250, gap + 10)),
    }


def on_shelf(model, *loads, moved=lambda xyz: xyz, **contact):
    joints = [joint(model, "weld", n, *(moved((0, y + s, -30)) for s in (-5, 5))) for n, y in (("L", -200), ("R", 200))]
    joints += [
        joint(model, "contact", n, (n, moved((300, y, 0))), **contact) for n, y in (("Left", -200), ("Right", 200))
    ]
    return solved(model, joints, applied(model, "support", moved((-20, 0, 0))), *loads)


def pushed(model, at, *force, **more):
    return applied(model, "load", ("Deck", (300, 0, 10)), at=at, force=newtons(*force), **more)


def test_a_deck_shares_its_load_by_the_lever_rule():
    model = Model.of_shapes(shelf())
    found = on_shelf(model, pushed(model, (300, 100, 10), 0, 0, -1000))
    (left, about_left), (right, about_right) = (
        carried(found, i, n, (0, 0, 0)) for i, n in enumerate(("Left", "Right"))
    )
    assert (left[2], right[2]) == pytest.approx((-250, -750), abs=8)
    assert about_left[1] + about_right[1] == pytest.approx(300_000, rel=1e-3)
    assert found.verdict is Verdict.PASS


@pytest.mark.parametrize(
    ("at", "force", "check", "limit"),
    [
        ((300, 0, 10), (0, 0, 1), "lifting", 1),
        ((300, 0, 0), (1, 0, 0), "sliding", 0.2),
        ((300, 250, 10), (0, 0, -1), "tipping", 205 / 45),
    ],
)
def test_a_deck_lifts_slides_and_tips_at_the_limits_of_statics(at, force, check, limit):
    model, weight = Model.of_shapes(shelf()), 400 * 500 * 10 * WEIGHT
    for share, verdict in ((0.95, Verdict.PASS), (1.05, Verdict.FAIL)):
        load = pushed(model, at, *np.multiply(force, share * limit * weight), case="A")
        found = on_shelf(model, load, applied(model, "load", self_weight=True, case="A"))
        assert found.verdict is verdict
    assert f"contact.{check}" in {r.governing.id for r in found.results if r.verdict is Verdict.FAIL}


def test_cases_with_contacts_are_not_added_up():
    """Alone, the overhang's load tips the deck; with the load in the middle, it does not."""
    model = Model.of_shapes(shelf())
    loads = (
        pushed(model, (300, 250, 10), 0, 0, -1000, name="Edge"),
        pushed(model, (300, 0, 10), 0, 0, -1000, name="Mid"),
    )
    assert on_shelf(model, *loads, applied(model, "combination", formula="Edge + Mid")).verdict is Verdict.PASS
    assert on_shelf(model, loads[0]).verdict is Verdict.FAIL


def test_a_case_without_the_weight_gets_it_where_it_holds_a_part_down():
    model = Model.of_shapes(shelf())
    found = on_shelf(model, pushed(model, (300, 0, 0), 10, 0, 0))
    assert found.verdict is Verdict.PASS and "own weight is added" in str(found.warnings)


def test_a_gap_of_two_millimetres_passes_the_weight_on_with_a_warning():
    model = Model.of_shapes(shelf(gap=2))
    found = on_shelf(model, applied(model, "load", self_weight=True))
    assert found.verdict is Verdict.PASS and "2 mm apart" in str(found.results[2].warnings[0])
    with pytest.raises(PickError, match="no part rests"):
        joint(Model.of_shapes(shelf(gap=4)), "contact", "Seat", ("Left", (300, -200, 0)))


@pytest.mark.parametrize(("gap", "force", "prop"), [(0, -1000, 5 / 16), (0, 1000, 0), (2, -1000, 0)])
def test_a_prop_pushes_but_neither_pulls_nor_reaches_across_a_gap(gap, force, prop):
    """A propped cantilever, loaded at mid-span, puts 5/16 on its prop."""
    parts = {"Wall": block((-20, -50, -50), (0, 50, 50)), "Arm": block((0, -10, 0), (1002, 10, 20))}
    model = Model.of_shapes(parts | {"Post": block((998, -30, -60), (1002, 30, -gap))})
    joints = [
        joint(model, "weld", "Root", (0, 0, 0), (0, 0, 20), (0, 10, 10), (0, -10, 10), throat=6),
        joint(model, "contact", "Prop", ("Post", (1000, 0, -gap))),
    ]
    feet = applied(model, "support", (-20, 0, 0), (1000, 0, -60))
    found = solved(model, joints, feet, applied(model, "load", at=(500, 0, 20), force=newtons(0, 0, force)))
    assert found.path.reactions[1].force[0, 2] == pytest.approx(1000 * prop, abs=10)
    assert found.results[1].verdict is Verdict.PASS


def test_a_board_does_not_bridge_the_beams_under_it():
    """Evenly loaded, each built-in beam has w l² / 12 at its ends. A rigid board on firm contacts would give none."""
    walls = {name: block((x, -300, -100), (x + 40, 300, 0)) for name, x in (("A", -40), ("B", 1200))}
    beams = {name: block((0, y - 15, -60), (1200, y + 15, -20)) for name, y in (("Left", -200), ("Right", 200))}
    model = Model.of_shapes(walls | beams | {"Board": block((5, -215, -20), (1195, 215, -8))})
    joints = [j for j in found_joints(model) if j.kind.key == "weld" and "Board" not in j.site.parts]
    joints += [joint(model, "contact", name, (name, (600, y, -20))) for name, y in (("Left", -200), ("Right", 200))]
    feet = applied(model, "support", (-40, 0, -50), (1240, 0, -50))
    found = solved(model, joints, feet, applied(model, "load", (600, 0, -8), mass="200 kg", down=[0, 0, -1]))
    moments = [abs(found.path.loads[index].moment[0, 1]) for index in range(4)]
    assert moments == pytest.approx([100 * 9.80665 * 1200 / 12] * 4, rel=0.12)


def test_an_axle_lies_in_its_slots():
    def cheek(y):
        slot = round_bar(10, (0, y - 9, 80), (0, y + 9, 80)).fuse(block((-10, y - 9, 80), (10, y + 9, 110)))
        return block((-40, y - 4, 0), (40, y + 4, 100)).cut(slot).removeSplitter()

    model = Model.of_shapes(
        {"Near": cheek(-100), "Far": cheek(100), "Axle": round_bar(10, (0, -120, 80), (0, 120, 80))}
    )
    seats = [joint(model, "contact", name, (name, (0, y, 70))) for name, y in (("Near", -100), ("Far", 100))]
    feet = applied(model, "support", (0, -100, 0), (0, 100, 0))
    for force, verdict in ((-1000, Verdict.PASS), (1000, Verdict.FAIL)):
        found = solved(model, seats, feet, applied(model, "load", at=(0, 0, 90), force=newtons(0, 0, force)))
        assert found.verdict is verdict
        assert force > 0 or [r.force[0, 2] for r in found.path.reactions] == pytest.approx([500, 500], abs=1)


def test_a_hopper_hangs_in_its_ring():
    """With no friction needed, walls at 30° to the vertical press with twice the weight."""
    top = 20 + 200 * math.tan(math.radians(30))
    hopper = host.Part.makeCone(20, top, 200).cut(host.Part.makeCone(17, top - 3, 200))
    bore = 20 + 100 * math.tan(math.radians(30))
    ring = round_bar(150, (0, 0, 90), (0, 0, 100)).cut(round_bar(bore, (0, 0, 80), (0, 0, 110)))
    model = Model.of_shapes({"Hopper": hopper, "Ring": ring})
    seat = joint(model, "contact", "Seat", ("Ring", (120, 0, 100)))
    found = solved(model, [seat], applied(model, "support", (120, 0, 90)), applied(model, "load", self_weight=True))
    [pressing] = [reading.value for reading in found.results[0].readings if reading.key == "normal_force"]
    assert found.verdict is Verdict.PASS and pressing == pytest.approx(2 * hopper.Volume * WEIGHT, rel=0.03)


@pytest.mark.pure
def test_a_contact_with_no_model_tips_and_slides_by_statics():
    load = {"force": newtons(0, 200, -1000), "at": [0, 0, 600]}
    checks = by_id(checked("contact", load, length=600, width=400, friction=0.4))
    assert checks["contact.tipping"].utilisation == pytest.approx(200 * 600 / 1000 / 200, rel=1e-3)
    assert checks["contact.sliding"].utilisation == pytest.approx(0.5, rel=1e-2)


def test_a_seat_is_not_crushed():
    model = Model.of_shapes({"Base": block((-50, -50, -20), (50, 50, 0)), "Peg": block((-5, -5, 0), (5, 5, 30))})
    seat, foot = joint(model, "contact", "Seat", ("Base", (30, 30, 0))), applied(model, "support", (0, 0, -20))
    found = solved(model, [seat], foot, applied(model, "load", (0, 0, 30), force=newtons(0, 0, -30_000)))
    assert found.results[0].utilisation == pytest.approx(300 / 235, rel=1e-3)


def stand():
    """A mast on a 400 mm square plate."""
    model = Model.of_shapes(
        {"Plate": block((-200, -200, 0), (200, 200, 20)), "Mast": block((-15, -15, 20), (15, 15, 1000))}
    )
    return model, found_joints(model), sum(part.body.volume for part in model.parts) * WEIGHT


@pytest.mark.parametrize(("height", "check", "per_weight"), [(1000, "tipping", 0.2), (100, "sliding", 0.5)])
def test_what_stands_on_the_floor_may_tip_or_slide(height, check, per_weight):
    model, joints, weight = stand()
    for share in (0.8, 1.2):
        push = applied(model, "load", at=(15, 0, height), force=newtons(share * per_weight * weight, 0, 0), case="A")
        floor = applied(model, "support", type="floor", friction=0.5)
        found = solved(model, joints, floor, push, applied(model, "load", self_weight=True, case="A"))
        assert by_id(found.floors[0])[f"contact.{check}"].utilisation == pytest.approx(share, rel=0.01)
        assert found.verdict is (Verdict.PASS if share < 1 else Verdict.FAIL)


def test_a_frame_on_the_floor_is_checked_with_its_feet_slipping_and_not():
    """On rollers a portal's knees are free of moment; on pins they have 3 P l / 8 (2 k + 3), with k = h I_b / l I_c."""
    model = Model.of_shapes(portal(2000, 1500))
    load = applied(model, "load", at=(1000, 0, 1515), force=newtons(0, 0, -1000), name="P")
    found = solved(model, found_joints(model), applied(model, "support", type="floor"), load)
    knee_at = 0 if "Left" in found.joints[0].site.parts else 2000
    knee = [abs(carried(found, 0, "Beam", (knee_at, 0, 1500), case)[1][1]) for case in range(2)]
    assert list(found.path.cases) == ["P", "P (no slip)"]
    assert knee[0] < 15_000 and knee[1] == pytest.approx(3 * 1000 * 2000 / 8 / (2 * 0.75 * 0.75 + 3), rel=0.08)


def test_a_mass_acts_downwards_by_the_model_s_up():
    legs = {
        f"Leg{n}": block((x, 0, z), (x + 30, 700, z + 30))
        for n, (x, z) in enumerate([(0, 0), (570, 0), (0, 370), (570, 370)])
    }
    model = Model.of_shapes(legs | {"Top": block((-20, 700, -20), (620, 712, 420))})
    items = applied(model, "support", type="floor"), applied(model, "load", (300, 712, 200), mass="500 kg")
    found = solved(model, found_joints(model), *items)
    assert sum(r.force[0] for r in found.path.reactions) == pytest.approx([0, 500 * 9.80665, 0], abs=0.1)
    lying = told(model, up=(0, 0, 1))
    assert sum(r.force[0] for r in solved(lying, found_joints(lying), *items).path.reactions)[1] == pytest.approx(
        0, abs=1
    )


def test_masses_that_have_supports_hold_up_the_frame():
    tube = shapes.tube(40, 40, 3, (0, 0, 0), (0, 0, 500))
    parts = {
        "Plate": block((-100, -100, -10), (100, 100, 0)),
        "Post": tube,
        "Foot": round_bar(30, (0, 0, -40), (0, 0, -10)),
    }
    model = told(Model.of_shapes(parts), Foot={"role": "mass"})
    weld = joint(model, "weld", "Post", (20, 0, 0))
    found = solved(model, [weld], applied(model, "support", (0, 0, -40)), applied(model, "load", self_weight=True))
    assert found.verdict is Verdict.PASS and "taken as fixed" in str(found.warnings)


@pytest.fixture(scope="module")
def shelves():
    return (Model.of_shapes(shelf()), lambda xyz: xyz), placed_model(dict(reversed(shelf().items())), askew())


@settings(max_examples=6)
@given(x=st.floats(150, 450), y=st.floats(-150, 150), side=st.floats(-150, 150))
def test_a_resting_deck_is_in_equilibrium_however_it_is_turned(shelves, x, y, side):
    utilisations = []
    for model, moved in shelves:
        force, up = (np.subtract(moved(v), moved((0, 0, 0))) for v in ((side, 0, -1000), (0, 0, 1)))
        load = applied(model, "load", ("Deck", moved((300, 0, 10))), at=moved((x, y, 10)), force=newtons(*force))
        found = on_shelf(told(model, up=tuple(up)), load, moved=moved)
        weight = sum(part.body.volume for part in model.parts) * WEIGHT * ("own weight" in str(found.warnings))
        assert found.path.reactions[0].force[0] == pytest.approx(weight * up - force, abs=0.01)
        assert found.verdict is Verdict.PASS
        utilisations.append([result.utilisation for result in found.results])
    assert utilisations[0] == pytest.approx(utilisations[1], rel=0.03, abs=0.003)


@pytest.mark.parametrize(("short", "bearing"), [(0, {"Left", "Right"}), (2, {"Left", "Right", "Rail"})])
def test_a_rail_that_clears_the_floor_is_not_held_up_by_it_unless_the_feet_are_uneven(short, bearing):
    parts = {"Left": block((-60, -150, 0), (0, 150, 90)), "Right": block((800, -150, short), (860, 150, 90))}
    model = Model.of_shapes(parts | {"Rail": block((0, -20, 2), (800, 20, 42))})
    welds = [joint(model, "weld", f"At {x}", (x, -20, 22), (x, 20, 22)) for x in (0, 800)]
    load = applied(model, "load", (400, 0, 42), force=newtons(0, 0, -1000))
    found = solved(told(model, up=(0, 0, 1)), welds, applied(model, "support", type="floor"), load)
    assert {reaction.part for reaction in found.path.reactions} == bearing
    assert ("above the floor" in str(found.warnings)) == bool(short)
