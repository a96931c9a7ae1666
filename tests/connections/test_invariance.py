"""No verdict and no utilisation depends on how a model is turned, mirrored or ordered, or a connection is cut."""

import random
from dataclasses import replace

import numpy as np
import pytest

from mecajoints.assembly.connections import checked, connections_of
from mecajoints.geometry.model import Model
from mecajoints.joints import all_kinds
from mecajoints.joints.base.evaluate import evaluate
from mecajoints.joints.base.loads import Loads
from support.specimens import NAMES, SPLITTING, Motion, joint_of, specimen


def gist(*results):
    worst = {}
    for check in (check for result in results for check in result.checks):
        worst[check.id] = max(worst.get(check.id, 0.0), check.utilisation)
    return {result.verdict for result in results}, worst


def assert_alike(found, expected):
    assert found[1].keys() == expected[1].keys()
    assert {
        id: (u, expected[1][id])
        for id, u in found[1].items()
        if u != pytest.approx(expected[1][id], rel=0.01, abs=1e-4)
    } == {}
    assert found[0] == expected[0]


def under(joint, row):
    return replace(joint, loads=Loads.of_rows([row]))


def test_every_kind_has_a_specimen():
    assert {specimen(name).kind for name in NAMES} == {kind.key for kind in all_kinds()} - {"contact"}


@pytest.mark.parametrize("name", NAMES)
def test_a_model_that_is_turned_mirrored_and_reordered_keeps_its_results(name):
    one = specimen(name)
    upright = joint_of(one.kind, Model.of_shapes(one.shapes), one.picks, **one.typed)
    rows = one.loads(seed=NAMES.index(name))
    expected = [gist(evaluate(under(upright, row))) for row in rows]
    assert all(checks for _, checks in expected)
    for motion in (Motion(1), Motion(2, mirror=True), Motion(3)):
        picks = motion.shuffled([motion.point(pick) for pick in one.picks])
        moved = joint_of(one.kind, motion.model(one.shapes), picks, **one.typed)
        for row, wanted in zip(rows, expected, strict=True):
            assert_alike(gist(evaluate(under(moved, motion.load(row)))), wanted)


@pytest.mark.parametrize("name", SPLITTING)
def test_a_connection_that_is_cut_into_joints_keeps_its_results(name):
    one = specimen(name)
    model, rng = Model.of_shapes(one.shapes), random.Random(name)
    whole = joint_of(one.kind, model, one.picks, **one.typed)
    for count in sorted({2, len(one.picks)}):
        picks = rng.sample(one.picks, len(one.picks))
        pieces = [joint_of(one.kind, model, picks[n::count], name=f"Piece {n}", **one.typed) for n in range(count)]
        [connection] = connections_of(pieces, model)
        for row in one.loads(seed=count):
            row.setdefault("at", np.array(evaluate(whole).layout.centre))
            shares = np.array([rng.uniform(0.2, 1) for _ in pieces])
            loaded = [
                under(piece, row | {"force": share * row["force"], "moment": share * row["moment"]})
                for piece, share in zip(pieces, shares / shares.sum(), strict=True)
            ]
            expected = gist(evaluate(under(whole, row)))
            for result in checked(connection, loaded):
                assert_alike(gist(result), expected)
