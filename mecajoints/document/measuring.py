"""From a document's objects to joints and loads ready to check, measuring again only where the geometry changed."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mecajoints import host
from mecajoints.assembly.items import Declaration, Item, item_of
from mecajoints.assembly.loading import LOAD, Role
from mecajoints.document import properties, references, storage
from mecajoints.errors import Cancelled, MecaJointsError
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.site import Site
from mecajoints.joints.base.evaluate import measure
from mecajoints.joints.base.kind import Kind
from mecajoints.language import Text, tr

_SURROUNDINGS = 100.0  # mm round a joint's parts in which a change may alter what is measured


class _Unreadable(Kind[Any, Any]):
    """Stands in for a kind that this release does not have, so that the joint is still listed, as unchecked."""

    key, title, inputs = "unknown", tr("Unknown kind"), ()


@dataclass(eq=False)
class Measured:
    model: Model
    stored: object  # the references that it was measured from
    picks: tuple[Pick, ...] = ()
    site: Site | None = None
    fault: Text | None = None
    surroundings: object = None


def stored_picks(obj: host.DocumentObject) -> object:
    return (
        obj.Kind,
        obj.MecaJointsFormat,
        [(root.Name, path) for root, path in references.references_of(obj)],
        obj.Fingerprints,
    )


def measured(obj: host.DocumentObject, model: Model, before: Measured | None) -> Measured:
    stored = stored_picks(obj)
    if before is not None and before.model is model and before.stored == stored:
        return before
    picks: tuple[Pick, ...] = ()
    try:
        declaration = storage.declaration_of(obj)
        picks = tuple(references.resolve(obj, model))
        if isinstance(declaration, Role) or not picks:
            return Measured(model, stored, picks)
        site = before.site if before is not None else None
        if site is None or before is None or before.surroundings != _surroundings(declaration, model, picks, site):
            site = measure(declaration, model, picks)
        return Measured(model, stored, picks, site, None, _surroundings(declaration, model, picks, site))
    except Cancelled:
        raise
    except MecaJointsError as error:
        return Measured(model, stored, picks, fault=error.text)


def _surroundings(kind: Kind[Any, Any], model: Model, picks: tuple[Pick, ...], site: Site) -> object:
    """Equal for two models in which the same picks are sure to measure the same."""
    named = {*site.parts, *(pick.part.name for pick in picks)}
    boxes = np.array([model.part(name).box for name in named if name in model])
    around = [
        (
            part.name,
            part.body,
            part.rotation.tobytes(),
            part.translation.tobytes(),
            part.source,
            replace(part.told, mass=None),
        )
        for part in model.near(boxes, _SURROUNDINGS)
    ]
    return kind, [(pick.part.name, pick.element, pick.index) for pick in picks], around


def take_expressions(obj: host.DocumentObject) -> Text | None:
    """Store what the object's expressions give now, or say why that cannot be done."""
    try:
        properties.take_expressions(obj)
    except Exception as error:
        return _reason(error)
    return None if obj.isValid() else tr("one of its expressions could not be computed")


def item_in(obj: host.DocumentObject, geometry: Measured, fault: Text | None = None) -> Item:
    declaration: Declaration = _Unreadable() if storage.is_joint(obj) else LOAD
    model, picks, site = geometry.model, geometry.picks, geometry.site
    try:
        declaration = storage.declaration_of(obj)
        joint = isinstance(declaration, Kind)
        return item_of(
            obj.Label,
            declaration,
            storage.typed_of(obj),
            storage.loads_of(obj) if joint else None,
            model,
            picks,
            site=site,
            defaults=storage.defaults_of(obj) if joint else None,
            fault=geometry.fault or fault,
            asked_name=storage.asked_name_of(obj),
        )
    except Exception as error:
        return item_of(obj.Label, declaration, {}, None, model, picks if site else (), site=site, fault=_reason(error))


def _reason(error: Exception) -> Text:
    """Whatever goes wrong, be it a broken expression or damaged storage, must end as unchecked."""
    return (
        error.text if isinstance(error, MecaJointsError) else tr("its values cannot be read: {cause}", cause=str(error))
    )
