"""A clamp: a bore that a slit runs along, with bolt holes across the slit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mecajoints.errors import PickError
from mecajoints.geometry.friction import walls
from mecajoints.geometry.friction.seats import Band, Seat, neighbours, picked_seat
from mecajoints.geometry.friction.sites import SeatSite, seat_site
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.source import Thread
from mecajoints.geometry.shafts.rounds import OUT_OF_LINE, PARALLEL, SAME, Faces, Line
from mecajoints.geometry.shafts.spans import hull
from mecajoints.geometry.surfaces import Form, Surface
from mecajoints.language import tr
from mecajoints.vectors import Array, Point, point

_HALF = 200.0  # degrees that one of two halves goes round, at most


@dataclass(frozen=True)
class ClampBolt:
    centre: Point  # in the slit
    axis: Point
    offset: float  # from the shaft's axis; its sign tells the two sides apart
    hole: float
    tapped_hole: float | None  # the facing hole, where it is narrower
    tapped_length: float | None


@dataclass(frozen=True, kw_only=True)
class ClampSite(SeatSite):
    bolts: tuple[ClampBolt, ...]
    gap: float | None  # None where only one half is modelled

    @property
    def two_sided(self) -> bool:
        return len({bolt.offset > 0 for bolt in self.bolts}) == 2


@dataclass(frozen=True, eq=False)
class _Mouth:
    """Where a hole opens into the slit, in model axes."""

    centre: Array
    normal: Array
    diameter: float
    length: float


def measure_clamp(model: Model, picks: Sequence[Pick]) -> ClampSite:
    site = clamp_site(model, picked_seat(model, picks, conical=False))
    if site is None:
        raise PickError(tr("pick the bore of a hub that is slit or in two halves, with bolt holes across the slit"))
    return site


def clamp_site(model: Model, seat: Seat) -> ClampSite | None:
    if seat.bore is None or not (mouths := _mouths(seat.bore)):
        return None
    others = []
    if seat.bore.round.wrap < _HALF:
        others = [band for band in neighbours(model, seat.bore, hollow=True) if band.round.wrap < _HALF]
        others = [band for band in others if any(_facing(a, b) for a in _mouths(band) for b in mouths)]
    if others and (first := min(others, key=lambda band: band.part.name)).part.name < seat.bore.part.name:
        return clamp_site(model, Seat(first, seat.journal))  # either half gives the same joint
    mouths += [mouth for band in others for mouth in _mouths(band)]
    line, (low, high) = seat.bore.line, hull(seat.spans)
    # A coupling's other bolts squeeze its other shaft.
    mouths = [mouth for mouth in mouths if low <= line.along(mouth.centre) <= high]
    if not mouths:
        return None
    sideways, bolts, gaps = np.cross(line.axis, mouths[0].normal), [], []
    while mouths:
        pair = [mouths[0], *(mouth for mouth in mouths[1:] if _facing(mouths[0], mouth))]
        mouths = [mouth for mouth in mouths if mouth not in pair]
        narrow, wide = min(pair, key=lambda m: m.diameter), max(pair, key=lambda m: m.diameter)
        if len(pair) > 1:
            gaps.append(abs(float((pair[1].centre - pair[0].centre) @ pair[0].normal)))
        elif others or seat.bore.round.wrap >= _HALF:
            continue  # a hole in one jaw alone holds a jacking screw
        centre, tapped = np.mean([mouth.centre for mouth in pair], axis=0), wide.diameter - narrow.diameter > 0.15
        offset = round(float((centre - line.origin) @ sideways), 3)
        thread = (round(narrow.diameter, 3), round(narrow.length, 2)) if tapped else (None, None)
        bolts.append(ClampBolt(point(centre), point(wide.normal), offset, round(wide.diameter, 3), *thread))
    if not bolts:
        return None
    gap = round(min(gaps), 3) if gaps else None
    return ClampSite(**vars(seat_site(seat, others)), bolts=tuple(bolts), gap=gap)


def _facing(first: _Mouth, second: _Mouth) -> bool:
    opposed = first.normal @ second.normal < -PARALLEL
    return bool(opposed and Line(first.centre, first.normal).away(second.centre) < OUT_OF_LINE)


def _rims_a_hole(surface: Surface, plane: Surface) -> bool:
    """A chamfer, or a ring that the file has cut out of the slit's own plane."""
    if surface.form is not Form.PLANE:
        return surface.form is Form.CONE
    return bool(surface.axis @ plane.axis > PARALLEL and abs((surface.origin - plane.origin) @ plane.axis) < SAME)


def _mouths(bore: Band) -> list[_Mouth]:
    part, body, found = bore.part, bore.part.body, []
    for face in walls.slot_faces(bore.round):
        plane, beside = body.surfaces[face], set(walls.touching(body, (face,)))
        rims = tuple(other for other in beside if _rims_a_hole(body.surfaces[other], plane))
        beside.update(walls.touching(body, rims))
        for hole in body.study(Faces).rounds:
            faces = beside.intersection(hole.faces)
            if not (faces and hole.hollow and abs(hole.line.axis @ plane.axis) > PARALLEL and hole.wrap > 270):
                continue
            centre = hole.line.at(float((plane.origin - hole.line.origin) @ plane.axis / (hole.line.axis @ plane.axis)))
            if bore.round.line.away(centre) > bore.round.radius:
                # From the area, since a hole that runs out through a round outside has no one length.
                length = sum(body.faces[each].Area for each in faces) / (2 * np.pi * hole.radius)
                mouth = _Mouth(part.placed(centre), part.turned(plane.axis), 2 * hole.radius, float(length))
                found.append(replace(mouth, length=_threaded_length(mouth, part.source.threads)))
    return found


def _threaded_length(mouth: _Mouth, threads: Sequence[Thread]) -> float:
    """All of the hole, unless the document says how much of it is threaded."""
    line, lengths = Line(mouth.centre, -mouth.normal), []
    for thread in threads:
        way, start = float(line.axis @ thread.inwards), float(line.along(np.array(thread.mouth)))
        if abs(way) > PARALLEL and line.away(np.array(thread.mouth)) < OUT_OF_LINE:
            low, high = sorted((start, start + math.copysign(thread.depth, way)))
            lengths += [min(high, mouth.length) - max(low, 0.0)] if high > 0.01 and low < mouth.length else []
    return max(lengths, default=mouth.length)
