"""A picked face, edge or vertex as weighted points, for a load to be spread over or a support to hold."""

from dataclasses import dataclass

import numpy as np

from mecajoints import host
from mecajoints.geometry.model import Pick
from mecajoints.geometry.surfaces import Form
from mecajoints.vectors import Array, Point, point, unit

_PIECES = 8  # along each side of a triangle or segment: enough for a spread load on a beam


@dataclass(frozen=True, eq=False)
class Patch:
    part: str
    element: str
    points: Array  # (n, 3)
    weights: Array  # (n,): the area or length that each point stands for
    outward: Array  # (n, 3): each point's area along its normal; zero off a face
    # For a round face or edge: the middle of its axis, and the axis.
    pivot: Point | None = None
    axis: Point | None = None
    rim: Array | None = None  # (n, 3): points of its edges, ends included

    @property
    def centre(self) -> Point:
        return point(self.weights @ self.points / self.weights.sum())


def patch_of(pick: Pick) -> Patch:
    part, shape = pick.part, pick.shape
    if pick.element == "Vertex":
        return Patch(part.name, pick.element, np.array([point(shape.Point)]), np.ones(1), np.zeros((1, 3)))
    if pick.element == "Edge":
        points, weights = _along(part.polyline(pick.index))
        outward = np.zeros_like(points)
        faces, edges = part.body.edge_faces[pick.index], [pick.index]
    else:
        points, outward = _over(shape)
        weights = np.linalg.norm(outward, axis=1)
        faces, edges = [pick.index], part.body.face_edges[pick.index]
    rim = np.concatenate([part.polyline(edge) for edge in edges]) if edges else None
    for surface in map(part.surface, faces):
        heights = (points - surface.origin) @ surface.axis
        if surface.form in (Form.CYLINDER, Form.CONE) and (pick.element == "Face" or np.ptp(heights) < 0.01):
            pivot = surface.origin + surface.axis * (weights @ heights / weights.sum())
            return Patch(
                part.name, pick.element, points, weights, outward, point(pivot), point(unit(surface.axis)), rim
            )
    return Patch(part.name, pick.element, points, weights, outward, rim=rim)


def _along(line: Array) -> tuple[Array, Array]:
    pieces = max(1, 4 * _PIECES // len(line))
    spans = np.diff(line, axis=0)
    shares = (np.arange(pieces) + 0.5) / pieces
    points = line[:-1, None] + shares[:, None] * spans[:, None]
    return points.reshape(-1, 3), np.repeat(np.linalg.norm(spans, axis=1) / pieces, pieces)


def _over(face: host.Shape) -> tuple[Array, Array]:
    """The centroids and area vectors of small triangles that tile the face."""
    copy = face.copy()
    vertices, corners = copy.tessellate(max(1e-3, copy.BoundBox.DiagonalLength / 5000))
    triangles = np.array([point(vertex) for vertex in vertices])[np.array(corners)]
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    pieces = _PIECES if len(triangles) < 200 else 1
    shares = [(i + s, j + s) for s in (1 / 3, 2 / 3) for i in range(pieces) for j in range(pieces - i - (s > 0.5))]
    u, v = np.array(shares).T / pieces
    points = triangles[:, None, 0] + u[:, None] * first[:, None] + v[:, None] * second[:, None]
    return points.reshape(-1, 3), np.repeat(np.cross(first, second) / 2 / pieces**2, pieces**2, axis=0)
