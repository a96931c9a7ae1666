"""A change that FreeCAD does not announce, or a check that is cancelled, leaves no old verdict."""

from contextlib import contextmanager

import pytest

import mecajoints
from mecajoints import host, progress
from mecajoints.document import results, settings
from mecajoints.errors import Cancelled
from mecajoints.language import tr
from support.models import box, tee

PULL = {"force": ["0 kN", "0 kN", "150 kN"]}


def welded(document):
    return mecajoints.add_joint(document, "weld", pick=[(20, 5, 0), (20, -5, 0)], throat=5, craters=False, loads=PULL)


def stress(document):
    (joint,) = mecajoints.check_all(document).as_json()["joints"]
    return next(check["demand"] for check in joint["checks"] if check["id"] == "weld.throat")


def expected(length, throat=5):
    return pytest.approx(2**0.5 * 150e3 / (2 * throat * length))


@pytest.fixture
def weld(document):
    tee(document)
    return welded(document)


@contextmanager
def unannounced():
    host.App.removeDocumentObserver(results._observer)
    try:
        yield
    finally:
        host.App.addDocumentObserver(results._observer)


def _shorten(document):
    document.Web.Length = 40
    document.recompute()


def _type(document):
    document.Weld.Throat = 2


def _lift(document):
    document.Web.Placement = host.App.Placement(host.App.Vector(0, 0, 50), host.App.Rotation())


def _break(document):
    document.Web.Height = 0
    document.recompute()


def _ignore(document):
    settings.tell(document, [results.model_of(document).part("Base").id], role="ignored")


@pytest.mark.parametrize(
    ("change", "verdict"),
    [(_shorten, "fail"), (_type, "fail"), (_lift, "unchecked"), (_break, "unchecked"), (_ignore, "unchecked")],
)
@pytest.mark.parametrize("ask", [results.study_of, results.publish])
def test_a_change_that_is_not_announced_is_found(document, weld, change, verdict, ask):
    assert weld.Verdict == "pass"
    with unannounced():
        change(document)
    ask(document)
    assert weld.Verdict == results.result_of(weld).verdict.value == verdict


def test_a_new_label_that_is_not_announced_is_found(document, weld):
    with unannounced():
        document.Web.Label, weld.Label = "Rib", "Root"
    (result,) = results.study_of(document).results
    assert (result.name, sorted(result.parts)) == ("Root", ["Base", "Rib"])


def test_asking_again_repeats_no_work(document, weld):
    before = results.study_of(document)
    document.Web.Visibility = False
    document.Web.Visibility = True
    document.addObject("Spreadsheet::Sheet", "Sheet").set("A1", "1")
    document.recompute()
    assert results.study_of(document) is before


def test_a_change_two_linked_files_down_is_followed(tmp_path):
    inner, middle, outer = documents = [host.App.newDocument(name) for name in ("Inner", "Middle", "Outer")]
    for document in documents:
        document.saveAs(str(tmp_path / f"{document.Name}.FCStd"))
    web = box(inner, "Web", (100, 10, 80), (0, -5, 0))
    unit = middle.addObject("App::Part", "Unit")
    link = unit.newObject("App::Link", "Rib")
    link.LinkedObject, link.LinkTransform = web, True
    outer.addObject("App::Link", "Copy").LinkedObject = unit
    box(outer, "Base", (300, 100, 12), (-100, -50, -12))
    for document in documents:
        document.recompute()
    weld = welded(outer)
    assert weld.Verdict == "pass"
    web.Length = 40
    inner.recompute()
    assert weld.Verdict == "fail" and stress(outer) == expected(40)


def test_a_cancelled_check_leaves_no_green_and_can_be_run_again(document, weld, capfd):
    def cancel(title, share):
        raise Cancelled(tr("cancelled"))

    weld.Throat = 2
    with progress.watched(cancel), pytest.raises(Cancelled):
        results.study_of(document)
    assert weld.Verdict == "unchecked" and "cancelled" in weld.Summary
    assert results.shown_study(document).verdict == "unchecked" and len(results.picks_of(weld)) == 2
    with progress.watched(cancel):
        weld.Throat = 4
        document.recompute()
    assert weld.Verdict == "unchecked" and "Traceback" not in "".join(capfd.readouterr())
    assert results.study_of(document).verdict == weld.Verdict == "pass"
    assert stress(document) == expected(100, throat=4)


def test_settings_that_cannot_be_read_leave_every_joint_unchecked(document, weld):
    mecajoints.set_parts(document, "Web", material="S355")
    holder = document.getObject(settings.PROPERTY)
    setattr(holder, settings.PROPERTY, getattr(holder, settings.PROPERTY).replace("S355", "Unobtainium"))
    document.recompute()
    assert weld.Verdict == "unchecked" and "Unobtainium" in weld.Summary
