"""Documents saved by earlier releases, under each FreeCAD version, open whole."""

import json
import re
import shutil

import pytest

import mecajoints
from mecajoints import host
from mecajoints.document import settings
from mecajoints.joints import all_kinds
from support.shared import PROJECT
from support.stored import contents

FIXTURES = sorted((PROJECT / "tests" / "fixtures").glob("*.FCStd"))


def expected(file):
    return json.loads(file.with_suffix(".json").read_text(encoding="utf-8"))


def opened(file, tmp_path):
    written_by = [int(number) for number in re.findall(r"\d+", file.stem.split("freecad")[1])]
    if written_by > [int(number) for number in host.App.Version()[:2]]:
        pytest.skip("FreeCAD does not promise to read the files of its later versions")
    document = mecajoints.open_model(shutil.copy(file, tmp_path))
    document.recompute()
    return document


@pytest.mark.parametrize("file", FIXTURES, ids=lambda file: file.stem)
def test_a_stored_document_opens_whole(file, tmp_path):
    assert contents(opened(file, tmp_path)) == expected(file)


@pytest.mark.parametrize("file", [file for file in FIXTURES if "standing" in file.stem], ids=lambda file: file.stem)
def test_what_was_told_of_the_parts_still_weighs_on_the_floor(file, tmp_path):
    document = opened(file, tmp_path)
    result = mecajoints.check_all(document).as_json()
    parts = {part["name"]: (part["role"], part["material"]) for part in result["parts"]}
    assert (parts["Web"], parts["Motor"][0], parts["Spare"][0]) == (("structure", "S355"), "mass", "ignored")
    assert settings.up_of(document) == (0, 0, 1)
    steel = (300 * 100 * 12 + 100 * 10 * 80 + 60**3) * 7.85e-6
    held = sum(case["force"][2] for one in result["reactions"] for case in one["cases"] if case["name"] == "G")
    assert held == pytest.approx(9.81 * (steel + 18 + 50), rel=1e-3)


@pytest.mark.parametrize("freecad", ["0.20", "1.0", "1.1"])
def test_every_kind_is_among_the_fixtures(freecad):
    kept = {item["kind"] for file in FIXTURES if file.stem.endswith(freecad) for item in expected(file).values()}
    assert kept >= {kind.key for kind in all_kinds()}, "run scripts/fixtures"
