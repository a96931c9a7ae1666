"""A joint's own loads: no key is ignored, and none cancels another in silence."""

import functools
import math
from dataclasses import replace

import numpy as np
import pytest

import mecajoints
from mecajoints.errors import InputError
from mecajoints.jobs.load_tables import loads_from_text
from mecajoints.jobs.reading import job_from_text
from mecajoints.joints import all_kinds, kind_named
from mecajoints.joints.base.evaluate import Joint, evaluate
from mecajoints.joints.base.loads import Loads
from mecajoints.vectors import across, unit
from support.joints import checked
from support.shared import PROJECT

pytestmark = pytest.mark.pure
KEY = {"shaft_diameter": "30 mm", "length": "40 mm"}
MOTOR = {"power": "30 kW", "speed": "960 rpm"}
MOTOR_TORQUE = 30e6 / (960 * 2 * math.pi / 60)


def actions(sided=False, **load):
    return Loads.read([load]).reduced((0, 0, 0), (0, 0, 1), np.array([False]) if sided else None)


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ({"shear": "1 kN", "at": [0, 0, -1000]}, (0, 1000, 1e6, 0)),
        ({"shear": "-1 kN", "at": [30, 40, 0], "torque": "-20 N*m"}, (0, 1000, 0, -70e3)),
        ({"shear": "1 kN", "at": [0, 0, 100], "bending": "-50 N*m"}, (0, 1000, 150e3, 0)),
        ({"tension": "1 kN", "at": [30, 40, 999]}, (1000, 0, 50e3, 0)),
        ({"axial": "-1 kN", "at": [30, 40, 0], "shear": "100 N"}, (-1000, 100, 50e3, 5e3)),
    ],
)
def test_a_scalar_force_has_its_lever(load, expected):
    found = actions(**load)
    assert np.ravel([found.axial, found.shear, found.bending, found.torque]) == pytest.approx(expected)


def test_a_bar_bent_by_a_shear_on_a_lever():
    result = checked("member", {"shear": "1000 N", "at": [0, 0, 1000]}, diameter="12 mm")
    assert result.governing.demand == pytest.approx(32 * 1e6 / (math.pi * 12**3), rel=1e-3)


@pytest.mark.parametrize("second", [False, True])
def test_a_tension_off_the_axis_is_the_force_that_pulls_the_loaded_side_away(second):
    pull = {"force": ["0 N", "0 N", "-1 kN" if second else "1 kN"]}
    scalar, vector = (
        Loads.read([load | {"at": [30, 40, 5]}]).reduced((1, 2, 3), (0, 0, 1), np.array([second]))
        for load in ({"tension": "1 kN"}, pull)
    )
    assert (scalar.force, scalar.moment) == (pytest.approx(vector.force), pytest.approx(vector.moment))


@pytest.mark.parametrize(
    ("torque", "counted", "warns"),
    [
        (298, MOTOR_TORQUE, False),
        (-298, MOTOR_TORQUE, False),
        (300, 300e3, False),
        (-900, 900e3, True),
        (100, MOTOR_TORQUE, True),
    ],
)
def test_a_motors_plate_is_one_load(torque, counted, warns):
    result = checked("key", MOTOR | {"torque": f"{torque} N*m"}, **KEY)
    assert abs(result.actions.torque[0]) == pytest.approx(counted)
    assert any("not added" in str(text) for text in result.warnings) == warns


def test_so_it_is_in_a_table_and_in_arrays():
    alone = mecajoints.check("key", loads=MOTOR, **KEY).utilisation
    arrays = mecajoints.LoadCases(torque=([-298], "N*m"), power=([30], "kW"), speed=([960], "rpm"))
    assert mecajoints.check("key", loads=arrays, **KEY).utilisation == pytest.approx(alone)
    table = loads_from_text("torque [N*m],power [kW],speed [rpm]\n-298,30,960\n", {"Key": kind_named("key")})
    assert table["Key"].reduced((0, 0, 0), (0, 0, 1)).torque == pytest.approx([-MOTOR_TORQUE])


def test_axial_and_tension_never_cancel():
    both = actions(axial="3 kN", tension="2 kN")
    assert both.axial == pytest.approx([5000]) and "added" in str(both.remarks[0])
    with pytest.raises(InputError, match='load "Lift": axial and tension oppose'):
        mecajoints.check("member", diameter=12, loads={"name": "Lift", "axial": "-99 kN", "tension": "100 kN"})


def test_a_scalar_relieves_a_vector_only_where_its_sense_is_sure():
    load = {
        "force": ["0 N", "0 N", "-3 kN"],
        "tension": "2 kN",
        "moment": ["0 N*m", "0 N*m", "5 N*m"],
        "torque": "-4 N*m",
    }
    unsure, sided = actions(**load), actions(sided=True, **load)
    assert np.ravel([unsure.axial, sided.axial, unsure.torque, sided.torque]) == pytest.approx([-5e3, -1e3, 9e3, 9e3])
    assert unsure.remarks and len(sided.remarks) == 2
    assert not actions(force=["0 N", "0 N", "3 kN"], tension="2 kN").remarks


CROSS_PIN = """
[[joint]]
kind = "pin"
arrangement = "transverse"
diameter = "8 mm"
shaft_diameter = "30 mm"
hub_diameter = "60 mm"
load = [{ torque = "50 N*m" }]
"""


@functools.cache
def examples(kind):
    """Its joints in the jobs that need no model."""
    texts = [file.read_text(encoding="utf-8") for file in sorted((PROJECT / "examples" / "jobs").glob("*.toml"))]
    jobs = [job_from_text(text, PROJECT / "examples" / "jobs") for text in (*texts, CROSS_PIN)]
    entries = [entry for job in jobs if not job.model for entry in job.entries if entry.declaration is kind]
    assert entries, "every kind has an example with no model"
    return [Joint(entry.name, kind, entry.typed, entry.loads) for entry in entries]


def under(joint, row):
    return evaluate(replace(joint, loads=Loads.of_rows([{"name": "Load", **row}])))


def outcome(result):
    checks = {check.id: (f"{check.utilisation:.6g}", check.fatigue) for check in result.checks}
    return (result.verdict, checks, list(map(str, (*result.reasons, *result.not_covered))))


SIZES = {"torque": 7e4, "power": 9e3, "axial": 7e3, "tension": 7e3, "shear": 7e3, "bending": 7e4, "cycles": 3e6}
SIZES |= {"force": (3e3, 5e3, 7e3), "moment": (3e4, 5e4, 7e4), "at": (70.0, 30.0, 50.0), "speed": 960.0}
FORCES = ("force", "axial", "tension", "shear")


def row_of(kind, *keys):
    """A contact that nothing presses fails alike under any load, and one that is only pressed holds alike."""
    row = {key: SIZES[key] for key in keys}
    return {"torque": 1e6} | row | {"axial": -1e5} if kind.key == "contact" else row


def pairs(kind):
    """Loads that differ in one key alone."""
    keys = ("force", "moment", *kind.load_scalars)
    for key in keys:
        if key == "speed" and "power" not in keys:
            continue
        beside = {"power": ["speed"], "speed": ["power"], "cycles": [keys[2 if kind.scalars else 0]]}.get(key, [])
        row = row_of(kind, key, *beside)
        yield key, row, row | {key: 0.0 if key == "cycles" else np.multiply(row[key], 2)}
        if key in FORCES:
            yield f"at, beside {key}", row, row | {"at": SIZES["at"]}


@pytest.mark.parametrize("kind", all_kinds(), ids=lambda kind: kind.key)
def test_every_key_counts_on_every_example_or_the_result_says_that_it_is_left_out(kind):
    for joint in examples(kind):
        always = set(map(str, evaluate(joint).not_covered))
        for key, *rows in pairs(kind):
            one, other = (under(joint, row) for row in rows)
            declined = other.reasons or set(map(str, other.not_covered)) - always
            endures = key == "cycles" and any(check.fatigue for check in other.checks)  # any number of them
            assert outcome(one) != outcome(other) or declined or endures, f"{joint.name}: {key}"


@pytest.mark.parametrize("kind", all_kinds(), ids=lambda kind: kind.key)
def test_no_scalar_is_accepted_that_no_joint_of_the_kind_computes_with(kind):
    def figures(result):
        return outcome(result)[1], [(reading.key, str(reading.value)) for reading in result.readings]

    def counts(joint, key):
        beside = {"power": ["speed"], "speed": ["power" if "power" in kind.scalars else "axial"]}.get(key, [])
        row = row_of(kind, key, *beside)
        return figures(under(joint, row)) != figures(under(joint, row | {key: 30 * row[key]}))

    assert [key for key in kind.scalars if not any(counts(joint, key) for joint in examples(kind))] == []


@pytest.mark.parametrize("kind", [kind for kind in all_kinds() if "shear" in kind.scalars], ids=lambda kind: kind.key)
def test_a_shear_at_a_point_is_at_least_as_bad_as_that_force_in_any_direction(kind):
    for joint in examples(kind):
        layout = evaluate(joint).layout
        (first, second), at = across(layout.axis), np.add(layout.centre, (30, 50, 70))
        pull = {"tension": 4e3} if "tension" in kind.scalars else row_of(kind)
        bare = under(joint, {"shear": 7e3, "at": at, **pull})
        turns = np.linspace(0, 2 * np.pi, 24, endpoint=False)
        forces = [7e3 * unit(np.cos(turn) * first + np.sin(turn) * second) for turn in turns]
        rows = [{"name": "Aimed", "force": force, "at": at, **pull} for force in forces]
        aimed = evaluate(replace(joint, loads=Loads.of_rows(rows)))
        if not bare.reasons and not aimed.reasons:
            assert bare.utilisation >= aimed.utilisation * 0.995, joint.name
