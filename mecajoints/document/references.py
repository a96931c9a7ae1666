"""Stored references to faces and edges, and noticing when one no longer means what was picked.

FreeCAD may renumber a shape's elements whenever it is rebuilt, so each reference is stored with a fingerprint.
"""

import itertools
import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import cast

import numpy as np

from mecajoints import host
from mecajoints.document.tree import matrix_at, shape_at
from mecajoints.errors import PickError
from mecajoints.geometry.body import ShapeIndex, box_of
from mecajoints.geometry.fingerprints import SAME_PLACE, Fingerprint, Fingerprinter, extent
from mecajoints.geometry.model import Element, Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.language import tr

_LISTS = {"Face": "Faces", "Edge": "Edges", "Vertex": "Vertexes"}
_MOST_RETRIES = 200  # identical parts fit in any order, so that one changed pick would have all of them tried


def locate(model: Model, root: host.DocumentObject, path: str) -> Pick:
    """The pick that a selection means. Give the top-level object and the full path, as `getSelectionEx("", 0)` does."""
    try:
        shape = shape_at(root, path)
    except (RuntimeError, ValueError, IndexError):
        shape = host.Part.Shape()
    if shape.isNull() or shape.ShapeType not in _LISTS or not re.search(r"(?<!\?)(Face|Edge|Vertex)\d+$", path):
        raise PickError(tr("pick a face, an edge or a vertex of a solid"))
    chain = {root.Name, *path.split(".")}
    parts = [part for part in model.near(box_of(shape), 1.0) if part.source.root in chain]
    # Two instances may touch, so those on the selection's own path come first.
    parts.sort(key=lambda part: len(set(part.source.path.split(".")) - chain - {""}))
    centre, size = extent(shape)
    for same_geometry in (True, False):  # the second round finds an element that a later feature has rebuilt
        for part in parts:
            for index, other in enumerate(getattr(part.shape, _LISTS[shape.ShapeType])):
                if other.isPartner(shape) or not same_geometry:
                    other_centre, other_size = extent(other)
                    if math.dist(centre, other_centre) < SAME_PLACE and math.isclose(size, other_size, rel_tol=1e-6):
                        return Pick(part, cast(Element, shape.ShapeType), index)
    if ignored := _ignored_at(model, root, path):
        raise PickError(tr("{part} is ignored: give it another role, or pick elsewhere", part=ignored.name))
    raise PickError(tr("{name} is not part of a solid of the finished model", name=f"{root.Label}.{path}"))


def _ignored_at(model: Model, root: host.DocumentObject, path: str) -> Part | None:
    held = (part for part in model.all_parts if part.source.root == root.Name and path.startswith(part.source.path))
    return next((part for part in held if part.is_ignored), None)


def reference_to(document: host.Document, pick: Pick) -> tuple[host.DocumentObject, str]:
    """The top-level object and the full path, as `Selection.addSelection` takes them."""
    source = pick.part.source
    root = document.getObject(source.root)
    whole = shape_at(root, source.path)
    element = whole.Solids[source.solid].getElement(f"{pick.element}{pick.index + 1}")
    index = ShapeIndex(getattr(whole, _LISTS[pick.element])).find(element)
    assert index is not None
    return root, f"{source.path}{pick.element}{index + 1}"


def references_of(obj: host.DocumentObject) -> list[tuple[host.DocumentObject, str]]:
    return [(root, path) for root, paths in obj.References if root is not None for path in paths]


def set_picks(obj: host.DocumentObject, picks: Sequence[Pick]) -> None:
    grouped: dict[str, dict[str, Pick]] = {}
    for pick in picks:
        root, path = reference_to(obj.Document, pick)
        grouped.setdefault(root.Name, {})[path] = pick
    obj.References = [(obj.Document.getObject(name), list(paths)) for name, paths in grouped.items()]
    obj.Fingerprints = fingerprints(obj.Document, [pick for paths in grouped.values() for pick in paths.values()])


def detach(obj: host.DocumentObject) -> None:
    """Leave it with a pick that is lost, so that it is unchecked until it is picked again."""
    obj.References, obj.Fingerprints = [], json.dumps(stored_prints(obj) or [{}])


def fingerprints(document: host.Document, picks: Sequence[Pick]) -> str:
    return json.dumps([fingerprinter(document, pick.part).of(pick.element, pick.index) for pick in picks])


def stored_prints(obj: host.DocumentObject) -> list[Fingerprint]:
    return cast(list[Fingerprint], json.loads(obj.Fingerprints or "[]"))


def fingerprinter(document: host.Document, part: Part) -> Fingerprinter:
    """In the axes of the object that holds the part, so that moving it changes nothing."""
    return Fingerprinter(part, np.linalg.inv(matrix_at(document.getObject(part.source.root), part.source.path)))


def resolve(obj: host.DocumentObject, model: Model) -> list[Pick]:
    """The stored picks, in the order of their fingerprints. Raises a PickError if one is lost, or is another now."""
    references, prints = references_of(obj), stored_prints(obj)
    if len(references) != len(prints):
        raise PickError(tr("a picked part was deleted or replaced: pick again"))
    groups: dict[str, list[_Located]] = {}
    for root, path in references:
        name = f"{root.Label}.{path}"
        try:
            pick = locate(model, root, path)
        except PickError:
            if _ignored_at(model, root, path):
                raise
            raise PickError(tr("the reference {name} is lost: pick it again", name=name)) from None
        groups.setdefault(root.Name, []).append(_Located(name, pick, fingerprinter(obj.Document, pick.part)))
    return [one.pick for one in _paired(list(groups.values()), prints)]


@dataclass(frozen=True)
class _Located:
    name: str
    pick: Pick
    printer: Fingerprinter


def _paired(groups: list[list[_Located]], prints: list[Fingerprint]) -> list[_Located]:
    """FreeCAD keeps the order of the references on one top-level object, but lists those objects as it pleases."""
    steps = itertools.count()

    @cache
    def strangers(group: int, start: int) -> list[_Located]:
        pairs = zip(groups[group], prints[start:], strict=False)
        return [one for one, before in pairs if not one.printer.recognises(one.pick, before)]

    def unchanged(group: int, start: int) -> bool:
        pairs = zip(groups[group], prints[start:], strict=False)
        return all(one.printer.is_unchanged(one.pick, before) for one, before in pairs)

    def ordered(left: list[int], start: int) -> list[_Located] | None:
        if not left:
            return []
        for group in sorted(left, key=lambda group: not unchanged(group, start)):
            if not strangers(group, start) and next(steps) < len(groups) + _MOST_RETRIES:
                rest = ordered([other for other in left if other != group], start + len(groups[group]))
                if rest is not None:
                    return groups[group] + rest
        return None

    found = ordered(list(range(len(groups))), 0)
    if found is not None:
        return found
    best = [
        min((strangers(group, start) for start in range(len(prints) - len(members) + 1)), key=len)
        for group, members in enumerate(groups)
    ]
    name = next((one.name for misfits in best for one in misfits), groups[0][0].name)
    raise PickError(tr("the reference {name} now points at something else: pick it again", name=name))
