"""The acceptance jobs keep their results when their models are turned, nested, resized or stored as splines."""

import json
import random

import pytest
import tomllib

from mecajoints import host
from mecajoints.document.opening import open_model
from mecajoints.document.parts import read_model
from support.commands import result_json, write_step
from support.shared import SHARED

JOBS = sorted(path.with_suffix(".toml") for path in SHARED.glob("acceptance/*/*.step"))
WELDS = [job for job in JOBS if job.stem.startswith("weld") and "gap" not in job.stem]
each_job = pytest.mark.parametrize("job", JOBS, ids=[job.stem for job in JOBS])
pytestmark = pytest.mark.skipif(not JOBS, reason="../shared/acceptance is not there")


def as_toml(table, name=""):
    nested = {key: rows for key, rows in table.items() if isinstance(rows, list) and isinstance(rows[0], dict)}
    lines = [f"{key} = {json.dumps(value)}" for key, value in table.items() if key not in nested]
    for key, rows in nested.items():
        lines += [f"[[{name}{key}]]\n{as_toml(row, f'{name}{key}.')}" for row in rows]
    return "\n".join(lines)


def moved_job(job, folder, placement, scale=1.0, splines=False):
    """Two nested containers each apply `placement`. Loads grow with the scale, so that stresses stay as they are."""
    whole, vector = placement.multiply(placement), host.App.Vector

    def place(xyz):
        return list(whole.multVec(vector(*xyz) * scale))

    def turn(texts, power):
        (unit,) = {text.split()[1] for text in texts}
        turned = whole.Rotation.multVec(vector(*(float(text.split()[0]) for text in texts)))
        return [f"{x * scale**power:.9f} {unit}" for x in turned]

    def size(text):
        return f"{float(text.split()[0]) * scale} mm"

    changes = {
        "pick": lambda points: [place(xyz) for xyz in points],
        "at": place,
        "force": lambda texts: turn(texts, 2),
        "moment": lambda texts: turn(texts, 3),
        "throat": size,
        "leg": size,
    }

    def changed(table):
        return {
            key: [changed(row) for row in value]
            if key in ("joint", "load", "support")
            else changes.get(key, lambda same: same)(value)
            for key, value in table.items()
        }

    document = open_model(job.with_suffix(".step"))
    shapes = {part.name: part.shape.copy() for part in read_model(document).parts}
    host.App.closeDocument(document.Name)
    for name, shape in shapes.items():
        shape = shape.scaled(scale, vector()) if scale != 1 else shape
        shapes[name] = shape.toNurbs() if splines else shape
    write_step(folder / job.with_suffix(".step").name, shapes, placement, depth=2)
    (folder / job.name).write_text(as_toml(changed(tomllib.loads(job.read_text()))))
    return folder / job.name


def any_placement(seed):
    draw = random.Random(seed)
    shift, axis = (host.App.Vector(*(draw.uniform(-900, 900) for _ in "xyz")) for _ in range(2))
    return host.App.Placement(shift, host.App.Rotation(axis, draw.uniform(0, 360)))


def utilisations(capfd, job):
    joints = result_json(capfd, "check", job)[1]["joints"]
    return {(joint["name"], check["id"]): check["utilisation"] for joint in joints for check in joint["checks"]} | {
        joint["name"]: joint["verdict"] for joint in joints
    }


@each_job
@pytest.mark.parametrize("splines", [False, True])
def test_turned_and_nested(capfd, tmp_path, job, splines):
    moved = moved_job(job, tmp_path, any_placement(f"{job.stem}{splines}"), splines=splines)
    assert utilisations(capfd, moved) == pytest.approx(utilisations(capfd, job), rel=2e-3, abs=1e-4)


@pytest.mark.parametrize("job", WELDS, ids=[job.stem for job in WELDS])
@pytest.mark.parametrize("scale", [0.75, 1.6])
def test_a_resized_weld_has_the_same_stress(capfd, tmp_path, job, scale):
    def stress_in(path):
        (joint,) = result_json(capfd, "check", path)[1]["joints"]
        (stress,) = (check["demand"] for check in joint["checks"] if check["id"] == "weld.throat")
        return stress

    moved = moved_job(job, tmp_path, any_placement(job.stem), scale)
    assert stress_in(moved) == pytest.approx(stress_in(job), rel=2e-3)


@each_job
def test_the_search_finds_their_joints(capfd, job):
    sure = [
        one for one in result_json(capfd, "scan", job.with_suffix(".step"))[1]["joints"] if one["confidence"] >= 0.5
    ]
    for joint in result_json(capfd, "check", job)[1]["joints"]:
        assert (joint["kind"], sorted(joint["parts"])) in [(one["kind"], sorted(one["parts"])) for one in sure]
