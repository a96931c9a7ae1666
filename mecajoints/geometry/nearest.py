"""What lies nearest a point: the edge or face that a click there would pick, and the side that a load acts on."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from mecajoints import host
from mecajoints.errors import PickError
from mecajoints.geometry.body import Body, box_of
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.up import WIDEST_GAP
from mecajoints.language import tr
from mecajoints.vectors import Array, Point, distance_to_boxes, distance_to_segments, point, unit

REACH = 20.0  # mm; enough to pick a bolt hole by its centre
EDGE_PREFERENCE = 0.25  # mm by which an edge may be farther than a face and still be taken, as with a mouse
_SAME_DISTANCE = 0.05  # mm
_FACET_ERROR = 0.6  # mm between a face and its triangles
_MOST_EXACT = 200  # points, since the kernel takes milliseconds for each


def pick_at(model: Model, where: Point, only: Part | None = None) -> Pick:
    target = np.array(where)
    parts = [part for part in model.near(target, REACH) if only in (None, part)]
    edges = [_nearest_edge(part, target) for part in parts]
    edge_gap, edge = min(edges, key=lambda found: found[0], default=(np.inf, None))
    face_gap, face = _nearest_face(parts, target, min(edge_gap - EDGE_PREFERENCE, REACH))
    pick = face or edge
    if pick is None or min(edge_gap, face_gap) > REACH:
        raise PickError(tr("no part lies within {reach} mm of the pick ({point})", reach=REACH, point=point(where)))
    return pick


def _edge_segments(body: Body) -> tuple[Array, Array, Array]:
    # The line where a cylinder closes on itself is no edge to the eye: a click there means the face.
    lines = {edge: body.polyline(edge) for edge, faces in enumerate(body.edge_faces) if len(faces) > 1}
    starts = np.concatenate([np.empty((0, 3)), *(line[:-1] for line in lines.values())])
    ends = np.concatenate([np.empty((0, 3)), *(line[1:] for line in lines.values())])
    return starts, ends, np.repeat(list(lines), [len(line) - 1 for line in lines.values()])


def _nearest_edge(part: Part, target: Array) -> tuple[float, Pick | None]:
    starts, ends, owners = part.body.study(_edge_segments)
    if not len(owners):
        return np.inf, None
    gaps = distance_to_segments(part.local(target), starts, ends)
    return float(gaps.min()), Pick(part, "Edge", int(owners[gaps.argmin()]))


def _face_boxes(body: Body) -> Array:
    return np.array([box_of(face) for face in body.faces])


def _nearest_face(parts: list[Part], target: Array, within: float) -> tuple[float, Pick | None]:
    """The nearest face that is closer than `within`; of two that touch there, the smaller."""
    found = []
    for part in parts if within > 0 else ():
        local, boxes = part.local(target), part.body.study(_face_boxes)
        outside = distance_to_boxes(boxes, local)
        slack = 0.004 * np.linalg.norm(boxes[:, 1] - boxes[:, 0], axis=1)
        vertex = host.Part.Vertex(host.App.Vector(*local))
        for index in np.flatnonzero(outside < within + slack).tolist():
            face = part.body.faces[index]
            try:
                gap = face.distToShape(vertex)[0]
            except RuntimeError:  # a face that the kernel cannot handle cannot be picked
                continue
            if gap < within:
                found.append((gap, face.Area, Pick(part, "Face", index)))
    gap, _, pick = min(found, key=lambda item: (round(item[0], 3), item[1]), default=(np.inf, 0, None))
    return gap, pick


def on_second_side(sides: tuple[Sequence[Part], Sequence[Part]], points: Array) -> Array:
    """For each load point, whether it acts on the second side: the nearer one, else the smaller. NaN is no point."""
    return loaded_sides(sides, points)[0]


def loaded_sides(
    sides: tuple[Sequence[Part], Sequence[Part]], points: Array, model: Model | None = None
) -> tuple[Array, Array]:
    """`on_second_side`, and for each point whether the other side is as likely. The `model` tells what is free air."""
    first, second = sides
    if not first or not second or list(first) == list(second):
        return np.zeros(len(points), dtype=bool), np.zeros(len(points), dtype=bool)
    volumes = [sum(part.body.volume for part in side) for side in sides]
    chosen = np.full(len(points), volumes[1] < volumes[0] * (1 - 1e-6))
    doubtful = np.full(len(points), abs(volumes[1] - volumes[0]) <= 1e-6 * volumes[0])
    given = ~np.isnan(points[:, 0])
    if given.any():
        distinct, which = np.unique(points[given], axis=0, return_inverse=True)
        gaps = [np.min([distance_to(part, distinct) for part in side], axis=0) for side in sides]
        lead = gaps[0] - gaps[1]
        # On round walls the facets alone would break a tie, as for a load on the axis of two flanges.
        for row in np.flatnonzero((np.abs(lead) > _SAME_DISTANCE) & (np.abs(lead) < _FACET_ERROR))[:_MOST_EXACT]:
            with suppress(RuntimeError):
                vertex = host.Part.Vertex(host.App.Vector(*distinct[row]))
                lead[row] = np.subtract(*(min(part.shape.distToShape(vertex)[0] for part in side) for side in sides))
        nearer = np.minimum(*gaps)
        in_air = (nearer > _FACET_ERROR) & (np.maximum(*gaps) < 2 * nearer)
        for row in np.flatnonzero(in_air)[:_MOST_EXACT] if model else ():
            assert model is not None
            if side := _side_that_holds(model, sides, distinct[row]):
                lead[row], in_air[row] = side, False
        lead, in_air = lead[which.ravel()], in_air[which.ravel()]
        told = np.abs(lead) > _SAME_DISTANCE
        chosen[given] = np.where(told, lead > 0, chosen[given])
        doubtful[given] = in_air | (doubtful[given] & ~told)
    return chosen, doubtful


def _side_that_holds(model: Model, sides: tuple[Sequence[Part], Sequence[Part]], where: Array) -> int:
    """-1 for the first and 1 for the second, if the point is in one of its parts or on a part that touches it alone."""
    for part in model.near(where, _FACET_ERROR):
        with suppress(RuntimeError):
            if distance_to(part, where[None])[0] > _FACET_ERROR and not part.holds(where):
                continue
            holds = [part in side for side in sides]
            if not any(holds):
                corners = part.body.triangles[:, 0]
                corners = part.placed(corners[:: 1 + len(corners) // _MOST_EXACT])
                holds = [any(distance_to(own, corners).min() < WIDEST_GAP for own in side) for side in sides]
            if holds[0] != holds[1]:
                return 1 if holds[1] else -1
    return 0


def distance_to(part: Part, points: Array) -> Array:
    """From each of (n, 3) points to the part's skin."""
    triangles = part.body.triangles
    sides = np.roll(triangles, -1, axis=1) - triangles
    normals = unit(np.cross(sides[:, 0], sides[:, 1]))
    inward = np.cross(normals[:, None], sides)
    gaps = []
    for chunk in np.array_split(part.local(points), min(len(points), 1 + len(points) * len(triangles) // 200_000)):
        here = chunk[:, None, None]
        to_rim = distance_to_segments(here, triangles, triangles + sides).min(-1)
        above = (((here - triangles) * inward).sum(-1) > 0).all(-1)
        to_plane = np.abs(((chunk[:, None] - triangles[:, 0]) * normals).sum(-1))
        gaps.append(np.where(above, to_plane, to_rim).min(1, initial=np.inf))
    return np.concatenate(gaps)
