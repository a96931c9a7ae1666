"""Weld types, sizes, materials and rules, on welds that need no model."""

import json
import math
from xml.etree import ElementTree

import numpy as np
import pytest

from mecajoints.drawing.meshes import Mesh, WorstPoint
from mecajoints.language import using
from mecajoints.origins import Origin
from support.joints import by_id, checked, readings

pytestmark = pytest.mark.pure

TEE = {"shape": "two-lines", "width": 100, "height": 10, "thickness": 10, "other_thickness": 12, "craters": False}
PULL = {"tension": "50 kN"}
ALONG = {"force": ["50 kN", "0 N", "0 N"]}


def tee(*loads, **typed):
    return checked("weld", *loads, **TEE | typed)


def says(texts, words):
    return any(words in str(text) for text in texts)


def schedule(result):
    return [{str(title): cell for title, cell in row.cells.items()} for row in result.kind.schedule(result)]


def test_with_no_throat_a_modest_one_is_assumed():
    for thickness, other, gap, expected in ((10, 12, 0, 3), (20, 30, 0, 5), (2, 10, 0, 2), (10, 12, 1, 4)):
        result = tee({"tension": "1 kN"}, thickness=thickness, height=thickness, other_thickness=other, gap=gap)
        entry = result.values.entry("throat")
        assert (entry.value, entry.origin, result.verdict) == (expected, Origin.ASSUMED, "pass")
    assert says(checked("weld", PULL, length=100).reasons, "(throat)")


def test_leg_deep_penetration_and_gap_set_the_effective_throat():
    for typed, throat in (
        ({"leg": 7}, 7 / 2**0.5),
        ({"throat": 4, "deep_throat": 6}, 6),
        ({"throat": 5, "gap": 2}, 5 - 2 / 2**0.5),
    ):
        assert readings(tee(PULL, **typed))["area"] == pytest.approx(200 * throat)
    assert says(tee(PULL, throat=3, gap=5).reasons, "leaves no throat")


def test_on_a_skew_joint_one_leg_gives_two_throats():
    result = tee(PULL, leg=8, angle=70)
    assert sorted(bead.throat for bead in result.layout.beads) == pytest.approx(8 * np.cos(np.radians([55, 35])))


def test_the_range_of_angles_is_enforced():
    assert tee(PULL, throat=5, angle=60).verdict == "pass"
    result = tee(PULL, throat=5, angle=50)
    assert result.verdict == "unchecked" and says(result.reasons, "130°") and says(result.warnings, "under 60°")


def test_seams_of_different_throats_move_the_centroid():
    result = tee(PULL, throat=3, seam_throats=[{"seam": 2, "throat": 6}])
    assert result.position[1] == pytest.approx(5 * (6 - 3) / 9)
    assert [row["Size"] for row in schedule(result)] == ["a3", "a6"]


def test_the_weaker_part_governs_and_typed_factors_act():
    for typed, capacity in (
        ({"material": "S355"}, 470 / 0.9 / 1.25),
        ({"material": "S355", "other_material": "S235"}, 360),
        ({"material": "S235", "other_material": "S355"}, 360),
        ({"material": "S355", "gamma_m2": 1.35}, 470 / 0.9 / 1.35),
        ({"yield_strength": "300 MPa", "tensile_strength": "440 MPa"}, 440 / 1.25),
        ({"material": "S355", "method": "NF P 22-470", "other_thickness": 20}, 345),
        ({"material": "S275", "method": "NF P 22-470"}, 275 / 0.85),
    ):
        assert by_id(tee(PULL, throat=5, **typed))["weld.throat"].capacity == pytest.approx(capacity)
    titles = [line.title for line in by_id(tee(PULL, throat=5))["weld.throat"].working]
    assert says(titles, "Tensile strength of S235 (EN 10025-2)")


@pytest.mark.parametrize("key", ["material", "other_material"])
@pytest.mark.parametrize("material", ["6082-T6", "EN-GJL-250", "304L", "42CrMo4"])
def test_the_codes_refuse_other_metals(key, material):
    result = tee(PULL, throat=5, **{key: material})
    assert result.verdict == "unchecked" and says(result.reasons, "does not cover")


def test_aluminium_takes_an_allowable_stress_once_its_weld_strength_is_given():
    typed = {"throat": 5, "material": "6082-T6", "method": "allowable", "safety_factor": 2}
    assert says(tee(PULL, **typed).reasons, "weld_strength")
    checks = by_id(tee(PULL, weld_strength="180 MPa", **typed))
    assert checks["weld.throat"].capacity == checks["weld.parent"].capacity == 90


def test_the_parent_metal_fails_where_the_weld_would_hold():
    result = tee({"tension": "120 kN"}, throat=5, thickness=4, height=4)
    checks = by_id(result)
    assert result.governing.id == "weld.parent" and checks["weld.throat"].verdict == "pass"
    assert checks["weld.parent"].demand == pytest.approx(120e3 / 400)
    assert checks["weld.other_parent"].demand == pytest.approx(3**0.5 * 120e3 / (200 * 12))
    bent = tee({"moment": ["200 N*m", "0 N*m", "0 N*m"]}, throat=5)
    assert by_id(bent)["weld.parent"].demand == pytest.approx(4 * 200e3 / (100 * 10**2))


def test_an_unknown_thickness_is_named_as_not_covered():
    result = checked("weld", PULL, shape="circle", diameter=80, throat=4)
    assert says(result.not_covered, "the attached part") and says(result.not_covered, "the other part")


@pytest.mark.parametrize(
    ("typed", "rule"),
    [
        ({"throat": 2.5}, "weld.least_throat"),
        ({"throat": 5, "width": 29}, "weld.least_length"),
        ({"throat": 7, "width": 41}, "weld.least_length"),
        ({"throat": 4, "width": 400, "run_length": 50, "runs": 3}, "weld.run_gap"),
    ],
)
def test_a_broken_rule_fails_the_weld(typed, rule):
    result = tee({"tension": "1 kN"}, **typed)
    assert result.verdict == "fail" and result.governing.id == rule and result.governing.rule


def test_a_short_run_beside_long_ones_carries_nothing():
    rows = [{"start": [0, y, 0], "end": [end, y, 0], "side": [0, 1, 0]} for y, end in ((0, 100), (50, 100), (99, 20))]
    result = checked("weld", PULL, seams=rows, throat=4, craters=False)
    assert readings(result)["effective_length"] == 200 and says(result.warnings, "left out")


def test_advice_is_a_warning():
    assert says(tee(PULL, throat=8).warnings, "over 0.7 times")
    assert says(tee(PULL, throat=3, other_thickness=30).warnings, "advises a 5 mm throat")
    assert says(tee(ALONG, throat=4, arrangement="lap", width=60, height=80).warnings, "15 throats long")
    assert not tee(PULL, throat=5).warnings


def test_a_long_lap_is_reduced():
    long = {"throat": 4, "width": 1200, "height": 80}
    assert by_id(tee(ALONG, arrangement="lap", **long))["weld.throat"].capacity == pytest.approx(0.8 * 360)
    assert by_id(tee(ALONG, **long))["weld.throat"].capacity == pytest.approx(360)
    assert says(tee(ALONG, arrangement="lap", **long | {"width": 4000}).reasons, "450 throats")


def spans(result):
    return [tuple(np.round(bead.path.points[[0, -1], 0], 6)) for bead in result.layout.beads]


def test_intermittent_runs_lie_where_they_are_drawn():
    runs = {"throat": 4, "width": 350, "run_length": 50}
    chain = [(-175, -125), (-25, 25), (125, 175)] * 2
    assert spans(tee(PULL, runs=3, **runs)) == spans(tee(PULL, run_gap=100, **runs)) == chain
    assert spans(tee(PULL, runs=2, run_gap=30, run_start=10, **runs))[:2] == [(-165, -115), (-85, -35)]
    assert readings(tee(PULL, runs=3, **runs | {"craters": True}))["effective_length"] == pytest.approx(6 * 42)


@pytest.mark.parametrize("reverse", [False, True])
def test_staggered_runs_alternate_whichever_way_the_seams_run(reverse):
    ends = [[400, 5, 0], [0, 5, 0]] if reverse else [[0, 5, 0], [400, 5, 0]]
    rows = [
        {"start": [0, -5, 0], "end": [400, -5, 0], "side": [0, -1, 0]},
        {"start": ends[0], "end": ends[1], "side": [0, 1, 0]},
    ]
    typed = {"throat": 4, "thickness": 10, "craters": False, "pattern": "staggered", "run_length": 50, "runs": 3}
    result = checked("weld", PULL, seams=rows, **typed)
    assert sorted(min(span) for span in spans(result)) == [0, 70, 140, 210, 280, 350]
    assert by_id(result)["weld.run_gap"].demand == pytest.approx(20)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"throat": 4, "leg": 6}, "not both"),
        ({"throat": 5, "deep_throat": 4}, "cannot be the smaller"),
        ({"throat": 4, "runs": 3, "run_length": 40}, "do not fit"),
        ({"throat": 4, "runs": 2, "run_length": 40, "run_gap": 30}, "do not fit"),
        ({"throat": 4, "run_length": 120, "run_gap": 30}, "do not fit"),
        ({"throat": 4, "shape": "line", "pattern": "staggered", "runs": 2, "run_length": 30}, "each face"),
        ({"throat": 4, "seam_throats": [{"seam": 3, "throat": 4}]}, "seam 3"),
        ({"throat": 4, "up": [0, 0, 0]}, "cannot be zero"),
    ],
)
def test_contradictions_are_refused(typed, words):
    assert words in str(tee(PULL, **typed).refusal)


def test_bad_typed_seams_are_refused_by_number():
    good = {"start": [0, 0, 0], "end": [100, 0, 0], "side": [0, 1, 0]}
    for bad, words in ((good | {"end": [0, 0, 0]}, "seam 2"), (good | {"side": [1, 0, 0]}, "seam 2"), (good, "same")):
        assert words in str(checked("weld", PULL, seams=[good, bad], throat=4).refusal)


def test_a_butt_is_the_section_of_the_part():
    plate = {"type": "butt", "length": 200, "thickness": 10, "craters": False}
    for case, stress in (
        ({"moment": ["500 N*m", "0 N*m", "0 N*m"]}, 5e5 / (200 * 10**2 / 6)),
        ({"moment": ["0 N*m", "5 kN*m", "0 N*m"]}, 5e6 / (10 * 200**2 / 6)),
        (ALONG, 3**0.5 * 25),
    ):
        for both_sides in (False, True):
            result = checked("weld", case, both_sides=both_sides, **plate)
            assert by_id(result)["weld.butt"].demand == pytest.approx(stress)
    assert by_id(checked("weld", PULL, codap_category="D", **plate))["weld.butt"].capacity == pytest.approx(0.7 * 235)


def test_a_butt_round_a_tube_or_a_bar_counts_no_metal_twice():
    for typed, area, inertia in (
        ({"shape": "circle", "diameter": 60, "thickness": 5}, math.pi * 275, math.pi * (60**4 - 50**4) / 64),
        ({"shape": "circle", "diameter": 40, "thickness": 40}, math.pi * 400, math.pi * 40**4 / 64),
        ({"shape": "rectangle", "width": 40, "height": 80, "thickness": 4}, 896, (40 * 80**3 - 32 * 72**3) / 12),
        ({"shape": "rectangle", "width": 100, "height": 10, "thickness": 10}, 1000, 10 * 100**3 / 12),
    ):
        figures = readings(checked("weld", PULL, type="butt", **typed))
        assert [figures["area"], figures["second_moment_u"]] == pytest.approx([area, inertia], rel=2e-3)


def test_a_partial_butt_from_one_side_feels_its_offset():
    plate = {"type": "partial-butt", "length": 200, "thickness": 12, "penetration": 4, "craters": False}
    centred = {"force": ["0 N", "0 N", "40 kN"], "at": [0, 6, 0]}
    one, both = (by_id(checked("weld", centred, both_sides=sides, **plate)) for sides in (False, True))
    assert both["weld.normal"].demand == pytest.approx(40e3 / 1600)
    assert one["weld.normal"].demand == pytest.approx(40e3 / 800 + 6 * 40e3 * 4 / (200 * 4**2))


def test_a_step_in_thickness_needs_a_taper():
    plates = {"type": "butt", "length": 200, "thickness": 10, "other_thickness": 16}
    assert says(checked("weld", PULL, **plates).warnings, "over 24 mm")
    assert [checked("weld", PULL, taper_length=n, **plates).verdict for n in (20, 24)] == ["fail", "pass"]


def test_plugs_and_slots_carry_shear_on_their_area():
    plugs = checked("weld", ALONG, type="plug", hole_width=20, count=2, pitch=60, thickness=8)
    assert plugs.utilisation == pytest.approx(50e3 / (2 * math.pi * 100) / 207.846, rel=1e-4)
    assert schedule(plugs)[0]["Deposited mass (g)"] == pytest.approx(2 * math.pi * 100 * 8 * 7.85e-3, abs=0.1)
    slot = checked("weld", ALONG, type="slot", hole_width=20, slot_length=60, thickness=8)
    assert readings(slot)["area"] == pytest.approx(40 * 20 + math.pi * 100, rel=1e-3)
    twisted = checked("weld", {"torque": "100 N*m"}, type="plug", hole_width=20, thickness=8)
    assert by_id(twisted)["weld.plug"].demand == pytest.approx(16e5 / (math.pi * 20**3), rel=2e-3)
    assert checked("weld", ALONG, type="plug", hole_width=20, thickness=14).governing.id == "weld.plug_width"


SPOTS = {"type": "spot", "count": 4, "pitch": 30, "thickness": 1, "edge_distance": 12}


def test_spots_are_checked_for_shear_tearing_and_the_edge():
    checks = by_id(checked("weld", {"shear": "8 kN"}, **SPOTS))
    assert checks["weld.spot"].demand == pytest.approx(2000)
    capacities = [checks[id].capacity for id in ("weld.spot", "weld.spot_tearing", "weld.spot_end")]
    assert capacities == pytest.approx(np.array([math.pi * 25 / 4, 2.7 * 5, 1.4 * 12]) * 360 / 1.25)
    assert says(checked("weld", ALONG, **SPOTS | {"thickness": 5}).reasons, "up to 3 mm")


@pytest.mark.parametrize("case", [{"tension": "100 N"}, {"shear": "1 kN", "bending": "20 N*m"}])
def test_pulled_or_peeled_sheets_never_pass(case):
    assert says(checked("weld", case, **SPOTS).reasons, "shear only")


def test_a_seam_weld_is_no_stronger_than_its_sheet():
    result = checked("weld", {"shear": "10 kN"}, type="seam", length=200, nugget=4, thickness=1)
    assert result.utilisation == pytest.approx(10e3 / 200 / (360 / 3**0.5 / 1.25), rel=0.01)


@pytest.mark.parametrize("type", ["stud", "edge", "flanged", "overlay"])
def test_a_type_that_is_only_drawn_has_a_symbol_and_no_verdict(type):
    result = checked("weld", PULL, type=type, length=100, size=4)
    assert result.verdict == "unchecked" and len(result.kind.callouts(result)) == 1


def test_the_face_of_a_tube_folds_before_the_weld_breaks():
    branch = {"shape": "rectangle", "width": 50, "height": 50, "thickness": 4, "other_thickness": 4, "throat": 4}
    resistance = 235 * 4**2 * (2 * 0.5 + 4 * 0.5**0.5) / 0.5
    result = checked("weld", PULL, wall_width=100, **branch)
    assert result.governing.id == "weld.wall" and result.utilisation == pytest.approx(50e3 / resistance)


def test_a_slender_tube_is_beyond_the_eurocode():
    branch = {"shape": "rectangle", "width": 50, "height": 50, "thickness": 4, "other_thickness": 4, "throat": 4}
    light = {"tension": "1 kN"}
    assert checked("weld", light, wall_width=140, **branch).verdict == "pass"
    for sizes in ({"wall_width": 150}, {"wall_width": 100, "wall_height": 150}):
        assert says(checked("weld", light, **branch | sizes).reasons, "35 thicknesses")
    assert checked("weld", light, wall_width=150, method="allowable", **branch).verdict == "pass"


def test_shear_along_a_flange_is_not_crowded_but_a_pull_is():
    share = (20 + 7 * 0.6 * 6) / 100
    for case, gain in ((ALONG, 1), (PULL, 1 / share)):
        checks = by_id(tee(case, throat=5, other_thickness=6, web_width=20))
        assert checks["weld.effective_throat"].demand == pytest.approx(gain * checks["weld.throat"].demand)


@pytest.mark.parametrize(
    ("typed", "method"),
    [
        ({"thickness": 4}, "directional"),
        ({"thickness": 3}, "allowable"),
        ({"other_thickness": 3}, "allowable"),
        ({"shape": "rectangle", "height": 50, "thickness": 2.5}, "directional"),
        ({"shape": "rectangle", "height": 50, "thickness": 2}, "allowable"),
    ],
)
def test_a_wall_too_thin_for_the_eurocode_never_passes_by_it(typed, method):
    light = {"tension": "5 kN"}
    result = tee(light, throat=3, **typed)
    assert (result.verdict, result.values["method"]) == ("pass", method)
    assert says(result.warnings, "allowable stress") == (method == "allowable")
    for insisted in ({"method": "directional"}, {"method": "simplified"}, {"gamma_m2": 1.3}):
        assert tee(light, throat=3, **typed | insisted).verdict == ("unchecked" if method == "allowable" else "pass")


@pytest.mark.parametrize(
    ("typed", "key"),
    [
        ({"throat": 5, "method": "CM66"}, "gamma_m2"),
        ({"throat": 5, "method": "NF P 22-470"}, "correlation_factor"),
        ({"throat": 5, "method": "allowable"}, "gamma_m2"),
        ({"type": "butt"}, "correlation_factor"),
        ({"throat": 5}, "fatigue_factor"),
    ],
)
def test_a_typed_factor_that_goes_unused_is_named(typed, key):
    assert says(tee(PULL, **typed | {key: 1.5}).warnings, f"({key}) is not used")


def test_a_members_stress_range_is_never_dropped():
    ranges = {"tension": "1 kN", "cycles": 2e6}
    assert says(tee(ranges, throat=5, member_stress_range="150 MPa").reasons, "member_stress_range")
    assert tee(ranges, throat=5, member_stress_range="150 MPa", fatigue_detail="11").verdict == "fail"


def test_a_point_has_decimal_commas_in_french_but_not_in_json():
    centroid = readings(tee(PULL, throat=3, seam_throats=[{"seam": 2, "throat": 6}]))["centroid"]
    with using("fr"):
        assert (str(centroid), json.dumps(centroid)) == ("0; 1,67; 0", '"0; 1.67; 0"')


@pytest.mark.parametrize(("force", "classes"), [("50 kN", "BCC"), ("100 kN", "ABC"), ("150 kN", "AAB"), (None, "AAB")])
def test_the_quality_class_follows_risk_and_stress(force, classes):
    loads = [{"tension": force}] if force else []
    assert "".join(readings(tee(*loads, throat=5, risk=f"R{n}"))["quality_class"] for n in (1, 2, 3)) == classes


def test_the_schedule_tells_staggered_runs_and_a_cover_fillet():
    runs = {"throat": 4, "width": 400, "run_length": 50, "run_gap": 80}
    assert schedule(tee(PULL, **runs))[0]["Size"] == "a4 3 × 50 (80)"
    assert schedule(tee(PULL, pattern="staggered", **runs))[0]["Size"] == "a4 3 × 50 Z (80)"
    assert schedule(tee(PULL, type="butt", arrangement="tee", cover_throat=4))[0]["Size"] == "a4"


def test_two_tacks_are_a_hinge_and_never_pass():
    result = checked("weld", PULL, shape="two-lines", width=1, height=300, throat=5, craters=False)
    assert result.verdict == "unchecked" and says(result.reasons, "hinge")


def test_the_schedule_carries_the_class_and_its_inspection():
    (row,) = schedule(tee({"tension": "100 kN"}, throat=5, risk="R1", process="135", level="C"))
    assert (row["Size"], row["Length (mm)"], row["Process"], row["Quality level"]) == ("a5", 200, "135", "C")
    assert (row["Quality class"], row["Welder's grade"]) == ("A", "I") and "RT/UT" in row["Extent of inspection"]
    assert row["Deposited mass (g)"] == pytest.approx(25 * 200 * 7.85e-3, abs=0.06)
    for material, expected in (("S235", "VT 100 %"), ("S355", "VT 100 %, MT/PT > 10 %")):
        assert readings(tee(PULL, throat=5, material=material, other_thickness=20))["inspection"] == expected


@pytest.mark.parametrize(
    ("typed", "position"),
    [
        ({}, "PB"),
        ({"up": [0, 0, -1]}, "PD"),
        ({"up": [1, 0, 0]}, "PF"),
        ({"shape": "line", "up": [0, -1, 1]}, "PA"),
        ({"shape": "circle", "diameter": 80, "up": [1, 0, 0]}, "PH"),
        ({"shape": "line", "type": "butt"}, "PC"),
    ],
)
def test_the_position_is_suggested_from_the_up_direction(typed, position):
    assert tee(PULL, throat=5, **typed).values["position"] == position


def test_the_bead_is_shaded_up_to_its_worst_point():
    result = tee({"force": ["15 kN", "2 kN", "20 kN"], "at": [0, 0, 80]}, throat=5)
    *meshes, worst = result.kind.overlay(result)
    shades, vertices = (np.concatenate([getattr(m, name) for m in meshes]) for name in ("utilisation", "vertices"))
    assert worst == WorstPoint((-50, -5, 0)) and tuple(vertices[shades.argmax()]) == pytest.approx(worst.at)
    assert shades.max() == pytest.approx(by_id(result)["weld.throat"].utilisation) and shades.min() < shades.max() / 3


def test_a_weld_that_fails_or_is_unchecked_for_another_reason_is_not_shaded_green():
    for result in (tee({"tension": "1 kN"}, throat=2), tee(throat=5), tee(PULL, throat=5, material="304L")):
        drawn = list(result.kind.overlay(result))
        assert drawn and all(isinstance(item, Mesh) and item.utilisation is None for item in drawn)


@pytest.mark.parametrize(
    "typed",
    [
        TEE | {"throat": 5},
        TEE | {"type": "butt", "arrangement": "tee", "cover_throat": 4},
        {"type": "partial-butt", "shape": "circle", "diameter": 60, "thickness": 8, "penetration": 5},
        {"type": "flare", "shape": "two-lines", "width": 100, "height": 40, "corner_radius": 10},
        {"type": "slot", "hole_width": 20, "slot_length": 50, "thickness": 6},
        {"type": "seam", "length": 200, "nugget": 4, "thickness": 1},
        SPOTS,
    ],
)
def test_every_type_is_drawn_and_scheduled_in_both_languages(typed):
    result = checked("weld", {"force": ["2 kN", "0 N", "0 N"]}, **typed)
    assert result.verdict == "pass" and result.kind.callouts(result) and schedule(result)
    assert all(np.isfinite(item.vertices).all() for item in result.kind.overlay(result) if isinstance(item, Mesh))
    with using("fr"):
        ((_, sketch),) = result.kind.sketches(result)
        assert "τ∥" in "".join(ElementTree.fromstring(sketch.svg()).itertext())


def test_sizes_rise_to_the_thinner_part_in_the_terms_that_were_typed():
    by_throat, by_leg = tee(PULL, throat=5), tee(PULL, leg=7)
    throats = [size.inputs["throat"] for size in by_throat.kind.sizes(by_throat)]
    assert throats == sorted(throats) and {3, 4, 5} < set(throats) and throats[-1] == 10
    assert all(set(size.inputs) == {"leg"} for size in by_leg.kind.sizes(by_leg))


@pytest.mark.parametrize("other_thickness", [12, 16, 30])
def test_no_size_is_offered_that_the_advice_calls_too_small(other_thickness):
    result = tee(PULL, throat=8, other_thickness=other_thickness)
    smallest = next(iter(result.kind.sizes(result)))
    assert not tee(PULL, other_thickness=other_thickness, **smallest.inputs).warnings


def test_long_side_fillets_do_not_pass_a_strip_that_yields_between_them():
    strip = {"arrangement": "lap", "width": 200, "height": 40, "thickness": 8, "throat": 5}
    light, heavy = ({"force": [force, 0, 0]} for force in ("75 kN", "76 kN"))  # 40 × 8 × 235 is 75.2 kN
    assert tee(light, **strip).verdict == "pass"
    assert says(tee(heavy, **strip).reasons, "section_area")
    # Fully plastic at the lap's end, 300 mm from the force: 752 N·m on edge, 150.4 N·m flat.
    for direction, most in (((0, 1, 0), 752e3 / 300), ((0, 0, 1), 150.4e3 / 300)):
        cases = ({"force": [f"{x * most * share} N" for x in direction], "at": [400, 0, 0]} for share in (0.99, 1.01))
        assert [tee(case, **strip).verdict for case in cases] == ["pass", "unchecked"]
    assert tee(heavy, section_area="320 mm²", **strip).governing.id == "weld.section"
    assert [tee(heavy, section_area=area, **strip).verdict for area in ("320 mm²", "6 cm²")] == ["fail", "pass"]


def test_a_plug_tears_out_of_a_thin_plate():
    result = checked("weld", ALONG, type="plug", hole_width=30, thickness=1)
    assert result.governing.id == "weld.plug_tearing"
    assert result.utilisation == pytest.approx(50e3 / (math.pi * 30 * 360 / 3**0.5 / 1.25), rel=1e-3)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        (TEE | {"throat": 3, "deep_throat": 9}, "too thin"),
        (TEE | {"type": "butt", "penetration": 3}, "partial-butt"),
        (TEE | {"type": "partial-butt", "penetration": 4, "throat": 2}, "either"),
        (TEE | {"type": "flare", "thickness": 4, "corner_radius": 4, "penetration": 12}, "deeper than the groove"),
        (SPOTS | {"nugget": 9, "edge_distance": 20}, "much wider"),
    ],
)
def test_a_weld_that_cannot_be_made_never_passes(typed, words):
    result = checked("weld", {"shear": "1 kN"}, **typed)
    assert result.verdict == "unchecked" and says(result.reasons, words)


def test_a_fillet_cannot_borrow_the_fatigue_class_of_a_ground_butt():
    ranges = {"tension": "5 kN", "cycles": 2e6}
    assert says(tee(ranges, throat=5, fatigue_detail="1").reasons, "stronger than 17")
    assert checked("weld", ranges, type="butt", length=100, thickness=10, fatigue_detail="1").verdict == "pass"


def test_a_flexing_tube_wall_does_not_pass_on_the_nominal_stress_of_its_branch():
    """The branch has only 11 MPa, but the face bears 28 % of the load that folds it, and so yields at each cycle."""
    branch = {"shape": "rectangle", "width": 50, "height": 50, "thickness": 4, "other_thickness": 4, "throat": 4}
    heavy, light = ({"tension": force, "cycles": 2e6} for force in ("8 kN", "1 kN"))
    assert checked("weld", heavy, **branch).verdict == "pass"
    assert says(checked("weld", heavy, wall_width=100, **branch).reasons, "hot-spot")
    assert checked("weld", light, wall_width=100, **branch).verdict == "pass"


def test_a_bare_bending_moment_meets_a_tubes_wall_in_its_worst_direction():
    branch = {"shape": "rectangle", "width": 30, "height": 50, "thickness": 4, "other_thickness": 4, "wall_width": 80}

    def wall(case):
        return by_id(checked("weld", case, **branch))["weld.wall"].utilisation

    turned = [[f"{200 * f(angle)} N*m" for f in (math.cos, math.sin)] for angle in np.radians(np.arange(0, 91, 3))]
    assert wall({"bending": "200 N*m"}) == pytest.approx(max(wall({"moment": [*m, 0]}) for m in turned), rel=1e-3)
