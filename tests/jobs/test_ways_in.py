"""A job, its saved document, the Python API and a panel's draft give the same results, for every kind of joint."""

import json
import random

import pytest

import mecajoints
from mecajoints import host
from mecajoints.assembly.items import item_of
from mecajoints.assembly.loading import ROLES
from mecajoints.document import results
from mecajoints.examples import shapes
from mecajoints.geometry.spots import pick_of
from mecajoints.jobs.reading import read_job
from mecajoints.joints import all_kinds
from mecajoints.report.as_json import study_json
from support import bolting, element_models, fit_models, plates, shaft_models
from support.commands import result_json
from support.shared import PROJECT

HOLES = [(-9, -35, 0), (-9, 35, 0)]
LUG = [(0, 6, 0), (0, -6, 0)]


def built(make):
    def model():
        made = make()
        return made.shapes, [made.pick]

    return model


def screw_in_nut():
    return {"Screw": bolting.rod(24, (0, 200)), "Nut": bolting.ring(24, 50, (80, 120))}, [(0, 12, 30)]


def block_on_plate():
    plate, block = bolting.box((-90, 90), (-90, 90), (-10, 0)), bolting.box((-20, 20), (-20, 20), (0, 30))
    return {"Plate": plate, "Block": block}, [(50, 50, 0)]


# By kind: its solids with the picks, what is typed, and the key and the unit of its load.
MODELS = {
    "weld": (lambda: (shapes.lug(), LUG), {"throat": "4 mm"}, "shear", "kN"),
    "bolts": (lambda: (plates.lap(), HOLES), {}, "shear", "kN"),
    "rivets": (lambda: (plates.lap(), HOLES), {}, "shear", "kN"),
    "power-screw": (screw_in_nut, {"nut_height": "40 mm"}, "axial", "kN"),
    "key": (built(shaft_models.keyed), {}, "torque", "daN*m"),
    "taper-key": (built(shaft_models.taper_keyed), {}, "torque", "daN*m"),
    "spline": (built(shaft_models.straight_splined), {}, "torque", "daN*m"),
    "pin": (built(shaft_models.clevis), {}, "shear", "kN"),
    "press-fit": (built(fit_models.pressed), {"fit": "H7/s6"}, "torque", "daN*m"),
    "cone": (built(fit_models.coned), {"draw_force": "20 kN"}, "torque", "N*m"),
    "clamp": (built(fit_models.split_collar), {}, "torque", "N*m"),
    "spring": (built(element_models.disc_stack), {}, "axial", "daN"),
    "contact": (block_on_plate, {"friction": 0.3}, "axial", "kN"),
    "member": (built(element_models.stepped_shaft), {}, "torque", "daN*m"),
}


def as_toml(table, name=""):
    nested = {key: rows for key, rows in table.items() if isinstance(rows, list) and isinstance(rows[0], dict)}
    lines = [f"{key} = {json.dumps(value)}" for key, value in table.items() if key not in nested]
    lines += [f"[[{name}{key}]]\n{as_toml(row, f'{name}{key}.')}" for key, rows in nested.items() for row in rows]
    return "\n".join(lines)


def gist(content):
    """By place, since a document may have to change a name."""
    found = {"verdict": content["verdict"]}
    for place, joint in enumerate(content["joints"]):
        found |= {(place, "verdict"): joint["verdict"], (place, "reasons"): len(joint["unchecked_because"])}
        found |= {(place, check["id"]): check["utilisation"] for check in joint["checks"]}
    return found | {(part["name"], key): part[key] for part in content["parts"] for key in ("role", "material", "mass")}


def job_and_saved(capfd, job, folder):
    status, first = result_json(capfd, "check", job, "--save", folder / "saved.FCStd")
    again, reopened = result_json(capfd, "check", folder / "saved.FCStd")
    assert again == status and gist(reopened) == pytest.approx(gist(first), rel=1e-7)
    return first


def all_four(capfd, folder, solids, tables):
    document = host.App.newDocument()
    for label, shape in solids.items():
        document.addObject("Part::Feature", label).Shape = shape
    document.recompute()
    document.saveAs(str(folder / "model.FCStd"))
    (job := folder / "job.toml").write_text(as_toml({"model": "model.FCStd"} | tables), encoding="utf-8")
    content = job_and_saved(capfd, job, folder)
    expected = pytest.approx(gist(content), rel=1e-7)

    mecajoints.set_up(document, tables.get("up"))
    for table in tables.get("part", ()):
        mecajoints.set_parts(document, table["name"], **{key: table[key] for key in table if key != "name"})
    made = []
    for table in tables["joint"]:
        inputs = {"loads" if key == "load" else key: value for key, value in table.items() if key != "kind"}
        made.append(mecajoints.add_joint(document, table["kind"], **inputs))
    for role, table in ((key, row) for key in ROLES for row in tables.get(key, ())):
        if role == "combination":
            made.append(mecajoints.add_combination(document, table["formula"]))
        else:
            made.append(getattr(mecajoints, f"add_{role}")(document, **table))
    assert gist(mecajoints.check_all(document).as_json()) == expected

    model = results.model_of(document)
    for obj, entry in zip(made, read_job(job).entries, strict=True):
        picks = [pick_of(model, spot) for spot in entry.pick]
        draft = item_of(entry.name, entry.declaration, entry.typed, entry.loads, model, picks)
        assert gist(study_json(results.tried(document, obj, draft))) == expected
    return content


@pytest.mark.parametrize("job", sorted((PROJECT / "examples" / "jobs").glob("*.toml")), ids=lambda job: job.stem)
def test_a_job_with_no_model_is_the_same_once_saved(capfd, tmp_path, job):
    assert job_and_saved(capfd, job, tmp_path)["verdict"] != "unchecked"


@pytest.mark.parametrize("kind", [kind.key for kind in all_kinds()])
def test_the_four_ways_agree_on_a_joint_in_a_model(capfd, tmp_path, kind):
    (make, typed, key, unit), draw = MODELS[kind], random.Random(kind)
    solids, picks = make()
    loads = [{key: f"{draw.uniform(1, 60):.4f} {unit}"} for _ in range(3)]
    joint = {"kind": kind, "pick": [list(point) for point in picks], **typed, "load": loads}
    content = all_four(capfd, tmp_path, solids, {"joint": [joint], "part": [{"name": "*", "material": "S355"}]})
    assert content["verdict"] != "unchecked", content["joints"][0]["unchecked_because"]


@pytest.mark.filterwarnings("ignore:.*where its name was taken")
@pytest.mark.parametrize("seed", range(5))
def test_the_four_ways_agree_on_a_loaded_assembly(capfd, tmp_path, seed):
    draw = random.Random(seed)

    def force():
        return [f"{draw.uniform(-40, 40):.3f} kN" for _ in "xyz"]

    # Names that come twice, and names of parts, are those that a document changes.
    names = [draw.choice(["Q", "Q", "Lug", "Wind"]) for _ in range(3)]
    loads = [{"name": name, "pick": [[0, 0, 78]], "force": force()} for name in names]
    loads += [{"name": "G", "self_weight": True}, {"name": "G", "at": [0, 0, 62], "force": force()}]
    tables = {
        "up": draw.choice(["+z", "-y", [1, 1, 0]]),
        "part": [{"name": "*", "material": "S275"}, {"name": "L?g", "mass": f"{draw.uniform(1, 900):.2f} kg"}],
        "joint": [{"kind": "weld", "name": "Plate", "pick": [list(point) for point in LUG], "throat": "4 mm"}],
        "support": [{"pick": [[0, 0, -15]]}],
        "load": loads,
    }
    if seed == 4:
        tables |= {"up": "+z", "support": [{"type": "floor", "friction": 0.4}]}
        tables["load"] = [
            {"name": "G", "pick": [[0, 0, 78]], "mass": "30 t"},
            *(load | {"name": "G"} for load in loads),
        ]
    if seed % 2:
        tables["combination"] = [{"formula": f"1.35 G + 1.5 {names[-1]}"}]
    assert all_four(capfd, tmp_path, shapes.lug(), tables)["verdict"] != "unchecked"


@pytest.mark.filterwarnings("ignore:.*where its name was taken")
def test_two_loads_of_one_name_act_together_until_one_is_renamed(capfd, tmp_path):
    load = {"name": "Q", "pick": [[0, 0, 78]], "force": ["0 kN", "0 kN", "60 kN"]}
    weld = {"kind": "weld", "pick": [list(point) for point in LUG], "throat": "5 mm", "craters": False}
    tables = {"joint": [weld], "support": [{"pick": [[0, 0, -15]]}], "load": [load, load]}
    (joint,) = all_four(capfd, tmp_path, shapes.lug(), tables)["joints"]
    throat = next(check for check in joint["checks"] if check["id"] == "weld.throat")
    assert (throat["load"], throat["demand"]) == ("Q", pytest.approx(2**0.5 * 120e3 / (5 * 240), rel=1e-3))
    document = mecajoints.open_model(tmp_path / "saved.FCStd")
    document.Load001.Label = "Wind"
    assert {"Q", "Wind"} <= {reaction.case for reaction in mecajoints.check_all(document).reactions}
