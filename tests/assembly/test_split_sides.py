"""Two lugs welded to one plate are one group only for a load on the plate."""

import pytest

from mecajoints.checks.findings import Verdict
from mecajoints.examples.shapes import block
from mecajoints.geometry.model import Model
from support.frames import applied, joint, newtons, solved
from support.joints import checked

ROOTS = [(x, y, 0) for x in (-100, 100) for y in (-5, 5)]
PULL = newtons(0, 0, 20_000)


def lugs():
    ears = {name: block((x - 30, -5, 0), (x + 30, 5, 60)) for name, x in (("Left", -100), ("Right", 100))}
    return Model.of_shapes({"Plate": block((-200, -60, -15), (200, 60, 0))} | ears)


def test_a_load_that_may_be_on_one_lug_is_unchecked():
    for load, verdict in (({"at": [100, 0, 60]}, "unchecked"), ({}, "unchecked"), ({"at": [0, 0, -15]}, "pass")):
        assert checked("weld", {"force": PULL} | load, model=lugs(), pick=ROOTS).verdict == verdict


def test_the_load_path_does_not_share_one_lug_s_load_with_the_other():
    model = lugs()
    items = applied(model, "support", (0, 0, -15)), applied(model, "load", (100, 0, 60), force=PULL)
    both = solved(model, [joint(model, "weld", "Both", *ROOTS)], *items).results[0]
    alone = checked("weld", {"force": PULL}, model=model, pick=ROOTS[2:])
    assert both.verdict is Verdict.PASS and both.utilisation == pytest.approx(alone.utilisation)
    assert set(both.parts) == {"Plate", "Left", "Right"}
