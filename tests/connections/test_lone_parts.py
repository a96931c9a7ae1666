"""Holes in one part only: which face bears on what is not modelled. Four M16 8.8 bear 0.9 × 800 × 157 / 1.25 each."""

from dataclasses import replace

import numpy as np
import pytest

from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.source import Source, Thread
from mecajoints.joints.base.evaluate import evaluate
from mecajoints.joints.base.loads import Loads
from support import bolting, plates
from support.joints import by_id
from support.specimens import Motion, bare_plate, base_plate, joint_of, rims
from support.weldments import box, fused

PULL, USED = 200e3, 50e3 / 90.4e3


def _counterbored():
    plate = plates.plate((-80, 90), (-70, 70), (0, 30), plates.SQUARE)
    return {"Plate": plate.cut([bolting.rod(28, (20, 31), at) for at in plates.SQUARE])}


def _screwed():
    return bare_plate() | {f"Screw {n}": bolting.bolt(16, 20, 60, at) for n, at in enumerate(plates.SQUARE)}


def _on_studs():
    return bare_plate() | {f"Nut {n}": bolting.nut(16, 32.8, at) for n, at in enumerate(plates.SQUARE)}


FREE_ON_TOP = {
    "a post on it": base_plate,
    "a post in one piece with it": lambda: {"Foot": fused(*base_plate().values())},
    "counterbores": _counterbored,
    "screws": _screwed,
    "nuts": _on_studs,
    "a floor with no holes": lambda: bare_plate() | {"Floor": box((-500, 500), (-500, 500), (-200, 0))},
}


def tension(shapes, force, motion, kind="bolts", **row):
    picks = [motion.point(pick) for pick in rims(10)]
    load = motion.load({"name": "Load", "force": np.array([0, 0, force]), "moment": np.zeros(3), **row})
    result = evaluate(joint_of(kind, motion.model(shapes), picks, [load]))
    return by_id(result)["bolt.tension"].utilisation, " ".join(map(str, result.warnings))


@pytest.mark.parametrize("clue", FREE_ON_TOP)
def test_the_geometry_tells_a_pull_from_a_push(clue):
    shapes = FREE_ON_TOP[clue]()
    for motion in (Motion(1), Motion(3), Motion(4, mirror=True)):
        assert tension(shapes, PULL, motion)[0] == pytest.approx(USED, rel=0.005)
        used, warnings = tension(shapes, -PULL, motion)
        assert used == pytest.approx(0, abs=1e-6) and "which face" not in warnings


@pytest.mark.parametrize("force", [PULL, -PULL])
def test_where_nothing_tells_the_worse_face_counts(force):
    on_both_faces = base_plate() | {"Stub": box((-20, 20), (-15, 15), (-100, 0))}
    for shapes in (bare_plate(), on_both_faces):
        used, warnings = tension(shapes, force, Motion(3))
        assert used == pytest.approx(USED, rel=0.005) and "which face" in warnings


@pytest.mark.parametrize("height", [300, -300])
def test_a_point_clear_of_one_face_shows_that_it_is_free(height):
    at, away = np.array([0, 0, height]), np.sign(height) * PULL
    assert tension(bare_plate(), away, Motion(1), at=at)[0] == pytest.approx(USED, rel=0.005)
    assert tension(bare_plate(), -away, Motion(1), at=at)[0] == pytest.approx(0, abs=1e-6)


def test_a_point_beyond_the_wall_may_be_on_what_is_not_modelled():
    assert tension(base_plate(), -PULL, Motion(1), at=np.array([0, 0, -300]))[0] == pytest.approx(USED, rel=0.005)


@pytest.mark.parametrize("wall", [1, -1])
def test_a_support_says_which_face_bears(wall):
    joint = joint_of("bolts", Model.of_shapes(bare_plate()), rims(20))
    assert joint.site.lone and not joint.site.face_known
    site = joint.site.facing((0, 0, wall))
    assert site.face_known and {round(z) for _, _, z in site.contact} == {10 + 10 * wall}
    for force, used in ((-wall * PULL, USED), (wall * PULL, 0)):
        loads = replace(Loads.of_rows([{"name": "Carried", "force": (0, 0, force)}]), carried=np.array([True]))
        found = by_id(evaluate(replace(joint, site=site, loads=loads)))["bolt.tension"]
        assert found.utilisation == pytest.approx(used, abs=0.003)


def test_one_row_tips_about_the_edge_of_its_plate():
    """Two bolts 60 mm from the edge that 1.2 kN·m presses on take 10 kN each."""
    shapes = {
        "Plate": plates.plate((-30, 60), (-70, 70), (0, 20), plates.PAIR),
        "Post": box((15, 40), (-15, 15), (20, 300)),
    }
    load = {"name": "Tipping", "moment": (0, 1.2e6, 0)}
    result = evaluate(joint_of("bolts", Model.of_shapes(shapes), rims(20, holes=plates.PAIR), [load]))
    assert result.verdict == "pass" and by_id(result)["bolt.tension"].demand == pytest.approx(10e3)


def test_screws_in_a_lone_block_are_pulled_whichever_part_the_load_is_on():
    model = Model.of_shapes({"Block": plates.cover()["Block"]})
    for force, at in ((8e3, (0, 0, 100)), (-8e3, (0, 0, -40))):
        result = evaluate(joint_of("bolts", model, rims(0, 6.8), [{"name": "Load", "force": (0, 0, force), "at": at}]))
        assert by_id(result)["bolt.tension"].demand == pytest.approx(2e3)


def test_a_point_in_the_air_between_two_sides_takes_the_worse():
    shapes = {
        "Foot": plates.plate((-70, 70), (-70, 70), (0, 30), plates.SQUARE),
        "Table": plates.plate((-400, 400), (-200, 200), (-30, 0), plates.SQUARE),
    }
    model, load = Model.of_shapes(shapes), {"name": "Lift", "force": (0, 0, 40e3), "at": (200, 0, 200)}
    result = evaluate(joint_of("bolts", model, rims(30), [load], stiff_plates=True))
    # 40 / 4 + 40 × 200 / (4 × 40) kN; on the table, the same load leaves 40 kN.
    assert by_id(result)["bolt.tension"].demand == pytest.approx(60e3)
    assert result.loaded_parts == ("Foot",) and "which side" in str(result.warnings[-1])
    on_a_post = Model.of_shapes(shapes | {"Post": box((-15, 15), (-15, 15), (30, 500))})
    push = {"name": "Push", "force": (0, 0, -40e3), "at": (0, 0, 500)}
    assert by_id(evaluate(joint_of("bolts", on_a_post, rims(30), [push])))["bolt.tension"].demand == 0


def test_a_hole_that_is_threaded_right_through_shows_no_face():
    threads = tuple(Thread((x, y, 20), (0, 0, -1), 20, 20) for x, y in plates.SQUARE)
    site = joint_of(
        "bolts", Model([(bare_plate()["Plate"].Solids[0], Source(label="Plate", threads=threads))]), rims(20)
    ).site
    assert site.stacks[0].tapped and not site.face_known
