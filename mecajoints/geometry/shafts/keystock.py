"""A modelled key: a small bar that lies in a groove and stands across the shaft's surface."""

from dataclasses import dataclass

import numpy as np

from mecajoints.geometry.body import Body
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.shafts.grooves import Groove
from mecajoints.geometry.shafts.rounds import PARALLEL, Faces, points_of, span_of
from mecajoints.geometry.shafts.spans import Span, Spans, common, merged

MOST_FACES = 80


@dataclass(frozen=True, eq=False)
class Key:
    """Spans run along the groove's line."""

    part: Part
    width: float
    height: float  # at the thick end of a taper key, without its head
    chamfer: float
    slope: float
    extent: Span
    rounded: tuple[bool, bool]
    flanks: Spans


def _corners(body: Body) -> np.ndarray:
    return np.array([tuple(vertex.Point) for vertex in body.shape.Vertexes]).reshape(-1, 3)


def key_in(holder: Part, groove: Groove, part: Part) -> Key | None:
    """`part` as the key of a groove of `holder`, if it is one."""
    body, width, radius = part.body, groove.width, groove.round.radius
    if part is holder or not 6 <= len(body.faces) <= MOST_FACES:
        return None

    def coordinates(points: np.ndarray) -> np.ndarray:
        return groove.coordinates(holder.local(part.placed(points)))

    _, up, sideways = coordinates(body.study(_corners)).T
    if np.abs(sideways).max() > 0.7 * width or not 0 < up.min() < radius < up.max() < radius + 2.5 * width:
        return None
    faces = body.study(Faces)
    normals = part.turned(faces.normals) @ holder.turned(groove.frame).T
    sides = [
        [coordinates(points_of(body, [face])) for face in faces.planes[sign * normals[:, 2] > PARALLEL]]
        for sign in (-1, 1)
    ]
    backs = np.flatnonzero(np.abs(normals[:, 1]) > 0.999)
    top, bottom = (
        max(backs[sign * normals[backs, 1] > 0], key=lambda i: body.faces[faces.planes[i]].Area, default=None)
        for sign in (1, -1)
    )
    if not all(sides) or top is None or bottom is None:
        return None
    own_width = max(side[:, 2].max() for side in sides[1]) - min(side[:, 2].min() for side in sides[0])
    back, belly = (coordinates(points_of(body, [faces.planes[i]])) for i in (top, bottom))
    slope = abs(float(normals[top, 0] + normals[bottom, 0]))
    flanks = common(*(merged(span_of(patch[:, 0]) for patch in side) for side in sides))
    extent = span_of(coordinates(points_of(body, range(len(body.faces))))[:, 0])
    if slope > 1e-3:  # a gib head stays outside the hub
        flanks = common(flanks, [span_of(back[:, 0])])
        extent = span_of(back[:, 0])
    if own_width < 0.75 * width or not common(flanks, groove.flanks):
        return None
    height = float(back[:, 1].max() - belly[:, 1].min())
    flank_height = min(np.ptp(np.concatenate(side)[:, 1]) for side in sides)
    return Key(
        part=part,
        width=float(own_width),
        height=height,
        chamfer=max(0.0, float(height - flank_height) / 2),
        slope=slope if slope > 1e-3 else 0.0,
        extent=extent,
        rounded=(bool(flanks[0][0] - extent[0] > 0.3 * own_width), bool(extent[1] - flanks[-1][1] > 0.3 * own_width)),
        flanks=flanks,
    )
