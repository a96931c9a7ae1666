"""Joints that look sound to a careless check."""

import math

import pytest

from mecajoints.checks.findings import Verdict
from mecajoints.geometry.model import Model
from support import plates
from support.joints import by_id, checked

LIFT = {"force": [0, 0, "30 kN"], "at": [0, 0, 10]}
M8_CORE = math.pi / 4 * 6.466**2


def tapped_sheet(thickness):
    sheet = plates.plate((-200, 200), (-150, 150), (-thickness, 0), plates.SQUARE, 6.8)
    return plates.on(plates.cover() | {"Block": sheet})


def says(texts, words):
    return any(words in str(text) for text in texts)


def test_a_typed_thickness_of_the_tapped_part_limits_the_engagement():
    modelled = checked("bolts", LIFT, **tapped_sheet(3))
    overridden = checked("bolts", LIFT, **plates.on(plates.cover()), base_thickness=3)
    typed = checked("bolts", {"tension": "30 kN"}, size="M8", count=4, tapped=True, thickness=10, base_thickness=3)
    # One pitch is idle: 1.75 mm of threads shear at 0.6 × 360 MPa, with C3 between 0.897 and 1.06.
    plain = 0.6 * 360 * 0.875 * math.pi * 8 * 1.75 / 1.25
    for result in (modelled, overridden, typed):
        assert result.values["engagement"] == 3
        assert 0.897 * plain < by_id(result)["thread.nut_stripping"].capacity < 1.06 * plain
        assert result.verdict is Verdict.FAIL
    assert by_id(overridden)["bolt.punching"].capacity == by_id(modelled)["bolt.punching"].capacity


def test_a_thicker_cover_leaves_less_of_the_screw_engaged():
    result = checked("bolts", LIFT, **plates.on(plates.cover()), thickness=17, length=20)
    assert (result.values["grip"], result.values["engagement"]) == (17, 3)
    assert result.verdict is Verdict.FAIL


def test_an_engagement_longer_than_the_tapped_hole_is_pointed_out():
    assert says(checked("bolts", LIFT, **tapped_sheet(4), engagement=16).reasons, "more than the 4 mm")
    assert not says(checked("bolts", LIFT, **tapped_sheet(4), engagement=4).reasons, "typed engagement")


def test_a_screw_with_no_full_thread_holds_no_shear():
    result = checked("bolts", {"force": ["3 kN", 0, 0]}, **tapped_sheet(1))
    assert result.verdict is Verdict.UNCHECKED and says(result.reasons, "no full thread")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("load", "typed"), [({"cycles": 1e7}, {}), ({}, {"load_case": "III"})])
def test_a_reversed_load_pulls_whatever_its_sign(sign, load, typed):
    joint = {"size": "M8", "count": 4, "thickness": 10, "method": "allowable"}
    result = checked("bolts", {"force": [0, 0, f"{sign * 30} kN"]} | load, **joint, **typed)
    assert by_id(result)["bolt.tension"].demand == pytest.approx(7500 / M8_CORE, rel=1e-3)
    assert result.verdict is Verdict.FAIL


@pytest.mark.parametrize("kind", ["bolts", "rivets"])
def test_a_reversed_load_tears_out_towards_the_near_end(kind):
    joint = plates.on(plates.lap(end=20)) | ({"method": "allowable"} if kind == "bolts" else {})
    push = {"force": ["-10 kN", 0, 0], "at": [500, 0, 0]}
    steady, reversing = (by_id(checked(kind, load, **joint)) for load in (push, push | {"cycles": 1e6}))
    id = f"{kind[:-1]}.tear_out"
    assert reversing[id].demand == pytest.approx(5000 / (2 * (20 - 9) * 10))
    assert steady[id].demand < reversing[id].demand / 5


def test_a_push_across_a_gap_has_no_contact_face_to_go_to():
    joint = {"size": "M8", "thickness": 10, "gap": 40}
    assert checked("bolts", {"tension": "-500 kN"}, **joint).verdict is Verdict.UNCHECKED
    assert checked("bolts", {"tension": "5 kN"}, **joint).verdict is Verdict.PASS


def test_a_preloaded_bolt_punches_through_thin_sheet():
    result = checked("bolts", {"tension": "10 kN"}, size="M16", thickness=0.5, method="preloaded")
    punching = by_id(result)["bolt.punching"]
    assert punching.capacity == pytest.approx(0.6 * math.pi * 25.4 * 0.5 * 360 / 1.25, rel=0.03)
    assert result.verdict is Verdict.FAIL


def test_holes_that_face_no_hole_carry_nothing():
    shapes = plates.lap(plates.SQUARE)
    shapes["Gusset"] = plates.plate((-600, 120), (-200, 200), (-20, 0), plates.SQUARE[:2])
    picks = [(x + 9, y, 10) for x, y in plates.SQUARE]
    result = checked("bolts", {"force": ["150 kN", 0, 0], "at": [500, 0, 0]}, model=Model.of_shapes(shapes), pick=picks)
    assert result.verdict is Verdict.UNCHECKED and says(result.reasons, "no hole facing them")


def splice():
    """Both halves of a cover plate, picked as one group."""
    shapes = {
        "Cover": plates.plate((-90, 90), (-85, 85), (0, 15), plates.SQUARE),
        "Left": plates.plate((-600, 0), (-85, 85), (-15, 0), plates.SQUARE[:2]),
        "Right": plates.plate((0, 600), (-85, 85), (-15, 0), plates.SQUARE[2:]),
    }
    return {"model": Model.of_shapes(shapes), "pick": [(x + 9, y, 15) for x, y in plates.SQUARE]}


def test_the_plates_of_a_splice_are_told_apart():
    result = checked("bolts", {"force": ["200 kN", 0, 0]}, **splice())
    assert sorted(map(len, result.site.holders)) == [1, 2]
    assert says(result.warnings, "In a splice")


def test_a_pull_on_one_plate_of_a_splice_is_not_shared_with_the_other():
    """Its two M16 would take 100 kN each, against 60.3 kN."""
    pull = {"force": ["200 kN", 0, 0], "at": [600, 0, 0]}
    whole = splice()
    result = checked("bolts", pull, **whole)
    assert result.verdict is Verdict.UNCHECKED and says(result.reasons, "does not reach the others")
    assert checked("bolts", {"force": pull["force"]}, **whole).verdict is Verdict.UNCHECKED
    half = checked("bolts", pull, model=whole["model"], pick=whole["pick"][2:])
    assert by_id(half)["bolt.shear"].utilisation == pytest.approx(100 / 60.29, rel=2e-3)
    assert checked("bolts", pull, **whole, loaded_side="second").verdict is Verdict.PASS
    assert checked("bolts", pull | {"at": [0, 0, 15]}, **whole).verdict is Verdict.PASS


LAP = {"size": "M12", "count": 2, "pitch": 50, "thickness": 10, "edge_distance": 30}


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"tapped": True, "length": 20, "engagement": 18}, "does not reach"),
        ({"tapped": True, "base_thickness": 5, "engagement": 18}, "more than the 5 mm"),
        ({"grip": 8}, "grip"),
        ({"grip": 15, "base_thickness": 10}, "grip"),
        ({"width": 50}, "do not fit"),
        ({"hole_diameter": 15, "hole_type": "normal"}, "hole_type"),
        ({"head": "countersunk", "thickness": 4}, "deeper than its plate"),
        ({"method": "allowable", "grade": "4.6", "allowable_shear": "300 MPa"}, "240 MPa"),
        ({"method": "allowable", "material": "S235", "allowable_plate_tension": "300 MPa"}, "235 MPa"),
    ],
)
def test_typed_values_that_contradict_one_another_never_pass(typed, words):
    light = {"shear": "2 kN", "tension": "1 kN"}
    assert checked("bolts", light, **LAP).verdict is Verdict.PASS
    result = checked("bolts", light, **LAP | typed)
    assert result.verdict is Verdict.UNCHECKED and says(result.reasons, words)


def test_a_typed_grip_leaves_the_second_plate_only_the_rest():
    assert checked("bolts", {"shear": "2 kN"}, grip=13, **LAP).values["base_thickness"] == 3


def test_a_set_screw_holds_what_its_maker_charts():
    """Unbrako lists 35 lbf·in for a #4 screw on a 7/16 in shaft, and advises a factor of 2."""
    typed = {"method": "set screw", "size": "#4-40", "shaft_diameter": "7/16 in"}
    assert checked("bolts", {"torque": "17.5 lbf*in"}, **typed).utilisation == pytest.approx(1)
    assert checked("bolts", {"axial": "100 N"}, holding_force="250 N", **typed).utilisation == pytest.approx(0.8)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"method": "preloaded", "pitch": 16}, "heads"),
        ({"method": "preloaded", "thickness": None, "grip": 20, "count": 20, "circle_diameter": 40}, "heads"),
        ({"method": "allowable", "hole_diameter": 16.2}, "too wide"),
        ({"packing": 20}, "packing"),
    ],
)
def test_bolts_that_cannot_be_fitted_or_cannot_bear_never_pass(typed, words):
    typed = {key: value for key, value in (LAP | typed).items() if value is not None}
    result = checked("bolts", {"shear": "500 N"}, **typed)
    assert result.verdict is Verdict.UNCHECKED and says(result.reasons, words)


@pytest.mark.parametrize(
    ("kind", "typed"), [("bolts", {"size": "M16"}), ("rivets", {"diameter": 16, "setting": "hot"})]
)
def test_a_thin_plate_folds_under_a_sound_fastener(kind, typed):
    """A T-stub with circular yield lines bears π t² fy on each bolt: 6.64 kN in 3 mm of S235."""
    typed = typed | {"thickness": 3, "edge_distance": 35}
    assert checked(kind, {"tension": "6.6 kN"}, **typed).verdict is Verdict.PASS
    assert says(checked(kind, {"tension": "6.7 kN"}, **typed).reasons, "folds")
    assert checked(kind, {"tension": "6.7 kN"}, stiff_plates=True, **typed).verdict is Verdict.PASS


def test_a_narrow_lever_yields_at_its_holes():
    """The net section, 50 × 8 less Ø18, is fully plastic at 8 × (50² − 18²) / 4 × 235 = 1.02 kN·m."""
    holes = [(0, 0), (200, 0)]
    lever = plates.plate((-30, 600), (-25, 25), (0, 8), holes, 18)
    base = plates.plate((-100, 300), (-150, 150), (-20, 0), holes, 18)
    picked = {"model": Model.of_shapes({"Lever": lever, "Base": base}), "pick": [(9, 0, 8), (209, 0, 8)]}
    light, heavy = ({"force": [0, force, 0], "at": [600, 0, 0]} for force in ("2.5 kN", "2.6 kN"))
    assert checked("bolts", light, **picked).verdict is Verdict.PASS
    assert says(checked("bolts", heavy, **picked).reasons, "yields in bending")
    typed = {"size": "M16", "count": 2, "pitch": 200, "thickness": 8, "edge_distance": 25}
    assert says(checked("bolts", {"torque": "2 kN*m"}, **typed).warnings, "yields in bending")


def test_a_seat_over_the_edge_bears_on_what_is_left():
    typed = LAP | {"method": "preloaded", "preload": "20 kN"}
    whole, cut = (checked("bolts", {"tension": "1 N"}, **typed | {"edge_distance": e}) for e in (30, 7))
    radius = 16.63 / 2
    ring = math.pi * (radius**2 - 6.75**2)
    segment = radius**2 * math.acos(7 / radius) - 7 * math.sqrt(radius**2 - 49)
    pressures = [by_id(result)["bolt.head_pressure"].demand for result in (whole, cut)]
    assert pressures == pytest.approx([20e3 / ring, 20e3 / (ring - segment)], rel=1e-4)
