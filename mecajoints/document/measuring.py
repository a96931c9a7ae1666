"""From a document's objects to joints and loads ready to check, measuring again only where the geometry changed."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mecajoints import host
from mecajoints.assembly.loading import LOAD, Applied, Role
from mecajoints.document import properties, references, storage
from mecajoints.errors import MecaJointsError
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.patches import patch_of
from mecajoints.geometry.site import Site
from mecajoints.joints.base.evaluate import Joint, measure
from mecajoints.joints.base.kind import Kind
from mecajoints.language import Text, tr

_SURROUNDINGS = 100.0  # mm round a joint's parts in which a change may alter what is measured


class _Unreadable(Kind[Any, Any]):
    """Stands in for a kind that this release does not have, so that the joint is still listed, as unchecked."""

    key, title, inputs = "unknown", tr("Unknown kind"), ()


@dataclass(frozen=True, eq=False)
class Measured:
    model: Model
    stored: object  # the references that it was measured from
    picks: tuple[Pick, ...] = ()
    site: Site | None = None
    fault: Text | None = None
    surroundings: object = None


def measured(obj: host.DocumentObject, model: Model, before: Measured | None) -> Measured:
    stored = [(root.Name, path) for root, path in references.references_of(obj)], obj.Fingerprints
    if before is not None and before.model is model and before.stored == stored:
        return before
    picks: tuple[Pick, ...] = ()
    try:
        declaration = storage.declaration_of(obj)
        picks = tuple(references.resolve(obj, model))
        if isinstance(declaration, Role) or not picks:
            return Measured(model, stored, picks)
        site = before.site if before is not None else None
        if site is None or before is None or before.surroundings != _surroundings(model, picks, site):
            site = measure(declaration, model, picks)
        return Measured(model, stored, picks, site, None, _surroundings(model, picks, site))
    except MecaJointsError as error:
        return Measured(model, stored, picks, fault=error.text)


def _surroundings(model: Model, picks: tuple[Pick, ...], site: Site) -> object:
    """Equal for two models in which the same picks are sure to measure the same."""
    named = {*site.parts, *(pick.part.name for pick in picks)}
    boxes = np.array([model.part(name).box for name in named if name in model])
    around = [
        (part.name, part.body, part.rotation.tobytes(), part.translation.tobytes(), dict(part.source.catalogue))
        for part in model.near(boxes, _SURROUNDINGS)
    ]
    return [(pick.part.name, pick.element, pick.index) for pick in picks], around


def joint_of(obj: host.DocumentObject, geometry: Measured) -> Joint:
    joint = Joint(obj.Label, _Unreadable())
    try:
        kind = storage.declaration_of(obj)
        assert isinstance(kind, Kind)
        joint = replace(joint, kind=kind, site=geometry.site, model=geometry.model, picks=geometry.picks)
        properties.take_expressions(obj)
        typed, defaults = storage.typed_of(obj), storage.defaults_of(obj)
        return replace(joint, typed=typed, defaults=defaults, loads=storage.loads_of(obj), fault=geometry.fault)
    except Exception as error:
        return replace(joint, fault=_reason(error))


def applied_of(obj: host.DocumentObject, geometry: Measured) -> Applied:
    applied = Applied(obj.Label, LOAD)
    try:
        role = storage.declaration_of(obj)
        assert isinstance(role, Role)
        applied = replace(applied, role=role, patches=tuple(map(patch_of, geometry.picks)))
        properties.take_expressions(obj)
        return replace(applied, typed=storage.typed_of(obj), fault=geometry.fault)
    except Exception as error:
        return replace(applied, fault=_reason(error))


def _reason(error: Exception) -> Text:
    """Whatever goes wrong, be it a broken expression or damaged storage, must end as unchecked."""
    return (
        error.text if isinstance(error, MecaJointsError) else tr("its values cannot be read: {cause}", cause=str(error))
    )
