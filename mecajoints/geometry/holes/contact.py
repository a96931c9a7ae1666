"""Where two bolted parts touch: the outline about whose edge the joint tips."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mecajoints.geometry.body import Body
from mecajoints.geometry.holes.bands import edge_segments
from mecajoints.geometry.holes.bores import bore_by_face
from mecajoints.geometry.holes.runs import Run
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.polygons import common, hull
from mecajoints.geometry.surfaces import Form
from mecajoints.vectors import Array, Point, point

TOUCH = 0.1  # mm


def contact_of(runs: Sequence[Run], splits: Sequence[tuple[int, int]]) -> tuple[Point, ...]:
    """The convex outline. `splits` gives each run's two walls that bear, either side of its first shear plane."""
    first = runs[0]
    top = first.walls[splits[0][0]]
    origin, frame = first.origin + top.low * first.axis, top.part.turned(top.bore.frame)
    found: dict[frozenset[Part], Array] = {}
    for run, (upper, lower) in zip(runs, splits, strict=True):
        walls = run.walls[upper : lower + 1]
        pairs = list(pairwise(walls))
        levels = [float((run.origin + wall.low * run.axis - origin) @ first.axis) for wall, _ in pairs]
        apart = not pairs or any(abs(above.low - below.high) > TOUCH for above, below in pairs)
        if apart or abs(float(run.axis @ first.axis)) < 0.9999 or min(map(abs, levels)) > TOUCH:
            return ()
        parts = frozenset(wall.part for wall in walls)
        if parts not in found:
            faces = [
                (_facing(wall.part, run.origin + height * run.axis, sense * run.axis, wall.radius) - origin) @ frame.T
                for above, below in pairs
                for wall, height, sense in ((above, above.low, -1), (below, below.high, 1))
            ]
            found[parts] = common(faces)
    corners = hull(np.concatenate(list(found.values())))
    return tuple(point(corner) for corner in origin + corners @ frame) if len(corners) > 2 else ()


def faces_of(runs: Sequence[Run], senses: Sequence[int]) -> tuple[Point, ...]:
    """For holes in one part: the convex outline of its face at the upper (1) or the lower (-1) end of each run."""
    ends = [
        (run.origin + (run.walls[0].high if sense > 0 else run.walls[-1].low) * run.axis, sense * run.axis)
        for run, sense in zip(runs, senses, strict=True)
    ]
    (origin, normal), wall = ends[0], runs[0].walls[0]
    if any(way @ normal < 0.9999 or abs((at - origin) @ normal) > TOUCH for at, way in ends):
        return ()
    frame = wall.part.turned(wall.bore.frame)
    corners = hull((_facing(wall.part, origin, normal, wall.radius).reshape(-1, 3) - origin) @ frame.T)
    return tuple(point(corner) for corner in origin + corners @ frame) if len(corners) > 2 else ()


def _planes(body: Body) -> tuple[list[int], Array, Array]:
    faces = [face for face, surface in enumerate(body.surfaces) if surface.form == Form.PLANE]
    normals = np.array([body.surfaces[face].axis for face in faces]).reshape(-1, 3)
    return faces, normals, np.array([body.surfaces[face].origin @ body.surfaces[face].axis for face in faces])


def _regions(body: Body) -> dict[object, Array]:
    return {}


def _facing(part: Part, where: Array, normal: Array, radius: float) -> Array:
    """The boundary of a part's faces in one plane, less the bolt holes, as segments in model axes."""
    body, outwards = part.body, normal @ part.rotation
    faces, normals, heights = body.study(_planes)
    chosen = tuple(
        np.flatnonzero((normals @ outwards > 0.9999) & (np.abs(normals @ part.local(where) - heights) < TOUCH))
    )
    regions, bores = body.study(_regions), body.study(bore_by_face)
    if (chosen, radius) not in regions:
        uses = Counter(edge for index in chosen for edge in body.face_edges[faces[index]])
        edges = [
            edge
            for edge, count in uses.items()
            if count == 1
            and not any(face in bores and bores[face].radius < 2 * radius for face in body.edge_faces[edge])
        ]
        regions[chosen, radius] = edge_segments(body, edges)
    return part.placed(regions[chosen, radius])
