"""A body's journals and bores, each whole however many faces the file cuts it into, and its planes."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mecajoints.geometry.body import Body
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.shafts.spans import Span, Spans, merged, moved
from mecajoints.geometry.surfaces import Form
from mecajoints.vectors import Array, across

PARALLEL = 0.9998  # the cosine of about 1°
SQUARE = 0.02  # its sine
SAME = 0.03  # mm between two faces of one surface
OUT_OF_LINE = 0.5  # mm between the axes of two parts that are meant to be coaxial
_WIDEST_STEP = math.radians(35)  # between the points of an outline


def points_of(body: Body, faces: Iterable[int]) -> Array:
    """Points along the outlines of faces."""
    edges = dict.fromkeys(edge for face in faces for edge in body.face_edges[face])
    return np.concatenate([np.empty((0, 3)), *map(body.polyline, edges)])


def picked_points(pick: Pick) -> Array:
    """In the axes of the part's body."""
    body = pick.part.body
    if pick.element == "Vertex":
        return np.array([tuple(body.shape.Vertexes[pick.index].Point)])
    return body.polyline(pick.index) if pick.element == "Edge" else points_of(body, [pick.index])


def span_of(values: Array) -> Span:
    return float(values.min()), float(values.max())


@dataclass(frozen=True, eq=False)
class Line:
    origin: Array
    axis: Array

    def along(self, points: Array) -> Array:
        return (points - self.origin) @ self.axis

    def away(self, points: Array) -> Array:
        """The distances of points from the line."""
        offsets = points - self.origin
        return np.sqrt(np.maximum((offsets**2).sum(-1) - (offsets @ self.axis) ** 2, 0))

    def at(self, height: float) -> Array:
        return self.origin + height * self.axis

    def placed(self, part: Part) -> "Line":
        return Line(part.placed(self.origin), part.turned(self.axis))

    def local(self, part: Part) -> "Line":
        return Line(part.local(self.origin), self.axis @ part.rotation)

    def taking(self, spans: Iterable[Span], other: "Line") -> Spans:
        """Spans of a parallel line, as they read on this one."""
        return moved(spans, float(self.along(other.origin)), math.copysign(1, self.axis @ other.axis))

    def angles(self, points: Array) -> Array:
        first, second = across(self.axis)
        return np.arctan2((points - self.origin) @ second, (points - self.origin) @ first)


@dataclass(frozen=True, eq=False)
class Round:
    """All the faces of one cylinder, in the body's axes."""

    body: Body
    line: Line
    radius: float
    hollow: bool
    faces: tuple[int, ...]

    @cached_property
    def spans(self) -> Spans:
        return merged(span_of(self.line.along(points_of(self.body, [face]))) for face in self.faces)

    @cached_property
    def wrap(self) -> float:
        """How many degrees it goes round, narrow gaps included."""
        angles = np.sort(self.line.angles(points_of(self.body, self.faces)))
        steps = np.diff(angles, append=angles[0] + 2 * np.pi)
        return math.degrees(steps[steps < _WIDEST_STEP].sum())


class Faces:
    """Get it with `body.study(Faces)`."""

    def __init__(self, body: Body) -> None:
        self.body = body
        self.planes, self.plane_points, self.normals = self._table(Form.PLANE)
        self.cylinders, self.centres, self.axes = self._table(Form.CYLINDER)
        self.radii = np.array([body.surfaces[face].radius for face in self.cylinders])
        self.hollow = np.array([body.surfaces[face].hollow for face in self.cylinders], dtype=bool)

    def _table(self, form: Form) -> tuple[Array, Array, Array]:
        surfaces = self.body.surfaces
        faces = [index for index, surface in enumerate(surfaces) if surface.form is form]
        origins = np.array([surfaces[face].origin for face in faces]).reshape(-1, 3)
        return np.array(faces, dtype=int), origins, np.array([surfaces[face].axis for face in faces]).reshape(-1, 3)

    @cached_property
    def rounds(self) -> list[Round]:
        rounds, left = [], np.ones(len(self.cylinders), dtype=bool)
        for first in range(len(left)):
            if not left[first]:
                continue
            line, radius, hollow = Line(self.centres[first], self.axes[first]), self.radii[first], self.hollow[first]
            alike = np.flatnonzero(left & (np.abs(self.radii - radius) < SAME) & (self.hollow == hollow))
            if len(alike) > 1:
                alike = alike[
                    (np.abs(self.axes[alike] @ line.axis) > PARALLEL) & (line.away(self.centres[alike]) < SAME)
                ]
            left[alike] = False
            rounds.append(Round(self.body, line, float(radius), bool(hollow), tuple(self.cylinders[alike].tolist())))
        return rounds

    @cached_property
    def _round_table(self) -> tuple[Array, Array]:
        origins = np.array([each.line.origin for each in self.rounds]).reshape(-1, 3)
        return origins, np.array([each.line.axis for each in self.rounds]).reshape(-1, 3)

    def coaxial(self, line: Line, within: float = OUT_OF_LINE) -> list[Round]:
        """The rounds that lie on `line` near its origin, which is in the body's axes."""
        origins, axes = self._round_table
        offsets = line.origin - origins
        squares = (offsets**2).sum(1) - (offsets * axes).sum(1) ** 2
        return [self.rounds[i] for i in np.flatnonzero((np.abs(axes @ line.axis) > PARALLEL) & (squares < within**2))]


def parts_round(model: Model, line: Line, span: Span, radius: float) -> list[Part]:
    """The parts whose boxes come within `radius` of a stretch of a line, which is in model axes."""
    return model.near([line.at(span[0]), line.at(span[1])], radius)


def mating(part: Part, line: Line, radius: float, hollow: bool) -> Iterator[tuple[Round, Spans]]:
    """The part's bores or journals that fit a cylinder in model axes, with their spans along its line."""
    own = line.local(part)
    for each in part.body.study(Faces).coaxial(own):
        if each.hollow == hollow and fits(radius, each.radius) and each.wrap > 170:
            yield each, own.taking(each.spans, each.line)


def fits(radius: float, other: float) -> bool:
    """Real models draw a fit with some clearance, or with a thread's overlap."""
    return abs(radius - other) <= min(0.1 + 0.02 * radius, 0.6)
