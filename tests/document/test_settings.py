"""What a document stores of its parts."""

import pytest

from mecajoints import host
from mecajoints.document import objects, results, settings
from mecajoints.errors import InputError
from mecajoints.geometry.parts.part import PartRole, Told
from mecajoints.language import tr
from support import models


def tell(document, name, **changes):
    key = next(part.id for part in results.model_of(document).all_parts if part.name == name)
    with objects.transaction(document, tr("Parts")):
        settings.tell(document, [key], **changes)


def test_values_are_set_one_by_one_taken_back_and_undone(document):
    models.tee(document)
    tell(document, "Web", role=PartRole.MASS, mass="18 kg")
    tell(document, "Web", material="s355", mass=None)
    assert results.model_of(document).part("Web").told == Told(PartRole.MASS, "S355")
    document.undo()
    assert results.model_of(document).part("Web").mass.value == 18
    document.undo()
    assert results.model_of(document).part("Web").told == Told()
    document.redo()
    assert results.model_of(document).part("Web").told == Told(PartRole.MASS, mass=18)


def test_settings_survive_relabelling_and_reopening(document, tmp_path):
    _, web = models.tee(document)
    document.addObject("App::Part", "Unit").addObject(web)
    tell(document, "Web", mass=2.5)
    settings.set_up(document, "-Y")
    web.Label = "Rib"
    document.saveCopy(str(tmp_path / "tee.FCStd"))
    model = results.model_of(host.App.openDocument(str(tmp_path / "tee.FCStd")))
    assert (model.part("Rib").mass.value, model.up) == (2.5, (0, -1, 0))


def test_settings_follow_a_part_into_a_container_and_not_into_its_copies(document):
    _, web = models.tee(document)
    tell(document, "Web", mass=2.5)
    unit = document.addObject("App::Part", "Unit")
    unit.addObject(web)
    copy = document.addObject("App::Link", "Copy")
    copy.LinkedObject, copy.Placement.Base.y = unit, 30
    document.recompute()
    masses = {part.id: part.told.mass for part in results.model_of(document).parts}
    assert masses == {"Base.0": None, "Unit.Web.0": 2.5, "Copy.Web.0": None}
    settings.tell(document, ["Copy.Web.0"], role="ignored")
    document.removeObject("Copy")
    unit.removeObject(web)
    document.recompute()
    assert results.model_of(document).part("Web").told == Told(mass=2.5)


def test_a_new_object_inherits_nothing_with_the_name_of_a_deleted_one(document):
    models.tee(document)
    tell(document, "Web", role="ignored")
    assert "Web" not in results.model_of(document)
    document.removeObject("Web")
    models.box(document, "Web", (10, 10, 10))
    document.recompute()
    assert "Web" in results.model_of(document)


@pytest.mark.parametrize("changes", [{"role": "motor"}, {"mass": -1.0}, {"material": "S356"}, {"colour": "red"}])
def test_a_bad_value_stores_nothing(document, changes):
    models.tee(document)
    with pytest.raises(InputError):
        tell(document, "Web", **changes)
    assert len(document.Objects) == 2
