"""Typed sizes that the model cannot hold, threads that stop short, and models at the wrong scale."""

from dataclasses import replace

import pytest

from mecajoints.assembly.sizing import size
from mecajoints.assembly.study import study
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.source import Source, Thread
from mecajoints.joints.base.evaluate import evaluate
from mecajoints.joints.base.loads import Loads
from support import plates
from support.specimens import joint_of, rims, specimen
from support.weldments import box


def lightly_loaded(name, **typed):
    one = specimen(name)
    joint = joint_of(one.kind, Model.of_shapes(one.shapes), one.picks, **one.typed | typed)
    return evaluate(replace(joint, loads=Loads.of_rows(one.loads(seed=1)).scaled(0.01)))


@pytest.mark.parametrize(
    ("name", "held", "beyond"),
    [
        ("tee", {"length": 150}, {"length": 260}),
        ("tee", {"thickness": 8}, {"thickness": 14}),
        ("strap", {"count": 5}, {"count": 8}),
        ("strap", {"shear_planes": 1}, {"shear_planes": 2}),
        ("one row", {"size": "M16"}, {"size": "M20"}),
        ("one row", {"hole_diameter": 18}, {"size": "M20", "hole_diameter": 22}),
        ("one row", {"end_distance": 30, "edge_distance": 50}, {"end_distance": 50, "edge_distance": 50}),
        ("cover", {"engagement": 12}, {"engagement": 30, "hole_depth": 40}),
        ("tapped block", {"size": "M8"}, {"size": "M12"}),
        ("riveted base", {"diameter": 17}, {"diameter": 20}),
        ("key", {"length": 32}, {"length": 70}),
        ("key", {"bearing_length": 30}, {"bearing_length": 60}),
        ("key", {"count": 1}, {"count": 2}),
        ("key", {"form": "A"}, {"form": "B"}),
        ("taper key", {"length": 45}, {"length": 80}),
        ("spline", {"length": 30}, {"length": 55}),
        ("spline", {"designation": "6x28x34"}, {"designation": "8x32x38"}),
        ("cross pin", {"diameter": 8}, {"diameter": 10}),
        ("axial pin", {"length": 25}, {"length": 40}),
        ("clevis", {"eye_thickness": 20}, {"eye_thickness": 30}),
        ("overhung pin", {"embedded_length": 15}, {"embedded_length": 30}),
        ("press fit", {"length": 40}, {"length": 60}),
        ("press fit", {"hub_diameter": 78}, {"hub_diameter": 100}),
        ("cone", {"length": 40}, {"length": 55}),
        ("collar", {"count": 2}, {"count": 6}),
        ("power screw", {"nut_height": 30}, {"nut_height": 60}),
        ("leaf", {"thickness": 2.5}, {"thickness": 4}),
        ("bar", {"height": 15}, {"height": 60}),
        ("shoulder", {"diameter": 28}, {"diameter": 45}),
    ],
    ids=str,
)
def test_a_size_that_the_model_cannot_hold_is_a_what_if(name, held, beyond):
    assert not lightly_loaded(name, **held).reasons
    result = lightly_loaded(name, **beyond)
    assert result.verdict != "pass" and "what-if" in str(result.reasons[0])
    assert any(check.utilisation > 0 and not check.rule for check in result.checks)


def test_one_picked_hole_may_stand_for_those_like_it():
    model = Model.of_shapes(specimen("cover").shapes)
    joint = joint_of("bolts", model, rims(10, 9)[:1], [{"name": "Pull", "tension": 4e3}], count=4)
    assert evaluate(joint).verdict == "pass"


def test_sizing_still_proposes_what_needs_another_model():
    model = Model.of_shapes(specimen("key").shapes)
    [sizing] = size(
        study([joint_of("key", model, [(11, 0, 30)], [{"name": "Drive", "torque": 2e5}], shaft_material="C45")], model)
    ).values()
    assert sizing.needs is not None and sizing.after.verdict == "pass" and not sizing.applicable


def _threaded(mouth, inwards, depth, through=False, **typed):
    shapes = plates.cover(None if through else 20)
    threads = tuple(Thread((x, y, mouth), (0, 0, inwards), 8, depth) for x, y in plates.SQUARE)
    model = Model((shape.Solids[0], Source(label=n, threads=threads * (n == "Block"))) for n, shape in shapes.items())
    return evaluate(
        joint_of("bolts", model, rims(10, 9), [{"name": "Pull", "tension": 70e3}], stiff_plates=True, **typed)
    )


def test_a_thread_ends_where_the_document_says():
    """17.5 kN a screw. With no factor and every turn, 3 mm of S235 bear 0.875 π × 8 × 3 × 0.6 × 360 = 14 kN."""
    assert _threaded(0, -1, 18).verdict == "pass"
    for typed in ({}, {"length": 25}):
        short = _threaded(0, -1, 3, **typed)
        assert short.verdict == "fail" and short.values["engagement"] <= 3
    assert "may jam" in " ".join(map(str, short.warnings))
    assert "what-if" in str(_threaded(0, -1, 6, engagement=14).reasons[0])


def test_a_thread_cut_from_the_far_side_starts_late():
    assert _threaded(-40, 1, 30, through=True, length=25).values["engagement"] == pytest.approx(5)


@pytest.mark.parametrize(
    ("scale", "thickness", "hint"),
    [
        (25.4, 10, "too large"),
        (1 / 25.4, 10, "too small"),
        (1, 10, None),
        (25.4, 0.375, None),
        (6, 10, None),
        (1, 0.8, None),
    ],
)
def test_a_model_in_the_wrong_unit_gets_a_word(scale, thickness, hint):
    def scaled(*ranges):
        return box(*[(scale * low, scale * high) for low, high in ranges])

    t = thickness
    shapes = {
        "Rib": scaled((0, 10 * t), (0, t), (0, 8 * t)),
        "Base": scaled((-3 * t, 13 * t), (-5 * t, 6 * t), (-2 * t, 0)),
    }
    result = evaluate(joint_of("weld", Model.of_shapes(shapes), [(scale * 5 * t, 0, 0)]))
    hints = [str(warning) for warning in result.warnings if "25.4" in str(warning)]
    assert [hint in text for text in hints] == [True] * (hint is not None)


def test_a_clamps_thread_ends_where_the_document_says():
    one = specimen("collar")
    plain = joint_of("clamp", Model.of_shapes(one.shapes), one.picks).site
    threads = tuple(Thread((bolt.centre[0], -1, bolt.centre[2]), (0, -1, 0), 6, 4) for bolt in plain.bolts)
    model = Model((shape.Solids[0], Source(label=name, threads=threads)) for name, shape in one.shapes.items())
    assert plain.bolts[0].tapped_length > 10
    assert evaluate(joint_of("clamp", model, one.picks)).values["engagement"] == pytest.approx(4)
