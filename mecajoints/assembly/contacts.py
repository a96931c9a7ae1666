"""Where two parts bear on each other away from their joints. The load path ignores such contact, and says so."""

from collections.abc import Sequence

import numpy as np

from mecajoints.geometry.body import Body
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.surfaces import Form
from mecajoints.vectors import Array, Point, across

_TOUCHING = 0.1  # mm
_LEAST_WIDTH = 1.0  # mm that two faces must overlap by, each way
_AT_THE_JOINT = 15.0  # mm from the joint's centre to a contact that is the joint's own


def _planes(body: Body) -> tuple[list[int], Array, Array]:
    faces = [index for index, surface in enumerate(body.surfaces) if surface.form is Form.PLANE]
    origins, normals = (
        np.array([getattr(body.surfaces[i], name) for i in faces]).reshape(-1, 3) for name in ("origin", "axis")
    )
    return faces, origins, normals


def bear_elsewhere(one: Part, other: Part, joints: Sequence[Point]) -> bool:
    """Whether flat faces of the two touch anywhere but round these joints' centres."""
    faces, origins, normals = one.body.study(_planes)
    other_faces, other_origins, other_normals = other.body.study(_planes)
    origins, normals = one.placed(origins), one.turned(normals)
    gaps = normals @ other.placed(other_origins).T - (normals * origins).sum(1)[:, None]
    facing = (normals @ other.turned(other_normals).T < -0.9999) & (np.abs(gaps) < _TOUCHING)
    # Pieces of one plane count as one contact, since a joint's centre may lie between them.
    regions: dict[tuple[float, ...], list[Array]] = {}
    for i, j in zip(*np.nonzero(facing), strict=True):
        frame = np.array([*across(normals[i]), normals[i]])
        outlines = [_outline(one, faces[i]) @ frame.T, _outline(other, other_faces[j]) @ frame.T]
        low, high = np.maximum(*(o.min(0) for o in outlines)), np.minimum(*(o.max(0) for o in outlines))
        if (high - low)[:2].min() > _LEAST_WIDTH:
            plane = tuple(np.round([*normals[i], low[2] / 100], 2).tolist())
            regions.setdefault(plane, [frame]).extend([low, high])
    for frame, *corners in regions.values():
        centres = np.array(joints) @ frame.T
        outside = np.maximum(np.min(corners, axis=0) - centres, centres - np.max(corners, axis=0))
        if outside.max(1).min() > _AT_THE_JOINT:
            return True
    return False


def _outline(part: Part, face: int) -> Array:
    return part.placed(np.concatenate([part.body.polyline(edge) for edge in part.body.face_edges[face]]))
