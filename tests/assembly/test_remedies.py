"""One step settles a part that nothing holds, in a document or in the job that a scan writes."""

import pytest

import mecajoints
from mecajoints.assembly.doubts import Remedy
from mecajoints.document import accepting, results
from mecajoints.errors import InputError
from mecajoints.examples.shapes import block
from support.commands import result_json, write_step


def arm():
    return {"Wall": block((-20, -100, -150), (0, 100, 100)), "Arm": block((0, -20, -16), (500, 20, 0))}


def with_stray(document, lift=0):
    for name, shape in (arm() | {"Post": block((400, -15, lift), (460, 15, lift + 900))}).items():
        document.addObject("Part::Feature", name).Shape = shape
    mecajoints.add_joint(document, "weld", pick=[(0, 0, 0), (0, 0, -16)], throat="4 mm")
    mecajoints.add_support(document, pick=[(-20, 0, 0)])
    mecajoints.add_load(document, self_weight=True)
    [doubt] = results.study_of(document).doubts
    assert doubt.parts == ("Post",) and mecajoints.check_all(document).verdict == "unchecked"
    return doubt


@pytest.mark.parametrize(
    ("remedy", "kinds", "role"),
    [
        (Remedy.WELD, ["weld", "weld"], "structure"),
        (Remedy.REST, ["weld", "contact"], "structure"),
        (Remedy.MASS, ["weld"], "mass"),
        (Remedy.IGNORE, ["weld"], "ignored"),
    ],
)
def test_each_remedy_gives_a_verdict_in_one_undo_step(document, remedy, kinds, role):
    accepting.remedy(document, with_stray(document), remedy)
    found = mecajoints.check_all(document)
    assert (found.verdict, [joint.kind for joint in found], found.parts[2].role) == ("pass", kinds, role)
    document.undo()
    assert mecajoints.check_all(document).verdict == "unchecked"


@pytest.mark.parametrize("remedy", [Remedy.WELD, Remedy.REST])
def test_a_remedy_that_cannot_apply_says_why_and_changes_nothing(document, remedy):
    doubt, before = with_stray(document, lift=30), len(document.Objects)
    with pytest.raises(InputError, match="Post"):
        accepting.remedy(document, doubt, remedy)
    assert len(document.Objects) == before


def test_a_written_job_names_the_doubtful_joint_that_carries_load(capfd, tmp_path):
    parts = {"Wall": arm()["Wall"], "Block": block((0, -60, -40), (50, 60, 40))}
    job = tmp_path / "job.toml"
    [found] = result_json(capfd, "scan", write_step(tmp_path / "block.step", parts), "-o", job)[1]["joints"]
    assert found["confidence"] < 0.5 and found["needed"]
    job.write_text(job.read_text() + "[[support]]\npick = [-20, 0, 0]\n[[load]]\nself_weight = true\n")
    assert "proposed with doubt" in result_json(capfd, "check", job)[1]["warnings"][0]
