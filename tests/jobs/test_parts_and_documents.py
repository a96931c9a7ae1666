"""Jobs that tell of their parts, that name a document with joints of its own, or that come with several tables."""

import os
import pty
import sys

import pytest

import mecajoints
from mecajoints import host
from mecajoints.cli import waiting
from mecajoints.cli.main import main
from support.commands import command, result_json
from support.models import box, tee

WELD = '[[joint]]\nname = "Root"\nkind = "weld"\npick = [[50, 5, 0], [50, -5, 0]]\nthroat = 5\ncraters = false\n'
PULL = '[[joint.load]]\nforce = ["0 kN", "0 kN", "{} kN"]\n'
BAR = '[[joint]]\nname = "Bar"\nkind = "member"\ndiameter = 12\n[[joint.load]]\ntension = "1 kN"\n'
ROOTS = [(50, 5, 0), (50, -5, 0)]
WEB = 100 * 10 * 80  # mm³


def force(kilonewtons):
    return ["0 kN", "0 kN", f"{kilonewtons} kN"]


@pytest.fixture
def job(document, tmp_path):
    tee(document)

    def written(text):
        document.recompute()
        document.saveAs(str(tmp_path / "tee.FCStd"))
        (tmp_path / "job.toml").write_text(f'model = "tee.FCStd"\n{text}', encoding="utf-8")
        return tmp_path / "job.toml"

    return written


def parts(capfd, path):
    return {part["name"]: part for part in result_json(capfd, "check", path)[1]["parts"]}


def test_a_later_table_wins_key_by_key_and_the_job_goes_over_the_document(capfd, document, job):
    mecajoints.set_parts(document, ["Base", "Web"], material="S275")
    mecajoints.set_parts(document, "Base", mass="3 lb")
    tables = (
        '[[part]]\nname = "W*"\nmaterial = "S355"\nrole = "structure"\n[[part]]\nname = "Web"\nmaterial = "aluminium"\n'
    )
    listed = parts(capfd, job(BAR + tables))
    web, base = listed["Web"], listed["Base"]
    assert (web["material"], web["mass"], web["volume"]) == (
        "aluminium",
        pytest.approx(WEB * 2.7e-6),
        pytest.approx(WEB),
    )
    assert web["origins"] == {"form": "measured", "role": "typed", "material": "typed", "mass": "measured"}
    assert (base["material"], base["mass"], base["form"]) == ("S275", pytest.approx(3 * 0.45359237), "plate")
    assert [web[key] for key in ("verdict", "utilisation", "stress", "deflection")] == [None] * 4


@pytest.mark.parametrize(
    ("name", "matched"),
    [
        ("Tube [40x40]", ["Tube [40x40]"]),
        ("Tube [40*", ["Tube [40x40]"]),
        ("Tube [4x]", ["Tube 4"]),
        ("Tube*", ["Tube 4", "Tube [40x40]"]),
    ],
)
def test_brackets_are_first_taken_as_they_stand(capfd, document, job, name, matched):
    for x, label in ((-90, "Tube 4"), (-50, "Tube [40x40]")):
        box(document, "Box", (10, 10, 10), (x, 0, 0)).Label = label
    listed = parts(capfd, job(f'{BAR}[[part]]\nname = "{name}"\nrole = "ignored"\n'))
    assert sorted(name for name, part in listed.items() if part["role"] == "ignored") == matched


def test_a_name_is_found_as_it_reads(capfd, document, job):
    document.Web.Label = "A\u0302me\xa010  mm "
    listed = parts(capfd, job(f'{BAR}[[part]]\nname = "Âme 10 mm"\nmass = "4 kg"\n'))
    assert listed[document.Web.Label]["mass"] == 4


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('[[part]]\nname = "Wed"\nmass = "1 kg"', 'unknown part "Wed"; did you mean Web?'),
        ('[[part]]\nname = "Web"\nmass = 18', 'part "Web": mass: 18 needs a unit'),
        ('[[part]]\nname = "Web"\nmateriel = "S235"', "did you mean material?"),
        ('[[part]]\nname = "Web"', "needs one of role, material, mass"),
        ('[[part]]\nrole = "mass"', "part 1: needs a name"),
        ("up = [0, 0, 0]", "up: a direction cannot be zero"),
        ('up = "top"', "up: must be an axis"),
    ],
)
def test_a_bad_table_is_refused_by_name(capfd, job, text, said):
    status, _, error = command(capfd, "check", job(f"{text}\n{BAR}"))
    assert status == 2 and said in error


def test_the_text_the_api_and_the_note_list_the_parts(capfd, document, job, tmp_path):
    for number in range(3):
        box(document, "Box", (10, 10, 10), (-90 + 20 * number, 0, 0)).Label = f"Stop <{number}>"
    path = job(
        f'{WELD}{PULL.format(10)}[[part]]\nname = "Stop*"\nrole = "mass"\nmass = "2 kg"\n'
        '[[part]]\nname = "Stop <2>"\nrole = "ignored"'
    )
    total = (WEB + 300 * 100 * 12) * 7.85e-6 + 4
    out = command(capfd, "check", path, "--report", tmp_path / "note.html")[1]
    assert f"Parts: 2 structure, 2 mass; {total:.3f} kg in all" in out and "Ignored: Stop <2>" in out
    note = (tmp_path / "note.html").read_text(encoding="utf-8")
    assert (
        "Stop &lt;0&gt;, Stop &lt;1&gt;</td>" in note
        and f"<b>{total:.3f}</b>" in note
        and "Ignored: Stop &lt;2" in note
    )
    stop = next(part for part in mecajoints.check_file(path).parts if part.name == "Stop <0>")
    assert (stop.role, stop.origins["mass"], str(stop.mass)[0]) == ("mass", "typed", "2")


def test_the_documents_own_joints_are_checked_with_the_jobs(capfd, document, job, tmp_path):
    mecajoints.add_joint(document, "weld", name="Bar", pick=ROOTS, throat=5, loads={"force": force(900)})
    status, result = result_json(capfd, "check", job(BAR), "--save", tmp_path / "both.FCStd")
    listed = [(joint["name"], joint["verdict"]) for joint in result["joints"]]
    assert (status, listed) == (1, [("Bar", "pass"), ("Bar (tee)", "fail")])
    assert sorted((one.name, one.verdict) for one in mecajoints.check_file(tmp_path / "both.FCStd")) == listed


def test_the_documents_loads_reach_the_jobs_joints_and_the_other_way_round(capfd, document, job):
    mecajoints.add_support(document, pick=[(50, 0, -12)])
    mecajoints.add_load(document, pick=[(50, 0, 80)], force=force(100))
    assert mecajoints.check_file(job(WELD))["Root"].utilisation == pytest.approx(100e3 / (100 * 10) / 235, rel=1e-3)
    assert any('Support "Support 1", Load "Load 1"' in line for line in mecajoints.check_file(job(WELD)).warnings)
    mecajoints.add_joint(document, "weld", name="Root", pick=ROOTS, throat=5, craters=False)
    heavier = job(f'[[load]]\npick = [[50, 0, 80]]\nname = "More"\ncase = "More"\nforce = {force(200)}')
    assert mecajoints.check_file(heavier)["Root"].utilisation == pytest.approx(200e3 / (100 * 10) / 235, rel=1e-3)


def test_a_job_saved_over_its_own_model_counts_nothing_twice(capfd, job, tmp_path):
    load = f'[[load]]\nname = "Q"\npick = [[50, 0, 80]]\nforce = {force(100)}\n'
    path = job(f"{WELD}[[support]]\npick = [[50, 0, -12]]\n{load}{load}")
    runs = [result_json(capfd, "check", path, "--save", tmp_path / "tee.FCStd")[1] for _ in range(3)]
    for result in runs:
        assert [joint["utilisation"] for joint in result["joints"]] == [
            pytest.approx(200e3 / (100 * 10) / 235, rel=1e-3)
        ]
    assert [sum("left out" in text for text in result["warnings"]) for result in runs] == [0, 4, 4]


def test_the_jobs_supports_replace_the_documents(capfd, document, job):
    mecajoints.add_support(document, name="Hook", pick=[(0, 0, 40)])
    text = f"{WELD}[[support]]\npick = [[50, 0, -12]]\n[[load]]\npick = [[50, 0, 80]]\nforce = {force(300)}"
    status, result = result_json(capfd, "check", job(text))
    assert status == 1 and any('Support "Hook" of the document is left out' in text for text in result["warnings"])


def test_a_job_needs_a_joint_of_its_own_or_of_its_document(capfd, job):
    status, _, error = command(capfd, "check", job(""))
    assert status == 2 and "no [[joint]]" in error


def test_every_load_table_counts(capfd, job, tmp_path):
    tables = [tmp_path / "heavy.csv", tmp_path / "light.csv"]
    for table, pull in zip(tables, (100, 2), strict=True):
        table.write_text(f"name,tension [kN]\n{table.stem},{pull}\n", encoding="utf-8")
    path, options = job(BAR), [word for table in tables for word in ("--loads", table)]
    assert result_json(capfd, "size", path, *options)[1]["joints"][0]["verdict"] == "fail"
    assert command(capfd, "check", path, *options, "--report", tmp_path / "note.html")[0] == 1
    assert all(table.name in (tmp_path / "note.html").read_text(encoding="utf-8") for table in tables)
    governing = mecajoints.check_file(path, loads=tables)["Bar"].governing
    assert (governing.load, len(governing.utilisations)) == ("heavy", 3)


def test_checking_a_file_leaves_the_open_document_as_it_is(document, job, tmp_path):
    weld = mecajoints.add_joint(document, "weld", name="Root", pick=ROOTS, throat=5, loads={"force": force(100)})
    path = job(f'{BAR}[[part]]\nname = "Web"\nmass = "9 kg"\n')
    (table := tmp_path / "loads.csv").write_text("joint,Fz [kN]\nRoot,900\n", encoding="utf-8")
    weld.Throat = 4
    before = [obj.Name for obj in document.Objects], weld.Typed, weld.LoadCases
    for file in (path, document.FileName):
        assert mecajoints.check_file(file, loads=table)["Root"].verdict == "fail"
    with pytest.raises(mecajoints.InputError):
        mecajoints.check_file(path, loads=tmp_path / "missing.csv")
    assert list(host.App.listDocuments().values()) == [document]
    assert ([obj.Name for obj in document.Objects], weld.Typed, weld.LoadCases) == before


@pytest.mark.parametrize(("patience", "shown"), [(0, True), (600, False)])
def test_long_work_shows_its_progress_in_a_terminal_and_wipes_it(job, monkeypatch, patience, shown):
    path, (screen, terminal) = job(BAR), pty.openpty()
    with os.fdopen(terminal, "w") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stream)
        patch.setattr(waiting, "PATIENCE", patience)
        assert main(["check", str(path)]) == 0
        print("|", end="", file=stream, flush=True)
        seen = b""
        while not seen.endswith(b"|"):
            seen += os.read(screen, 4096)
    os.close(screen)
    assert (b"Reading the model" in seen, seen.endswith(b" \r|")) == (shown, shown)


def test_a_floor_is_listed_with_the_joints_and_can_fail_the_whole(capfd, job, tmp_path):
    weight = (WEB + 300 * 100 * 12) * 7.85e-6 * 9.81
    push = '[[load]]\nname = "G"\nself_weight = true\npick = [[50, 0, 80]]\nforce = ["10 N", "0 N", "0 N"]\n'
    path = job(f'up = "+z"\n{WELD}[[support]]\nname = "Ground"\ntype = "floor"\nfriction = 0.2\n{push}')
    status, result = result_json(capfd, "check", path, "--report", tmp_path / "note.html")
    weld, floor = result["joints"]
    assert (status, weld["verdict"], floor["name"], floor["floor"]) == (1, "pass", "Ground", True)
    assert floor["utilisation"] == pytest.approx(10 / (0.2 * weight), rel=1e-2)
    assert "1. Ground" in (tmp_path / "note.html").read_text(encoding="utf-8")
    assert mecajoints.check_file(path)["Ground"].verdict == "fail"
    for name in ("check", "size"):
        status, out, _ = command(capfd, name, path)
        assert status == 1 and "Ground" in out.split("\n\n")[0]


def test_a_doubt_names_its_parts_and_its_remedies(capfd, document, job):
    box(document, "Crate", (200, 200, 200), (0, 500, 0))
    path = job(f"{WELD}[[support]]\npick = [[50, 0, -12]]\n[[load]]\nself_weight = true")
    status, result = result_json(capfd, "check", path)
    (doubt,) = result["doubts"]
    assert status == 3 and doubt["parts"] == ["Crate"] and "ignore" in doubt["remedies"]
    assert [part["name"] for part in result["parts"] if doubt["reason"] in part["warnings"]] == ["Crate"]
    assert "Remedies for Crate" in command(capfd, "check", path)[1]


def test_a_shell_is_listed_and_can_be_told_of(capfd, document, job):
    block = host.Part.makeBox(50, 50, 50, host.App.Vector(0, 0, 80))
    document.addObject("Part::Feature", "Cover").Shape = host.Part.Shell(block.Faces[:5])
    cover = parts(capfd, job(BAR))["Cover"]
    assert (cover["volume"], cover["mass"]) == (None, None) and "Cover" in cover["warnings"][0]
    assert parts(capfd, job(f'{BAR}[[part]]\nname = "Cov*"\nmass = "2 kg"'))["Cover"]["mass"] == 2
    assert parts(capfd, job(f'{BAR}[[part]]\nname = "Cover"\nrole = "ignored"'))["Cover"]["role"] == "ignored"


def test_a_pick_adrift_is_named_on_a_joint_and_on_a_load(capfd, job):
    text = f"{WELD}[[support]]\npick = [[50, 0, -12]]\n[[load]]\npick = [[50, 0, 88]]\nforce = {force(1)}"
    result = result_json(capfd, "check", job(text.replace("[50, 5, 0]", "[50, 6.2, 1.3]")))[1]
    assert any('Load "Load 1": The pick' in line for line in result["warnings"])
    assert any("The pick" in line for line in result["joints"][0]["warnings"])
