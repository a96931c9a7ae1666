"""Stored references to faces and edges, and noticing when one no longer means what was picked.

FreeCAD may renumber a shape's elements whenever it is rebuilt, so each reference is stored with a fingerprint.
"""

import json
import math
import re
from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from mecajoints import host
from mecajoints.errors import PickError
from mecajoints.geometry.body import ShapeIndex, box_of
from mecajoints.geometry.model import Element, Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.surfaces import Form
from mecajoints.language import tr
from mecajoints.vectors import Array, point

_LISTS = {"Face": "Faces", "Edge": "Edges", "Vertex": "Vertexes"}
_SAME_PLACE = 1e-3  # mm
_SAME_WAY = math.cos(math.radians(1))
_STILL_THAT_FACE = math.cos(math.radians(35))  # how far an edit may tilt a face, where nothing was renumbered


def locate(model: Model, root: host.DocumentObject, path: str) -> Pick:
    """The pick that a selection means. Give the top-level object and the full path, as `getSelectionEx("", 0)` does."""
    try:
        shape = host.Part.getShape(root, path, needSubElement=True)
    except (RuntimeError, ValueError, IndexError):
        shape = host.Part.Shape()
    if shape.isNull() or shape.ShapeType not in _LISTS or not re.search(r"(?<!\?)(Face|Edge|Vertex)\d+$", path):
        raise PickError(tr("pick a face, an edge or a vertex of a solid"))
    chain = {root.Name, *path.split(".")}
    parts = [part for part in model.near(box_of(shape), 1.0) if part.source.root in chain]
    # Two instances may touch, so those on the selection's own path come first.
    parts.sort(key=lambda part: len(set(part.source.path.split(".")) - chain - {""}))
    centre, size = _extent(shape)
    for same_geometry in (True, False):  # the second round finds an element that a later feature has rebuilt
        for part in parts:
            for index, other in enumerate(getattr(part.shape, _LISTS[shape.ShapeType])):
                if other.isPartner(shape) or not same_geometry:
                    other_centre, other_size = _extent(other)
                    if math.dist(centre, other_centre) < _SAME_PLACE and math.isclose(size, other_size, rel_tol=1e-6):
                        return Pick(part, cast(Element, shape.ShapeType), index)
    raise PickError(tr("{name} is not part of a solid of the finished model", name=f"{root.Label}.{path}"))


def reference_to(document: host.Document, pick: Pick) -> tuple[host.DocumentObject, str]:
    """The top-level object and the full path, as `Selection.addSelection` takes them."""
    source = pick.part.source
    root = document.getObject(source.root)
    whole = host.Part.getShape(root, source.path)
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


def fingerprints(document: host.Document, picks: Sequence[Pick]) -> str:
    return json.dumps([_Fingerprinter(document, pick.part).of(pick.element, pick.index) for pick in picks])


def resolve(obj: host.DocumentObject, model: Model) -> list[Pick]:
    """The stored picks. Raises a PickError if one is lost, or is no longer what was picked."""
    references, prints = references_of(obj), json.loads(obj.Fingerprints or "[]")
    if len(references) != len(prints):
        raise PickError(tr("a picked part was deleted or replaced: pick again"))
    picks = []
    for (root, path), before in zip(references, prints, strict=True):
        name = f"{root.Label}.{path}"
        try:
            pick = locate(model, root, path)
        except PickError:
            raise PickError(tr("the reference {name} is lost: pick it again", name=name)) from None
        if not _Fingerprinter(obj.Document, pick.part).recognises(pick, before):
            raise PickError(tr("the reference {name} now points at something else: pick it again", name=name))
        picks.append(pick)
    return picks


def _extent(shape: host.Shape) -> tuple[Array, float]:
    if shape.ShapeType == "Vertex" or (shape.ShapeType == "Edge" and shape.Degenerated):
        return np.array(point(shape.Vertexes[0].Point)), 0.0
    return np.array(point(shape.CenterOfMass)), shape.Area if shape.ShapeType == "Face" else shape.Length


class _Fingerprinter:
    """Describes a part's elements in the axes of the object that holds it, so that moving it changes nothing."""

    def __init__(self, document: host.Document, part: Part) -> None:
        self.body = part.body
        holder = document.getObject(part.source.root).getSubObject(part.source.path, retType=4)
        to_holder = np.linalg.inv(np.array(holder.A).reshape(4, 4))
        self.rotation = to_holder[:3, :3] @ part.rotation
        self.translation = to_holder[:3, :3] @ part.translation + to_holder[:3, 3]

    def of(self, element: str, index: int) -> dict[str, Any]:
        centre, size = _extent(self.body.shape.getElement(f"{element}{index + 1}"))
        low, high = self.body.box
        return {
            "element": element,
            "faces": self._faces(element, index),
            "counts": [len(self.body.faces), len(self.body.edges)],
            "centre": np.round(self.rotation @ centre + self.translation, 5).tolist(),
            "share": np.round((centre - low) / (high - low), 2).tolist(),  # of the part's box, which survives resizing
            "size": round(size, 5),
        }

    def _faces(self, element: str, index: int) -> list[list[Any]]:
        faces = {"Face": [index], "Vertex": []}.get(element)
        surfaces = [self.body.surfaces[i] for i in (self.body.edge_faces[index] if faces is None else faces)]
        return [[int(s.form), s.hollow, np.round(self.rotation @ s.axis, 5).tolist()] for s in surfaces]

    def recognises(self, pick: Pick, before: dict[str, Any]) -> bool:
        now = self.of(pick.element, pick.index)
        renumbered = now["counts"] != before["counts"]
        limit = _SAME_WAY if renumbered else _STILL_THAT_FACE
        if now["element"] != before["element"] or not _alike(now["faces"], before["faces"], limit):
            return False
        if math.dist(now["centre"], before["centre"]) < _SAME_PLACE and math.isclose(
            now["size"], before["size"], rel_tol=1e-5
        ):
            return True
        # It has moved or grown. It is still the same one if no other of its sort is a better match.
        others = (i for i in range(self.body.shape.countElement(pick.element)) if i != pick.index)
        rivals = [
            self.of(pick.element, i) for i in others if _alike(self._faces(pick.element, i), before["faces"], limit)
        ]
        nearest = [
            all(_mismatch(now, before, key) < _mismatch(rival, before, key) for rival in rivals)
            for key in ("centre", "share")
        ]
        if not renumbered:
            return any(nearest)
        reach = math.sqrt(before["size"]) if pick.element == "Face" else before["size"]
        return nearest[0] and math.dist(now["centre"], before["centre"]) < reach / 2


def _mismatch(one: dict[str, Any], other: dict[str, Any], key: str) -> float:
    """Of two in one place, such as the rims of a tube's end, the one of the right size is nearer."""
    return math.dist(one[key], other[key]) + 1e-3 * abs(math.log((one["size"] + 1e-9) / (other["size"] + 1e-9)))


def _alike(faces: list[list[Any]], others: list[list[Any]], limit: float) -> bool:
    def same(face: list[Any], other: list[Any]) -> bool:
        cosine = float(np.dot(face[2], other[2]))
        agreement = {Form.PLANE: cosine, Form.OTHER: 1.0}.get(face[0], abs(cosine))
        return face[:2] == other[:2] and agreement >= limit

    return len(faces) == len(others) and any(all(map(same, faces, order)) for order in (others, others[::-1]))
