"""Pins, and the holes that may hold one: straight or slightly tapered, whole or half."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mecajoints import host
from mecajoints.geometry.body import CHORD_ERROR, Body
from mecajoints.geometry.holes.bands import ANGLES, Band, spindles_of
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.shafts.rounds import SAME, SQUARE, Faces, Line, span_of
from mecajoints.geometry.shafts.spans import Span, hull
from mecajoints.vectors import distance_to_segments

STEEPEST = 0.025  # radius per length; a taper pin has 0.01
MOST_FACES = 60


@dataclass(frozen=True, eq=False)
class Barrel:
    """One band of a part, on its line in the body's axes."""

    line: Line
    band: Band

    @property
    def span(self) -> Span:
        return self.band.start, self.band.end

    @cached_property
    def length(self) -> float:
        """The mean, where it ends in a curved or sloping face."""
        return float(self.band.lengths[self.band.lengths > 0].mean())


def barrels_of(body: Body) -> list[Barrel]:
    """Get it with `body.study(barrels_of)`."""
    barrels = [
        Barrel(Line(spindle.origin, spindle.axis), band)
        for spindle in body.study(spindles_of)
        for band in spindle.bands
        if abs(band.radii[1] - band.radii[0]) <= STEEPEST * (band.end - band.start) and band.coverage > 0.3
    ]
    return barrels + list(_shallow_halves(body, {face for barrel in barrels for face in barrel.band.faces}))


def _shallow_halves(body: Body, known: set[int]) -> Iterator[Barrel]:
    """The shaft's side of an axial pin's hole is less than half a turn, which the bands take for a mere rounding."""
    for each in body.study(Faces).rounds:
        if each.hollow and each.faces[0] not in known:
            ranges = [body.faces[face].ParameterRange for face in each.faces]
            if sum(u1 - u0 for u0, u1, _, _ in ranges) > 2.4 and each.wrap > 140:
                for start, end in each.spans:
                    lengths = (end - start) * (np.degrees(ANGLES) < each.wrap)
                    yield Barrel(each.line, Band(list(each.faces), True, start, end, (each.radius,) * 2, lengths, True))


@dataclass(frozen=True, eq=False)
class Pin:
    """In the body's axes."""

    shank: Barrel  # its longest stretch
    span: Span  # of all its shank
    extent: Span
    type: str
    bore: float
    headed: bool
    driven: bool  # it has a hexagon, a socket or a slot, as screws do

    @property
    def diameter(self) -> float:
        return 2 * min(self.shank.band.radii)


def pin_of(body: Body) -> Pin | None:
    """Get it with `body.study(pin_of)`."""
    if len(body.faces) > MOST_FACES:
        return None
    barrels = body.study(barrels_of)
    solid = [barrel for barrel in barrels if not barrel.band.hollow and barrel.band.coverage > 0.55]
    if not solid:
        return None
    shank = max(solid, key=lambda barrel: round(barrel.length, 3))
    line, radius = shank.line, max(shank.band.radii)
    coaxial = [b for b in barrels if b.line.axis @ line.axis > 0.999 and line.away(b.line.origin) < SAME]
    span = hull(b.span for b in coaxial if not b.band.hollow and abs(max(b.band.radii) - radius) < SAME)
    corners = np.array([tuple(vertex.Point) for vertex in body.shape.Vertexes])
    extent, reach = span_of(line.along(corners)), float(line.away(corners).max())
    length = extent[1] - extent[0]
    bore = max((b.band.radii[0] for b in coaxial if b.band.hollow and b.length > length / 2), default=0.0)
    if reach > 2.3 * radius or span[1] - span[0] < max(0.55 * length, 2 * radius) or bore > 0.85 * radius:
        return None
    faces = body.study(Faces)
    flats = line.away(faces.plane_points[np.abs(faces.normals @ line.axis) < 3 * SQUARE])
    if bore and len(flats) == 2:
        type = "spring"
    elif len(flats) >= 6 and 0.7 * radius < flats.min() <= flats.max() < radius:
        type = "grooved"
    else:
        type = "taper" if shank.band.conical else "cylindrical"
    driven = len(flats) > 0 and type not in ("spring", "grooved")
    return Pin(shank, span, extent, type, 2 * bore, reach > 1.1 * radius, driven)


def _rims(body: Body) -> dict[tuple[float, ...], float]:
    return {}


def outer_diameter(part: Part, line: Line, height: float, radius: float) -> float | None:
    """Of the largest ring of metal round a hole, in the plane at `height` on its line, which is in model axes."""
    own = Line(line.at(height), line.axis).local(part)
    known, place = part.body.study(_rims), tuple(np.round([*own.origin, *np.abs(own.axis)], 3).tolist())
    if place not in known:
        known[place] = np.inf
        for wire in part.body.shape.slice(host.App.Vector(*own.axis), float(own.origin @ own.axis)):
            for edge in wire.Edges:
                points = np.array([tuple(at) for at in edge.discretize(QuasiDeflection=CHORD_ERROR / 10)])
                if own.away(points).max() > radius + 0.1:  # not the hole itself
                    gap = float(distance_to_segments(own.origin, points[:-1], points[1:]).min())
                    known[place] = min(known[place], gap)
    return round(2 * known[place], 2) if np.isfinite(known[place]) else None
