"""A joint outside its method's range gets a verdict under a slight load from the assembly, and under no other."""

import math
from dataclasses import replace

import numpy as np
import pytest

from mecajoints.geometry.model import Model
from mecajoints.joints.base.evaluate import evaluate
from mecajoints.joints.base.loads import Loads
from support import bolting, plates
from support.specimens import joint_of, rims
from support.weldments import base, prism

ONE = ((0, 0),)


def _one_bolt():
    return joint_of("bolts", Model.of_shapes(plates.lap(ONE)), rims(10, holes=ONE))


def _across_a_gap():
    shapes = {
        "Top": plates.plate((-70, 70), (-70, 70), (20, 30), plates.SQUARE),
        "Base": plates.plate((-90, 90), (-90, 90), (-12, 0), plates.SQUARE),
    }
    return joint_of("bolts", Model.of_shapes(shapes), rims(30))


def _slotted():
    shapes = plates.lap()
    shapes["Tie"] = shapes["Tie"].cut([bolting.slot(18, (-1, 11), (x, y), (x + 30, y)) for x, y in plates.PAIR])
    return joint_of("bolts", Model.of_shapes(shapes), rims(-20, holes=plates.PAIR))


def _obtuse_fillet():
    lean = 80 * math.tan(math.radians(45))
    rib = prism([(0, 0, 0), (0, 14, 0), (0, 14 + lean, 80), (0, lean, 80)], (100, 0, 0))
    return joint_of("weld", Model.of_shapes({"Rib": rib, "Base": base()}), [(50, 0, 0)], throat=4)


def carried(joint, wrench, **more):
    loads = Loads.of_rows([{"name": "Weight", "force": wrench[:3], "moment": wrench[3:], **more}])
    return evaluate(replace(joint, loads=replace(loads, carried=np.array([True]))))


# An M16 8.8 grips 0.1 × 0.1 × 800 × 157 = 1.26 kN, which holds 12 N·m. It bends by 640 × π 13.55³ / 128 = 39 N·m.
@pytest.mark.parametrize(
    ("build", "wrench", "slight", "greater"),
    [
        (_one_bolt, (0, 0, 0, 0, 0, 1e3), 11, 13),
        (_across_a_gap, (4, 0, 0, 0, 0, 0), 1800, 2100),
        (_across_a_gap, (0, 0, -4, 0, 0, 0), 1200, 1300),
        (_slotted, (2, 0, 0, 0, 0, 0), 1200, 1300),
        (_obtuse_fillet, (1, 0, 0, 0, 0, 0), 7000, 8000),  # a tenth of 360 × 4 × 92 / √3 is 7.6 kN
    ],
)
def test_only_a_slight_load_passes(build, wrench, slight, greater):
    joint, wrench = build(), np.array(wrench, dtype=float)
    result = carried(joint, slight * wrench)
    assert result.verdict == "pass" and "slight enough" in str(result.warnings[-1])
    assert carried(joint, greater * wrench).verdict == "unchecked"
    assert carried(joint, slight * wrench, cycles=1e6).verdict == "unchecked"
    typed = Loads.of_rows([{"name": "Typed", "force": slight * wrench[:3], "moment": slight * wrench[3:]}])
    assert evaluate(replace(joint, loads=typed)).verdict == "unchecked"


def test_a_screw_drawn_in_its_tap_drill_still_gets_a_verdict():
    shapes = {
        "Cover": bolting.plate((0, 10), 10.2),
        "Block": bolting.plate((-30, 0), 10.2, xs=(-50, 50)),
        "Screw": bolting.bolt(12, 10, 30),
    }
    result = carried(joint_of("bolts", Model.of_shapes(shapes), [(0, 5.1, 0)]), (0, 0, 1e3, 0, 0, 0))
    assert result.verdict == "pass" and "taken as a clearance hole" in " ".join(map(str, result.warnings))


def test_a_head_that_does_not_cover_its_hole_is_given_a_washer():
    shapes = {"Foot": bolting.plate((0, 4), 6), "Base": bolting.plate((-6, 0), 4.8, xs=(-50, 50))}
    joint = joint_of("bolts", Model.of_shapes(shapes), [(3, 0, 4)])
    result = carried(joint, (0, 0, 100, 0, 0, 0))
    assert result.verdict == "pass" and result.values["washers"]
    assert carried(replace(joint, typed={"washers": False}), (0, 0, 100, 0, 0, 0)).verdict == "unchecked"
