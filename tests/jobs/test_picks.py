"""A pick may name its part and its element, where a point alone would not tell."""

import pytest

from mecajoints import host
from mecajoints.errors import InputError
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.spots import Spot, adrift, pick_of, spot_of
from mecajoints.jobs.reading import read_spots
from support.commands import result_json, write_step
from support.shared import corpus
from support.weldments import base, box


def twins():
    """Two ribs side by side, so that the edges and faces between them coincide."""
    return {"Left": box((-50, 0), (-5, 5), (0, 80)), 'Ri\u00a0ght "2"': box((0, 50), (-5, 5), (0, 80)), "Base": base()}


def test_every_edge_and_face_has_a_spot_that_picks_it_again():
    model = Model.of_shapes(twins() | {"Foil": box((-20, 20), (20, 40), (0, 0.2))})
    picks = [
        Pick(part, element, index)
        for part in model.parts
        for element, count in (("Edge", 12), ("Face", 6))
        for index in range(count)
    ]
    spots = [spot_of(model, pick) for pick in picks]
    assert [pick_of(model, spot) for spot in spots] == picks
    assert {(bool(spot.part), bool(spot.element)) for spot in spots} == {(False, False), (True, False), (True, True)}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"at": [0, 5, 0], "part": "Lefty"}, "did you mean Left"),
        ({"at": [140, 90, 0], "part": "Left"}, "Left: no part lies within"),
        ({"at": [0, 5, 0], "part": "Left", "element": "Edge13"}, "no edge or face named Edge13"),
        ({"at": [0, 5, 0], "part": "Left", "element": "Vertex1"}, "no edge or face named Vertex1"),
        ({"at": [0, 5, 0], "part": "Left", "element": "Face1"}, "Face1 does not pass through"),
        ({"at": [0, 5, 0], "element": "Face1"}, "is written as"),
        ({"part": "Left"}, "is written as"),
        ({"at": [0, 5, 0], "part": 3}, "is written as"),
        ({"at": [0, 5, 0], "parts": "Left"}, "did you mean part"),
    ],
)
def test_a_wrong_one_is_refused_with_its_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        pick_of(Model.of_shapes(twins()), read_spots([given])[0])


def word(at, strict=False):
    plate = box((-50, 50), (-50, 50), (-10, 0)).cut(host.Part.makeCylinder(9, 20, host.App.Vector(30, 30, -15)))
    model, spot = Model.of_shapes({"Plate": plate, "Rib": box((-20, 20), (-5, 5), (0, 80))}), Spot(at)
    return adrift(model, spot, pick_of(model, spot), strict)


@pytest.mark.parametrize("at", [(0, 5, 0), (0.4, 5.4, 0.4), (30, 30, 0), (30.3, 30, -5), (-30, 30, -10)])
def test_a_rounded_point_and_the_middle_of_a_hole_need_no_word(at):
    assert word(at, strict=True) is None


def test_a_point_that_lies_on_nothing_gets_a_word_or_is_refused_if_it_may_mean_another_part():
    assert "is 6 mm from a face of Plate" in str(word((-30, 30, 6), strict=True))
    assert "is 4 mm from a face of Plate" in str(word((33, 26, -5)))
    assert "is 6 mm from a face of Plate" in str(word((0, 14, 6)))
    with pytest.raises(InputError, match="6 mm from Plate and 9 mm from Rib"):
        word((0, 14, 6), strict=True)


def test_points_and_named_picks_mix():
    assert read_spots([[1, 2, 3], {"at": ["1 in", 0, 0], "part": "Web"}]) == (
        Spot((1, 2, 3)),
        Spot((25.4, 0, 0), "Web"),
    )


@pytest.mark.parametrize("name", [None, "weld_injection_machine_cm", "weld_shredder_machine_mixed"])
def test_a_job_reads_back_every_joint_of_a_crowded_model(capfd, tmp_path, name):
    def places(joints):
        return {joint["name"]: (joint["parts"], pytest.approx(joint["position"], abs=1e-3)) for joint in joints}

    model = corpus(name) if name else write_step(tmp_path / "twins.step", twins())
    found = result_json(capfd, "scan", model, "-o", tmp_path / "job.toml")[1]["joints"]
    read = result_json(capfd, "check", tmp_path / "job.toml")[1]["joints"]
    assert {one["name"]: (one["parts"], one["position"]) for one in read} == places(
        one for one in found if one["confidence"] >= 0.5 or one["needed"]
    )
