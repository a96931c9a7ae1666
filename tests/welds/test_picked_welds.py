"""Welds measured from real solids."""

import math

import pytest

from mecajoints import host
from mecajoints.geometry.model import Model
from mecajoints.origins import Origin
from support.joints import askew, by_id, checked, placed_model, readings

ROOTS = [(50, 5, 0), (50, -5, 0)]
LIFT = {"force": ["15 kN", "2 kN", "20 kN"], "at": [50, 0, 80]}
PULL = {"tension": "20 kN"}


def box(x, y, z):
    return host.Part.makeBox(x[1] - x[0], y[1] - y[0], z[1] - z[0], host.App.Vector(x[0], y[0], z[0]))


def tube(width, wall, radius, length):
    """Square, along z from the origin."""

    def bar(size, corner):
        solid = box((-size / 2, size / 2), (-size / 2, size / 2), (0, length))
        return solid.makeFillet(corner, [edge for edge in solid.Edges if edge.BoundBox.ZLength > 1])

    return bar(width, radius).cut(bar(width - 2 * wall, radius - wall)).Solids[0]


def laid_along_x(shape, start, height):
    app = host.App
    return shape.transformed(
        app.Placement(app.Vector(start, 0, height), app.Rotation(app.Vector(0, 1, 0), 90)).toMatrix()
    )


def tee_shapes():
    return {"Base": box((-30, 130), (-50, 50), (-12, 0)), "Web": box((0, 100), (-5, 5), (0, 80))}


def weld(shapes, pick, *loads, **typed):
    return checked("weld", *loads, model=Model.of_shapes(shapes), pick=pick, **typed)


def says(texts, words):
    return any(words in str(text) for text in texts)


def test_a_picked_t_joint_is_the_typed_one_wherever_it_stands():
    sizes = {"shape": "two-lines", "width": 100, "height": 10, "thickness": 10, "other_thickness": 12}
    typed = checked("weld", LIFT | {"at": [0, 0, 80]}, throat=5, **sizes)
    model, move = placed_model(tee_shapes(), askew())
    force = askew().Rotation.multVec(host.App.Vector(15, 2, 20))
    case = {"force": [f"{x} kN" for x in force], "at": move(LIFT["at"])}
    picked = checked("weld", case, model=model, pick=map(move, ROOTS), throat=5)
    assert {id: c.utilisation for id, c in by_id(typed).items()} == pytest.approx(
        {id: c.utilisation for id, c in by_id(picked).items()}, rel=1e-5
    )
    assert [picked.values.entry(key).origin for key in ("length", "thickness", "angle")] == [Origin.MEASURED] * 3


@pytest.mark.parametrize(
    ("typed", "id", "stress"),
    [
        ({}, "weld.throat", 2**0.5 * 20),
        ({"length": 120}, "weld.throat", 2**0.5 * 20e3 / 600),
        ({"gap": 1}, "weld.throat", 2**0.5 * 20e3 / (200 * (5 - 0.5**0.5))),
        ({"angle": 70}, "weld.normal", 20 * math.cos(math.radians(35))),
        ({"thickness": 4}, "weld.parent", 50),
        ({"other_thickness": 5}, "weld.other_parent", 3**0.5 * 20),
        ({"type": "butt"}, "weld.butt", 20),
    ],
)
def test_every_typed_size_acts(typed, id, stress):
    result = weld(tee_shapes(), ROOTS, PULL, throat=5, craters=False, **typed)
    assert by_id(result)[id].demand == pytest.approx(stress)


def test_a_shape_cannot_be_typed_over_picks():
    assert "has picks" in str(weld(tee_shapes(), ROOTS, PULL, shape="circle", diameter=50).refusal)


def butted(second=10):
    return {"Left": box((-90, 0), (0, 100), (-10, 0)), "Right": box((0, 100), (0, 100), (-second, 0))}


@pytest.mark.parametrize("pick", [[(0, 50, 0)], [(0, 50, 0), (0, 50, -10)]])
def test_a_butt_has_the_plates_section_from_one_face_or_both(pick):
    result = weld(butted(), pick, PULL, craters=False)
    assert result.values["type"] == "butt" and by_id(result)["weld.butt"].demand == pytest.approx(20)
    assert result.position == pytest.approx((0, 50, -5)) and abs(result.layout.axis[0]) == pytest.approx(1)


def test_a_throat_typed_on_a_butt_makes_it_partial():
    result = weld(butted(), [(0, 50, 0)], PULL, throat=4, craters=False)
    assert result.values["type"] == "partial-butt" and readings(result)["area"] == pytest.approx(400)
    assert says(weld(butted(), [(0, 50, 0)], PULL, type="fillet", throat=4).reasons, "inside corner")


def test_a_mitre_has_the_slanted_section_of_the_tube():
    app = host.App
    upright = tube(40, 3, 6, 200).translated(app.Vector(0, 0, -20))
    level = laid_along_x(tube(40, 3, 6, 200), -20, 0)
    corners = [app.Vector(x, -30, z) for x, z in ((-300, -300), (300, 300), (300, -300), (-300, -300))]
    wedge = host.Part.Face(host.Part.makePolygon(corners)).extrude(app.Vector(0, 60, 0))
    result = weld({"Post": upright.cut(wedge), "Rail": level.common(wedge)}, [(0, 20, 0)], PULL)
    section = upright.Volume / 200
    assert result.layout.welds[0].seam.closed
    assert result.values["type"] == "butt" and section < readings(result)["area"] < 2**0.5 * section
    assert result.verdict == "pass"


def on_tube(branch):
    return {"Chord": laid_along_x(tube(60, 4, 8, 400), -200, -30), "Branch": tube(branch, 3, 6, 150)}


def test_a_narrow_branch_has_the_chords_face_checked():
    result = weld(on_tube(30), [(0, 15, 0)], PULL)
    assert result.values["wall_width"] == pytest.approx(60)
    assert by_id(result)["weld.wall"].utilisation == pytest.approx(
        20e3 / (235 * 16 * (1 + 4 * 0.5**0.5) / 0.5), rel=1e-3
    )


def test_a_branch_as_wide_as_its_chord_mixes_fillets_and_flares():
    result = weld(on_tube(60), [(30, 0, 0), (-30, 0, 0), (0, 30, 0), (0, -30, 0)], PULL, throat=3)
    sizes = {(each.type.value, each.size) for each in result.layout.welds}
    assert result.values["type"] == "mixed" and {("fillet", 3), ("flare", 2.5)} <= sizes
    assert result.verdict == "pass" and "sides" in str(by_id(result)["weld.wall"].title)


def test_a_branch_on_a_round_tube_dents_it_before_the_weld_breaks():
    def pipe(diameter, wall, length):
        return host.Part.makeCylinder(diameter / 2, length).cut(host.Part.makeCylinder(diameter / 2 - wall, length))

    outside = laid_along_x(host.Part.makeCylinder(50, 400), -200, 0)
    shapes = {"Chord": laid_along_x(pipe(100, 3, 400), -200, 0), "Branch": pipe(50, 4, 200).cut(outside)}
    result = weld(shapes, [(25, 0, 50)], {"tension": "30 kN"}, throat=4)
    resistance = 235 * 3**2 * (100 / 6) ** 0.2 * (2.8 + 14.2 * 0.5**2)
    assert result.verdict == "fail" and by_id(result)["weld.throat"].verdict == "pass"
    assert by_id(result)["weld.wall"].utilisation == pytest.approx(30e3 / resistance, rel=2e-3)


def test_a_plate_across_a_flange_passes_only_a_light_load_until_the_web_is_known():
    beam = box((-150, 150), (-75, 75), (-150, 0))
    for side in ((-75, -3), (3, 75)):
        beam = beam.cut(box((-150, 150), side, (-142, -8)))
    shapes, picks = {"Beam": beam, "Plate": box((-6, 6), (-65, 65), (0, 100))}, [(6, 30, 0), (-6, 30, 0)]
    heavy = {"tension": "200 kN"}
    assert weld(shapes, picks, PULL, throat=6).verdict == "pass"
    assert says(weld(shapes, picks, heavy, throat=6).reasons, "may fold")
    assert weld(shapes, picks, heavy, throat=6, wall_form="stiff").verdict == "pass"
    resistance = (6 + 7 * 8 / 12 * 8) * 12 * 235
    checks = by_id(weld(shapes, picks, heavy, throat=6, web_width=6))
    assert checks["weld.effective_parent"].utilisation == pytest.approx(200e3 / resistance)


@pytest.mark.parametrize("moment", [[400, 0, 0], [0, 3000, 0], [300, 1000, 200]])
def test_welding_round_the_ends_of_a_t_leaves_its_plate_as_strong(moment):
    case = {"force": ["5 kN", "2 kN", "20 kN"], "moment": [f"{x} N*m" for x in moment]}
    sides, all_round = (
        by_id(weld(tee_shapes(), picks, case, throat=5, craters=False))["weld.parent"].demand
        for picks in (ROOTS, [*ROOTS, (0, 0, 0), (100, 0, 0)])
    )
    assert all_round == pytest.approx(sides)


def lap(thickness=6, holes=()):
    top = box((0, 200), (-40, 40), (0, thickness))
    for x in holes:
        top = top.cut(host.Part.makeCylinder(9, thickness, host.App.Vector(x, 0, 0)))
    return {"Strip": top, "Plate": box((-200, 120), (-80, 80), (-thickness, 0))}


def test_a_fillet_must_fit_on_the_edge_of_a_lap():
    sides, along = [(60, 40, 0), (60, -40, 0)], {"force": ["20 kN", "0 N", "0 N"]}
    assert weld(lap(), sides, along, throat=4).verdict == "pass"
    assert weld(lap(), sides, along, throat=6).governing.id == "weld.greatest_throat"
    thicker = weld(lap(), sides, along, throat=6, thickness=10)
    assert thicker.governing.utilisation < 1 and "what-if" in str(thicker.summary)


def test_a_seam_with_no_room_for_any_fillet_carries_nothing():
    shapes = tee_shapes() | {"Base": box((-30, 130), (-50, 7.5), (-12, 0))}
    result = weld(shapes, ROOTS, {"tension": "2 kN"}, throat=4, craters=False)
    assert readings(result)["effective_length"] == pytest.approx(100) and says(result.warnings, "no room")


def test_picked_holes_are_plugs_unless_a_throat_is_typed():
    shapes, rims, shear = lap(holes=(30, 90)), [(30, 9, 0), (90, 9, 0)], {"shear": "20 kN"}
    plugs = weld(shapes, rims, shear)
    assert plugs.values["type"] == "plug" and readings(plugs)["area"] == pytest.approx(2 * math.pi * 81, rel=2e-3)
    assert readings(weld(shapes, rims, shear, hole_width=16))["area"] == pytest.approx(2 * math.pi * 64, rel=2e-3)
    assert readings(weld(shapes, rims, shear, throat=3))["area"] == pytest.approx(2 * math.pi * 18 * 3, rel=2e-3)


def test_spots_and_seam_welds_lie_on_the_measured_lap():
    shapes, pick, shear = lap(thickness=1.5), [(0, 0, 0)], {"shear": "5 kN"}
    spots = weld(shapes, pick, shear, type="spot", count=3)
    assert spots.verdict == "pass" and spots.position == pytest.approx((60, 0, 0), abs=1e-6)
    assert spots.values["nugget"] == 6.1 and spots.values.entry("edge_distance").origin is Origin.MEASURED
    assert "do not fit" in str(weld(shapes, pick, shear, type="spot", count=9, pitch=30).refusal)
    assert weld(shapes, pick, shear, type="seam", nugget=4).values["length"] in (80, 120)
    assert says(weld(tee_shapes(), ROOTS, shear, type="spot", count=3).reasons, "lie flat")


def test_the_least_length_is_that_of_the_metal_that_carries():
    """Round a brace at 45°, the toe is beyond 120° and is left out."""
    brace = host.Part.makeCylinder(20, 300, host.App.Vector(-50, 0, -50), host.App.Vector(1, 0, 1))
    brace = brace.cut(host.Part.makeCylinder(16, 300, host.App.Vector(-50, 0, -50), host.App.Vector(1, 0, 1)))
    shapes = {"Brace": brace.common(box((-200, 300), (-50, 50), (0, 300))), "Base": box((-99, 99), (-99, 99), (-12, 0))}
    result = checked("weld", PULL, model=Model.of_shapes(shapes), pick=[(0, 20, 0)], throat=3)
    carrying = readings(result)["effective_length"]
    assert carrying < 0.8 * result.values["length"]
    assert by_id(result)["weld.least_length"].capacity == pytest.approx(carrying)
