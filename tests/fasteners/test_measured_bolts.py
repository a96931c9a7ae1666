"""Groups picked on real solids."""

from functools import cache

import numpy as np
import pytest

from mecajoints import host
from mecajoints.checks.findings import Verdict
from mecajoints.drawing.meshes import Arrow, Mesh, WorstPoint
from mecajoints.geometry.model import Model
from support import plates
from support.joints import askew, by_id, checked, placed_model

BEARING = 360 * 16 * 10 / 1.25
PULL = {"force": ["100 kN", 0, 0], "at": [500, 0, 0]}
LIFT = {"force": [0, 0, "12 kN"], "at": [0, 0, 10]}
SKEW = {"force": ["30 kN", "-20 kN", "5 kN"], "at": [200, 30, 10]}


@cache
def lap():
    return plates.on(plates.lap(plates.SQUARE))


@cache
def cover():
    return plates.on(plates.cover())


def test_bearing_follows_the_force():
    """Pulled, the tie bears towards its end, 30 mm away. Pushed, it bears towards its body."""
    pulled = by_id(checked("bolts", PULL, **lap()))["bolt.bearing"]
    pushed = by_id(checked("bolts", PULL | {"force": ["-100 kN", 0, 0]}, **lap()))["bolt.bearing"]
    assert (pulled.demand, pulled.capacity) == pytest.approx((25e3, 2.5 * 30 / 54 * BEARING))
    assert pushed.capacity == pytest.approx(2.5 * BEARING)


def test_the_same_pull_from_the_other_side():
    on_gusset = checked("bolts", {"force": ["-100 kN", 0, 0], "at": [-500, 0, 0]}, **lap())
    assert on_gusset.loaded_parts == ("Gusset",)
    assert on_gusset.utilisation == pytest.approx(checked("bolts", PULL, **lap()).utilisation)


def test_a_bare_shear_bears_towards_the_nearest_edge():
    assert by_id(checked("bolts", {"shear": "-100 kN"}, **lap()))["bolt.bearing"].capacity == pytest.approx(
        2.5 * 30 / 54 * BEARING
    )


@pytest.mark.parametrize("method", ["EN 1993-1-8", "preloaded", "allowable"])
def test_a_rigid_motion_changes_nothing(method):
    model, moved = placed_model(plates.lap(plates.SQUARE), askew())
    force = np.subtract(moved((30e3, -20e3, 5e3)), moved((0, 0, 0)))
    load = {"force": [f"{part:f} N" for part in force], "at": moved(SKEW["at"])}
    there = by_id(checked("bolts", load, model=model, pick=[moved((17, 3, 10))], method=method))
    here = by_id(checked("bolts", SKEW, **lap(), method=method))
    assert {id: c.utilisation for id, c in there.items()} == pytest.approx(
        {id: c.utilisation for id, c in here.items()}, rel=1e-4
    )


def test_one_row_tips_about_the_measured_edge():
    """The contact runs from 30 mm behind the row to 80 mm ahead of it."""
    row = plates.on(plates.lap())
    for lift, arm in (("1 kN", 30), ("-1 kN", 80)):
        result = checked("bolts", {"force": [0, 0, lift], "at": [500, 0, 5]}, **row)
        assert by_id(result)["bolt.tension"].demand == pytest.approx(500e3 / arm / 2 + (500 if arm == 30 else 0))
        assert result.verdict is Verdict.PASS


@pytest.mark.parametrize(
    ("typed", "id"),
    [
        ({"count": 8}, "bolt.shear"),
        ({"size": "M14"}, "bolt.shear"),
        ({"hole_diameter": 17}, "bolt.bearing"),
        ({"shear_planes": 2}, "bolt.shear"),
        ({"thickness": 6}, "bolt.bearing"),
        ({"base_thickness": 4}, "bolt.bearing"),
        ({"end_distance": 25}, "bolt.bearing"),
        ({"edge_distance": 22}, "bolt.bearing"),
        ({"pitch": 40}, "bolt.bearing"),
        ({"gauge": 44}, "bolt.bearing"),
        ({"width": 90}, "bolt.net_section"),
        ({"packing": 12}, "bolt.shear"),
        ({"hole_diameter": 19}, "bolt.net_section"),
        ({"circle_diameter": 200}, "bolt.shear"),
        ({"positions": [{"x": x, "y": y} for x, y in ((0, 0), (60, 0), (0, 60))]}, "bolt.shear"),
        ({"head": "countersunk"}, "bolt.bearing"),
        ({"material": "S355"}, "bolt.bearing"),
        ({"tension_about": "edge"}, "bolt.tension"),
    ],
)
def test_a_typed_value_acts(typed, id):
    measured, changed = (by_id(checked("bolts", SKEW, **lap(), **inputs))[id] for inputs in ({}, typed))
    assert changed.utilisation != pytest.approx(measured.utilisation, rel=1e-3)


def test_a_typed_grip_acts():
    short, long = (by_id(checked("bolts", LIFT, **lap(), method="preloaded", **grip)) for grip in ({}, {"grip": 90}))
    assert long["bolt.opening"].capacity > short["bolt.opening"].capacity


def test_fewer_bolts_than_holes_have_no_lever_arm():
    assert checked("bolts", {"torque": "10 N*m"}, **lap(), count=1).verdict is Verdict.UNCHECKED


def test_screws_in_blind_holes():
    result = checked("bolts", LIFT, **cover())
    assert [result.values[key] for key in ("size", "tapped", "grip", "length", "engagement")] == [
        "M8",
        True,
        10,
        25,
        15,
    ]
    assert result.verdict is Verdict.PASS
    bottomed = checked("bolts", LIFT, **cover(), length=35)
    assert (bottomed.verdict, bottomed.governing.id) == (Verdict.FAIL, "thread.bottoming")
    short = checked("bolts", LIFT, **cover(), length=13)
    assert (short.verdict, short.governing.id) == (Verdict.FAIL, "thread.nut_stripping")
    assert "no room for a nut" in str(checked("bolts", LIFT, **cover(), tapped=False).refusal)


def test_a_modelled_screw_gives_its_own_engagement():
    part, vector = host.Part, host.App.Vector
    shapes = plates.cover()
    for number, (x, y) in enumerate(plates.SQUARE):
        shank, head = part.makeCylinder(4, 16, vector(x, y, -6)), part.makeCylinder(6.5, 8, vector(x, y, 10))
        shapes[f"Screw {number}"] = shank.fuse(head).removeSplitter()
    result = checked("bolts", LIFT, **plates.on(shapes))
    entry = result.values.entry("engagement")
    assert (entry.value, entry.origin) == (pytest.approx(6), "measured")
    assert any("strip before" in str(warning) for warning in result.warnings)


def test_the_guess_of_a_tapped_hole_can_be_switched():
    picks = plates.on(plates.cover(depth=None, drill=8.0))
    screwed, bolted = (checked("bolts", LIFT, **picks, tapped=tapped) for tapped in (True, False))
    assert (screwed.values["grip"], bolted.values["grip"]) == (10, 50)
    assert "thread.nut_stripping" in by_id(screwed).keys() - by_id(bolted).keys()


def test_a_force_along_a_slot_needs_friction():
    shapes = plates.lap(end=60)
    for x, y in plates.PAIR:
        slot = host.Part.makeBox(16, 18, 12, host.App.Vector(x, y - 9, -1))
        shapes["Tie"] = (
            shapes["Tie"].cut(slot).cut(host.Part.makeCylinder(9, 12, host.App.Vector(x + 16, y, -1))).removeSplitter()
        )
    picks, along = plates.on(shapes), {"force": ["10 kN", 0, 0], "at": [500, 0, 0]}
    assert "slots" in str(checked("bolts", along, **picks).reasons[0])
    assert by_id(checked("bolts", along, **picks, category="C"))["bolt.slip"].capacity == pytest.approx(
        0.63 * 0.2 * 87920 / 1.25
    )
    square = checked("bolts", {"force": [0, "10 kN", 0], "at": [0, 0, 0]}, **picks, loaded_side="first")
    assert square.verdict is Verdict.PASS


def test_each_bolt_has_its_colour_and_its_arrow():
    result = checked("bolts", {"force": [0, "-20 kN", 0], "at": [300, 35, 0]}, **lap())
    drawn = list(result.kind.overlay(result))
    arrows = [item for item in drawn if isinstance(item, Arrow)]
    (worst,) = (item for item in drawn if isinstance(item, WorstPoint))
    shades = {item.utilisation for item in drawn if isinstance(item, Mesh)}
    assert len(arrows) == 4 and len(shades) > 1
    assert np.abs(np.sum([arrow.vector for arrow in arrows], axis=0)) == pytest.approx([0, 20e3, 0], abs=1e-3)
    assert max(shades) == pytest.approx(result.utilisation)
    assert worst.at[0] == pytest.approx(40)
    unloaded = checked("bolts", **lap())
    assert {item.utilisation for item in unloaded.kind.overlay(unloaded)} == {None}


def test_sizes_say_what_the_model_needs():
    result = checked("bolts", PULL, **lap())
    offered = {(size.inputs["size"], size.inputs["grade"]): size for size in result.kind.sizes(result)}
    assert offered["M16", "8.8"].needs is offered["M16", "10.9"].needs is None
    assert str(offered["M20", "8.8"].needs) == "M20 needs Ø22 holes"
    assert ("M16", "12.9") not in offered
    larger = checked("bolts", PULL, **lap(), **offered["M20", "8.8"].inputs)
    assert larger.verdict is Verdict.UNCHECKED and by_id(larger)["bolt.shear"].capacity == pytest.approx(
        94.08e3, rel=0.002
    )


def test_stiffness_is_that_of_equal_springs():
    result = checked("bolts", PULL, **lap())
    matrix = result.kind.stiffness(result.values, result.layout)
    assert matrix.diagonal() / matrix[0, 0] == pytest.approx([1, 1, 1, 35**2, 40**2, 35**2 + 40**2], rel=1e-5)


def test_a_set_screw_is_laid_out_about_its_shaft():
    part, vector = host.Part, host.App.Vector
    hub = (
        part.makeCylinder(20, 20)
        .cut(part.makeCylinder(10, 20))
        .cut(part.makeCylinder(3.4, 30, vector(0, 0, 10), vector(1, 0, 0)))
    )
    model = Model.of_shapes({"Hub": hub, "Shaft": part.makeCylinder(10, 80, vector(0, 0, -30))})
    result = checked("bolts", {"moment": [0, 0, "10 N*m"]}, model=model, pick=[(15, 3.4, 10)], method="set screw")
    assert (result.values["size"], result.values["shaft_diameter"]) == ("M8", 20)
    assert by_id(result)["set_screw.holding"].demand == pytest.approx(1000)
    thin = Model.of_shapes({"Hub": hub.common(part.makeCylinder(14, 20))})
    result = checked("bolts", {"torque": "1 N*m"}, model=thin, pick=[(11.5, 3.4, 10)], method="set screw")
    assert "too thin" in str(result.summary)


def test_rivets_are_picked_like_bolts():
    result = checked("rivets", {"force": ["20 kN", 0, 0], "at": [500, 0, 0]}, **lap())
    checks = by_id(result)
    assert (result.values["diameter"], result.verdict) == (18, Verdict.PASS)
    assert checks["rivet.tear_out"].demand == pytest.approx(5000 / (2 * (30 - 9) * 10))
    assert checks["rivet.net_section"].demand == pytest.approx(20e3 / ((170 - 36) * 10))
    assert sum(isinstance(item, Mesh) for item in result.kind.overlay(result)) == 4
