"""References and load points that hold when the document is reordered or moved."""

import itertools
import json

import pytest

from mecajoints import host
from mecajoints.assembly.loading import LOAD, SUPPORT
from mecajoints.document import load_points, objects, references, results, storage
from mecajoints.errors import PickError
from mecajoints.geometry.nearest import pick_at
from support.models import add, box, tee

PULL = {"name": "Pull", "force": ["0 N", "0 N", "20 kN"], "at": [80, 0, 80]}


def apply(document, role, points, **typed):
    with objects.transaction(document, role.title):
        return objects.create(document, role, None, [pick_at(results.model_of(document), p) for p in points], typed)


def test_references_are_paired_in_whatever_order_their_objects_were_stored(document):
    for number in range(3):
        box(document, f"Foot{number}", (10 + number, 10, 10), (100 * number, 0, 0))
    document.recompute()
    points = [(5, 5, 0), (0, 5, 5), (105, 5, 10), (205, 0, 5)]
    support, model = apply(document, SUPPORT, points), results.model_of(document)
    picks = [pick_at(model, at) for at in points]
    for groups in itertools.permutations([picks[:2], picks[2:3], picks[3:]]):
        ordered = [pick for group in groups for pick in group]
        support.Fingerprints = references.fingerprints(document, ordered)
        assert references.resolve(support, model) == ordered
    prints = json.loads(support.Fingerprints)
    prints[0]["faces"][0][2] = [0.6, 0.0, 0.8]
    support.Fingerprints = json.dumps(prints)
    with pytest.raises(PickError, match=r"Foot2.* now points at something else"):
        references.resolve(support, model)


def test_one_changed_pick_among_many_identical_parts_is_refused(document):
    for number in range(14):
        box(document, "Foot", (10, 10, 10), (100 * number, 0, 0))
    document.recompute()
    support = apply(document, SUPPORT, [(100 * number + 5, 5, 0) for number in range(14)])
    prints = json.loads(support.Fingerprints)
    prints[-1]["element"] = "Edge"
    support.Fingerprints = json.dumps(prints)
    with pytest.raises(PickError, match="points at something else"):
        references.resolve(support, results.model_of(document))


@pytest.fixture
def holder(document):
    made = document.addObject("App::Part", "Holder")
    made.addObjects(list(tee(document)))
    document.recompute()
    return made


def move(obj, *to, turn=0):
    with objects.transaction(obj.Document, obj.Label):
        obj.Placement = host.App.Placement(host.App.Vector(*to), host.App.Rotation(host.App.Vector(0, 0, 1), turn))


def test_points_follow_their_assembly_and_come_back_with_undo(document, holder):
    weld = add(
        document, "weld", [(25, 5, 0), (25, -5, 0)], PULL, {"name": "Plain", "force": PULL["force"]}, throat="4 mm"
    )
    loose = apply(document, LOAD, [], force=(0.0, 0.0, 1.0), at=(80.0, 0.0, 200.0))
    apply(document, SUPPORT, [(0, 0, -12)])
    before = weld.Utilisation
    move(holder, 1000, 0, 0, turn=90)
    assert storage.loads_of(weld).row(0)["at"] == pytest.approx((1000, 80, 80))
    assert storage.typed_of(loose)["at"] == pytest.approx((1000, 80, 200))
    assert weld.Utilisation == pytest.approx(before) and weld.Load1AtX.Value == 1000
    document.undo()
    assert storage.typed_of(loose)["at"] == pytest.approx((80, 0, 200)) and weld.Utilisation == pytest.approx(before)


def test_a_document_that_was_saved_with_no_anchor_follows_from_its_opening(tmp_path, document, holder):
    weld = add(document, "weld", [(25, 5, 0), (25, -5, 0)], PULL, throat="4 mm")
    weld.removeProperty(load_points.PROPERTY)
    document.saveAs(file := str(tmp_path / "old.FCStd"))
    host.App.closeDocument(document.Name)
    again = host.App.openDocument(file, True)
    move(again.Holder, 1000, 0, 0)
    assert storage.loads_of(again.Weld).at.tolist() == [[1080, 0, 80]]


def test_a_point_goes_with_its_own_part_and_not_with_a_part_that_is_resized(document, holder):
    weld = add(document, "weld", [(25, 5, 0), (25, -5, 0)], PULL, throat="4 mm")
    move(document.Base, -110, -50, -12)
    document.Web.Width, document.Web.Placement.Base.y = 14, -7
    document.recompute()
    assert storage.loads_of(weld).at.tolist() == [[80, 0, 80]]
    move(document.Web, 0, 3, 0)
    assert storage.loads_of(weld).at.tolist() == [[80, 10, 80]]


def test_a_point_that_is_typed_after_the_move_or_given_by_an_expression_is_left_alone(document, holder):
    weld = add(document, "weld", [(25, 5, 0), (25, -5, 0)], PULL, throat="4 mm")
    holder.Placement.Base.x, weld.Load1AtX = 500, 570
    document.recompute()
    assert storage.loads_of(weld).at.tolist() == [[570, 0, 80]]
    weld.setExpression("Load1AtX", "570 mm")
    document.recompute()
    move(holder, 510, 5, 0)
    assert storage.loads_of(weld).at.tolist() == [[570, 0, 80]]


def test_the_point_of_a_joint_with_no_pick_stays(document, holder):
    pin = add(document, "pin", [], PULL, diameter="10 mm")
    move(holder, 1000, 0, 0)
    assert storage.loads_of(pin).at.tolist() == [[80, 0, 80]]
