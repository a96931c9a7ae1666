"""Putting what is proposed into a document: found joints, and sizes."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from mecajoints import host
from mecajoints.assembly.scan import Found, Scan, scan
from mecajoints.assembly.sizing import Sizing
from mecajoints.document import objects, properties, results, storage
from mecajoints.language import tr


def scan_document(
    document: host.Document,
    only: Iterable[str] | None = None,
    *told: Callable[[float], None],
) -> Scan:
    """The joints that the document does not have yet. `only` names parts."""
    existing = results.study_of(document).results
    return scan(results.model_of(document), existing, None if only is None else set(only), *told)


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
) -> list[host.DocumentObject]:
    """One undo step. `typed` holds plain values for each joint, and `defaults` for each kind's key."""
    made = []
    with objects.transaction(document, tr("Find joints")):
        for one in found:
            joint, picks = one.joint, one.proposal.picks
            values = {**joint.typed, **(typed or {}).get(one, {})}
            preferred = (defaults or {}).get(joint.kind.key)
            made.append(objects.create(document, joint.kind, joint.name, picks, values, defaults=preferred))
    return made
