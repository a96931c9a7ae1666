"""A face, an edge or a vertex described without its number, to know it again when its part has changed."""

import math
from functools import cache
from typing import Any, TypeAlias

import numpy as np

from mecajoints import host
from mecajoints.geometry.model import Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.surfaces import Form
from mecajoints.vectors import Array, point

Fingerprint: TypeAlias = dict[str, Any]  # documents store it as JSON

SAME_PLACE = 1e-3  # mm
SAME_WAY = math.cos(math.radians(1))
_STILL_THAT_FACE = math.cos(math.radians(35))  # how far an edit may tilt a face, where nothing was renumbered


def extent(shape: host.Shape) -> tuple[Array, float]:
    if shape.ShapeType == "Vertex" or (shape.ShapeType == "Edge" and shape.Degenerated):
        return np.array(point(shape.Vertexes[0].Point)), 0.0
    return np.array(point(shape.CenterOfMass)), shape.Area if shape.ShapeType == "Face" else shape.Length


class Fingerprinter:
    def __init__(self, part: Part, to_axes: Array) -> None:
        """`to_axes` is the (4, 4) matrix from the model's axes to those of the fingerprints."""
        self.body = part.body
        self.rotation = to_axes[:3, :3] @ part.rotation
        self.translation = to_axes[:3, :3] @ part.translation + to_axes[:3, 3]
        self.of = cache(self._of)

    def _of(self, element: str, index: int) -> Fingerprint:
        centre, size = extent(self.body.shape.getElement(f"{element}{index + 1}"))
        low, high = self.body.box
        return {
            "element": element,
            "faces": self.faces(element, index),
            "counts": [len(self.body.faces), len(self.body.edges)],
            "centre": np.round(self.rotation @ centre + self.translation, 5).tolist(),
            "share": np.round((centre - low) / (high - low), 2).tolist(),  # of the part's box, which survives resizing
            "size": round(size, 5),
        }

    def faces(self, element: str, index: int) -> list[list[Any]]:
        faces = {"Face": [index], "Vertex": []}.get(element)
        surfaces = [self.body.surfaces[i] for i in (self.body.edge_faces[index] if faces is None else faces)]
        return [[int(s.form), s.hollow, np.round(self.rotation @ s.axis, 5).tolist()] for s in surfaces]

    def of_sort(self, before: Fingerprint, limit: float = SAME_WAY) -> list[int]:
        """The elements that lie on such faces, turned the same way."""
        element = before["element"]
        count = self.body.shape.countElement(element)
        return [index for index in range(count) if alike(self.faces(element, index), before["faces"], limit)]

    def is_unchanged(self, pick: Pick, before: Fingerprint) -> bool:
        now = self.of(pick.element, pick.index)
        return now["element"] == before["element"] and coincide(now, before)

    def recognises(self, pick: Pick, before: Fingerprint) -> bool:
        now = self.of(pick.element, pick.index)
        renumbered = now["counts"] != before["counts"]
        limit = SAME_WAY if renumbered else _STILL_THAT_FACE
        if now["element"] != before["element"] or not alike(now["faces"], before["faces"], limit):
            return False
        if coincide(now, before):
            return True
        # It has moved or grown. It is still the same one if no other of its sort is a better match.
        rivals = [self.of(pick.element, index) for index in self.of_sort(before, limit) if index != pick.index]
        nearest = [
            all(mismatch(now, before, key) < mismatch(rival, before, key) for rival in rivals)
            for key in ("centre", "share")
        ]
        if not renumbered:
            return any(nearest)
        reach = math.sqrt(before["size"]) if pick.element == "Face" else before["size"]
        return nearest[0] and math.dist(now["centre"], before["centre"]) < reach / 2


def coincide(one: Fingerprint, other: Fingerprint) -> bool:
    same_size = math.isclose(one["size"], other["size"], rel_tol=1e-5)
    return same_size and math.dist(one["centre"], other["centre"]) < SAME_PLACE


def mismatch(one: Fingerprint, other: Fingerprint, key: str) -> float:
    """Of two in one place, such as the rims of a tube's end, the one of the right size is nearer."""
    return math.dist(one[key], other[key]) + 1e-3 * abs(math.log((one["size"] + 1e-9) / (other["size"] + 1e-9)))


def alike(faces: list[list[Any]], others: list[list[Any]], limit: float) -> bool:
    def same(face: list[Any], other: list[Any]) -> bool:
        cosine = float(np.dot(face[2], other[2]))
        agreement = {Form.PLANE: cosine, Form.OTHER: 1.0}.get(face[0], abs(cosine))
        return face[:2] == other[:2] and agreement >= limit

    return len(faces) == len(others) and any(all(map(same, faces, order)) for order in (others, others[::-1]))
