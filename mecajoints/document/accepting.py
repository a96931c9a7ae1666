"""Putting what is proposed into a document: found joints, and sizes."""

from collections.abc import Iterable, Mapping
from typing import Any

from mecajoints import host
from mecajoints.assembly.completing import resting_on
from mecajoints.assembly.doubts import Doubt, Remedy
from mecajoints.assembly.loading import up_of
from mecajoints.assembly.scan import Found, FoundMass, Namer, Scan, found_of, scan
from mecajoints.assembly.sizing import Sizing
from mecajoints.document import objects, properties, results, settings, storage
from mecajoints.errors import InputError
from mecajoints.geometry.parts.part import PartRole
from mecajoints.geometry.seams.find import welds_round
from mecajoints.geometry.up import WIDEST_GAP
from mecajoints.joints import kind_named
from mecajoints.language import some, tr


def scan_document(document: host.Document, only: Iterable[str] | None = None) -> Scan:
    """The joints that the document does not have yet. `only` names parts."""
    before = results.study_of(document)
    return scan(results.model_of(document), before.given, None if only is None else set(only), before.applied)


def apply_sizes(document: host.Document, sizings: Mapping[int, Sizing]) -> None:
    """One undo step. A proposal that needs a change to the model is not applied."""
    joints = storage.joints_of(document)
    with objects.transaction(document, tr("Size joints")):
        for index, sizing in sizings.items():
            if sizing.applicable:
                properties.type_over(joints[index], sizing.inputs)


def accept(
    document: host.Document,
    found: Iterable[Found],
    typed: Mapping[Found, Mapping[str, Any]] | None = None,
    defaults: Mapping[str, Mapping[str, Any]] | None = None,
    masses: Iterable[FoundMass] = (),
) -> list[host.DocumentObject]:
    """One undo step. `typed` holds plain values for each joint, and `defaults` for each kind's key."""
    made, model = [], results.model_of(document)
    ids = [model.part(name).id for mass in masses for name in mass.parts]
    with objects.transaction(document, tr("Find joints")):
        for one in found:
            joint, picks = one.joint, one.proposal.picks
            values = {**joint.typed, **(typed or {}).get(one, {})}
            preferred = (defaults or {}).get(joint.kind.key)
            made.append(objects.create(document, joint.kind, joint.name, picks, values, defaults=preferred))
        if ids:
            settings.tell(document, ids, role=PartRole.MASS)
    return made


def accept_unseen(document: host.Document, found: Scan) -> None:
    """Take all that a load path needs, with the doubtful joints marked as such."""
    active = [one for one in found.found if one.active]
    accept(document, active, {one: {"doubtful": True} for one in active if not one.confident}, masses=found.masses)


def remedy(document: host.Document, doubt: Doubt, chosen: Remedy) -> None:
    """One undo step."""
    before, model = results.study_of(document), results.model_of(document)
    if chosen in (Remedy.MASS, Remedy.IGNORE):
        named = {part.name: part.id for part in model.parts} | {item.name: item.source.id for item in model.unread}
        role = PartRole.MASS if chosen is Remedy.MASS else PartRole.IGNORED
        with objects.transaction(document, chosen.value):
            settings.tell(document, [named[name] for name in doubt.parts], role=role)
        return
    if chosen is Remedy.REST:
        kind, proposals = kind_named("contact"), resting_on(model, doubt.parts, up_of(model, before.applied))
        refusal = tr("nothing lies against {parts}, within {gap} mm", parts=some(doubt.parts), gap=WIDEST_GAP)
    else:
        kind, proposals = kind_named("weld"), welds_round(model, doubt.parts)
        refusal = tr("no edge of {parts} can be welded to another part", parts=some(doubt.parts))
    if not proposals:
        raise InputError(refusal)
    namer = Namer(before.given)
    with objects.transaction(document, chosen.value):
        accept(document, [namer.named(found_of(kind, proposal, model)) for proposal in proposals])
