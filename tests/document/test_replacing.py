"""A revised file takes the place of the model, and what was attached to it is found again or named."""

import pytest

from mecajoints import host
from mecajoints.assembly.loading import LOAD, SUPPORT
from mecajoints.document import objects, results, settings, storage
from mecajoints.document.opening import open_model
from mecajoints.document.replacing import replace_model
from mecajoints.errors import InputError
from mecajoints.geometry.nearest import pick_at
from support.commands import write_step
from support.joints import by_id
from support.models import add, box, tee

PULL = {"name": "Pull", "force": ["0 N", "0 N", "20 kN"], "at": [50, 0, 80]}


def block(size, corner):
    return host.Part.makeBox(*size, host.App.Vector(*corner))


def bracket(web=(100, 10, 80), corner=(0, -5, 0), names=("Base", "Web", "Stop")):
    shapes = block((300, 100, 12), (-100, -50, -12)), block(web, corner), block((10, 40, 30), (150, -20, 0))
    return dict(zip(names, shapes, strict=True))


def opened(tmp_path, shapes):
    document = open_model(write_step(tmp_path / "first.step", shapes))
    document.UndoMode = 1
    return document


def apply(document, role, name, points, **typed):
    with objects.transaction(document, role.title):
        return objects.create(document, role, name, [pick_at(results.model_of(document), p) for p in points], typed)


def throat(weld):
    return by_id(results.result_of(weld))["weld.throat"].demand


def lines(replacement):
    return " ".join(map(str, replacement.lines))


@pytest.fixture
def welded(tmp_path):
    document = opened(tmp_path, bracket())
    return document, add(document, "weld", [(25, 5, 0), (25, -5, 0)], PULL, throat="4 mm", craters=False)


def test_a_longer_web_in_a_reordered_file_keeps_its_weld_and_its_material(tmp_path, welded):
    document, weld = welded
    with objects.transaction(document, weld.Label):
        settings.tell(document, [results.model_of(document).part("Web").id], material="S355")
    support, before = apply(document, SUPPORT, "Foot", [(0, 0, -12)]), throat(weld)
    revised = dict(reversed(bracket((120, 10, 80), (-10, -5, 0)).items()))
    replacement = replace_model(document, write_step(tmp_path / "second.step", revised))
    model = results.model_of(document)
    assert (replacement.kept, replacement.lost, replacement.lines) == ([weld, support], [], [])
    assert {part.name: part.told.material for part in model.parts} == {"Base": None, "Web": "S355", "Stop": None}
    assert throat(weld) == pytest.approx(before * 100 / 120)
    assert results.applied_of(support).patches[0].centre == pytest.approx((50, 0, -12))


def test_it_is_one_undo_step(tmp_path, welded):
    document, weld = welded
    names, before, steps = {obj.Name for obj in document.Objects}, throat(weld), document.UndoCount
    replace_model(document, write_step(tmp_path / "second.step", bracket((120, 10, 80), (-10, -5, 0))))
    assert document.UndoCount == steps + 1 and len(host.App.listDocuments()) == 1
    document.undo()
    assert {obj.Name for obj in document.Objects} == names and throat(weld) == pytest.approx(before)
    document.redo()
    assert throat(weld) == pytest.approx(before * 100 / 120)


def test_a_moved_web_takes_its_weld_and_its_load_point_along_and_says_so(tmp_path, welded):
    document, weld = welded
    before = throat(weld)
    # Its one root now lies where the other was.
    replacement = replace_model(document, write_step(tmp_path / "second.step", bracket(corner=(0, 5, 0))))
    assert storage.loads_of(weld).at.tolist() == [[50, 10, 80]] and throat(weld) == pytest.approx(before)
    assert lines(replacement) == f"{weld.Label} has moved by 10 mm."


def test_renamed_parts_are_found_by_their_places(tmp_path, welded):
    document, weld = welded
    revised = bracket((100, 10, 90), names=("Plate", "Rib", "Block"))
    assert replace_model(document, write_step(tmp_path / "second.step", revised)).kept == [weld]
    assert sorted(results.result_of(weld).site.parts) == ["Plate", "Rib"]


@pytest.mark.parametrize("user_moved_it", [False, True])
def test_a_file_about_other_axes_is_laid_on_the_old_model(tmp_path, welded, user_moved_it):
    document, weld = welded
    turn = host.App.Placement(host.App.Vector(500, 40, 7), host.App.Rotation(host.App.Vector(1, 0, 0), 90))
    if user_moved_it:
        document.getObject(results.model_of(document).parts[0].source.root).Placement = turn
        document.recompute()
    before, base = throat(weld), results.model_of(document).part("Base").centre_of_mass
    revised = write_step(tmp_path / "second.step", bracket((100, 10, 95)), turn, 0 if user_moved_it else 1)
    assert "was moved to where" in lines(replace_model(document, revised))
    assert results.model_of(document).part("Base").centre_of_mass == pytest.approx(base)
    assert throat(weld) == pytest.approx(before)


def test_what_stood_on_a_part_that_is_gone_is_listed_and_unchecked(tmp_path, welded):
    document, weld = welded
    push = apply(document, LOAD, "Push", [], force=(100.0, 0.0, 0.0), at=(50.0, 0.0, 80.0))
    revised = {name: shape for name, shape in bracket().items() if name != "Web"}
    replacement = replace_model(document, write_step(tmp_path / "second.step", revised))
    assert replacement.lost == [weld, push] and weld.Verdict == "unchecked" and results.applied_of(push).fault
    assert "Not found in the revised model: Web." in lines(replacement)


def lap(*holes):
    plates = {"Lower": block((200, 60, 10), (0, -30, 0)), "Upper": block((200, 60, 8), (0, -30, 10))}
    drills = [host.Part.makeCylinder(5.5, 30, host.App.Vector(x, 0, -5)) for x in holes]
    return {name: plate.cut(drills).Solids[0] for name, plate in plates.items()}


@pytest.mark.parametrize(
    ("holes", "found"), [((30, 104, 170), 104), ((30, 170), None), ((30, 140, 170, 65), None), ((170, 100, 60), 100)]
)
def test_a_bolt_never_goes_to_another_hole(tmp_path, holes, found):
    document = opened(tmp_path, lap(30, 100, 170))
    bolt = add(document, "bolts", [(105.5, 0, 18)], {"name": "Shear", "force": ["1 kN", "0 N", "0 N"]})
    replacement = replace_model(document, write_step(tmp_path / "second.step", lap(*holes)))
    assert replacement.lost == ([] if found else [bolt])
    assert [round(pick.shape.CenterOfMass.x) for pick in results.picks_of(bolt)] == ([found] if found else [])


def test_a_weld_that_would_join_another_part_is_not_attached(tmp_path, welded):
    document, weld = welded
    revised = bracket() | {"Base": block((300, 100, 12), (-100, -50, -20)), "Shim": block((140, 40, 8), (-20, -20, -8))}
    assert "would join other parts" in lines(replace_model(document, write_step(tmp_path / "second.step", revised)))
    assert weld.Verdict == "unchecked"


def test_joints_whose_model_was_deleted_already_are_found_on_unchanged_parts(tmp_path, welded):
    document, weld = welded
    before = throat(weld)
    for obj in [obj for obj in document.Objects if obj is not weld and obj.Name != storage.GROUP]:
        document.removeObject(obj.Name)
    document.recompute()
    assert replace_model(document, tmp_path / "first.step").kept == [weld] and throat(weld) == pytest.approx(before)


def test_a_freecad_document_replaces_only_the_objects_that_are_named(tmp_path, document):
    _, web = tee(document)
    weld = add(document, "weld", [(25, 5, 0), (25, -5, 0)], PULL, throat="4 mm", craters=False)
    before, other = throat(weld), host.App.newDocument()
    body = other.addObject("PartDesign::Body", "Web")
    blank = body.newObject("PartDesign::AdditiveBox", "Blank")
    blank.Length, blank.Width, blank.Height, body.Placement.Base = 120, 10, 80, (-10, -5, 0)
    other.recompute()
    other.saveAs(str(tmp_path / "web.FCStd"))
    assert replace_model(document, tmp_path / "web.FCStd", [web]).kept == [weld]
    assert [part.name for part in results.model_of(document).parts] == ["Base", "Web"]
    assert throat(weld) == pytest.approx(before * 100 / 120)


def test_a_drawing_shows_the_revision(tmp_path, welded):
    document, _ = welded
    view = document.addObject("TechDraw::DrawViewPart", "View")
    view.Source = [document.getObject(results.model_of(document).parts[0].source.root)]
    replace_model(document, write_step(tmp_path / "second.step", bracket((100, 10, 95))))
    assert [host.Part.getShape(obj).BoundBox.ZMax for obj in view.Source] == pytest.approx([95])


def test_a_file_that_cannot_serve_leaves_the_document_as_it_was(tmp_path, welded):
    document, weld = welded
    names, inner, outer = [obj.Name for obj in document.Objects], host.App.newDocument(), host.App.newDocument()
    inner.saveAs(str(tmp_path / "empty.FCStd"))
    original = box(inner, "Plate", (5, 5, 5))
    inner.recompute()
    inner.saveAs(str(tmp_path / "inner.FCStd"))
    outer.saveAs(str(tmp_path / "outer.FCStd"))
    outer.addObject("App::Link", "Link").setLink(original)
    outer.recompute()
    outer.save()
    for file, cause in (("empty.FCStd", "no solid"), ("outer.FCStd", "links to other files"), ("none.step", "none")):
        with pytest.raises(InputError, match=cause):
            replace_model(document, tmp_path / file)
    assert [obj.Name for obj in document.Objects] == names and weld.Verdict == "pass"
