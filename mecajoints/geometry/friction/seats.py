"""Where a bore sits on a journal, cylindrical or conical, and the seat that picks stand for."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mecajoints.errors import PickError
from mecajoints.geometry.body import Body
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.shafts.rounds import (
    OUT_OF_LINE,
    PARALLEL,
    SAME,
    Faces,
    Line,
    Round,
    fits,
    parts_round,
    points_of,
    span_of,
)
from mecajoints.geometry.shafts.spans import Spans, common, hull, total
from mecajoints.geometry.surfaces import Form
from mecajoints.language import tr

STEEPEST = 25.0  # degrees of half angle; beyond it a cone is a chamfer or a countersink
_SAME_SLOPE = 0.004
_LEAST_WRAP = 120.0  # degrees; less is a fillet


@dataclass(frozen=True, eq=False)
class Taper(Round):
    """All the faces of one cone. `radius` is at the line's origin, and grows along it."""

    slope: float


def tapers(body: Body) -> list[Taper]:
    groups: list[list[int]] = []
    for face, surface in enumerate(body.surfaces):
        if surface.form is Form.CONE and surface.half_angle <= STEEPEST:
            group = next((group for group in groups if _one_cone(body, group[0], face)), None)
            if group is None:
                groups.append([face])
            else:
                group.append(face)
    found = []
    for group in groups:
        surface = body.surfaces[group[0]]
        apex, slope = Line(surface.origin, surface.axis), math.tan(math.radians(surface.half_angle))
        middle = sum(span_of(apex.along(points_of(body, group)))) / 2
        found.append(Taper(body, Line(apex.at(middle), apex.axis), middle * slope, surface.hollow, tuple(group), slope))
    return found


def _one_cone(body: Body, first: int, second: int) -> bool:
    a, b = body.surfaces[first], body.surfaces[second]
    if a.hollow != b.hollow or abs(a.half_angle - b.half_angle) > 0.02 or a.axis @ b.axis < PARALLEL:
        return False
    line = Line(a.origin, a.axis)
    shift = abs(float(line.along(b.origin))) * math.tan(math.radians(a.half_angle))
    return shift < SAME and float(line.away(b.origin)) < 3 * SAME


def bands(body: Body, conical: bool) -> Sequence[Round]:
    return body.study(tapers) if conical else body.study(Faces).rounds


@dataclass(frozen=True, eq=False)
class Band:
    """A bore or a journal of one part, in model axes."""

    part: Part
    round: Round

    @cached_property
    def line(self) -> Line:
        return self.round.line.placed(self.part)

    @property
    def slope(self) -> float:
        return self.round.slope if isinstance(self.round, Taper) else 0.0

    @property
    def pick(self) -> Pick:
        return Pick(self.part, "Face", self.round.faces[0])

    def radius_at(self, line: Line, height: float) -> float:
        return self.round.radius + self.slope * float(self.line.along(line.at(height)))

    def spans_on(self, line: Line) -> Spans:
        return line.taking(self.round.spans, self.line)


@dataclass(frozen=True, eq=False)
class Seat:
    """One of the two may be missing from the model."""

    bore: Band | None
    journal: Band | None

    @property
    def lead(self) -> Band:
        band = self.bore or self.journal
        assert band is not None
        return band

    @cached_property
    def spans(self) -> Spans:
        """Where they touch, on the lead's line."""
        return common(*(band.spans_on(self.lead.line) for band in (self.bore, self.journal) if band))

    @property
    def picks(self) -> tuple[Pick, ...]:
        return tuple(band.pick for band in (self.bore, self.journal) if band)


def neighbours(model: Model, band: Band, hollow: bool) -> Iterator[Band]:
    """The other parts' bores, or journals, that lie on the same surface along some of its length."""
    span, conical = hull(band.round.spans), bool(band.slope)
    reach = band.radius_at(band.line, span[1]) + OUT_OF_LINE
    for part in parts_round(model, band.line, span, reach):
        if part is band.part:
            continue
        line = Line(band.line.at(sum(span) / 2), band.line.axis).local(part)
        for each in _on_line(part.body, line, conical):
            other = Band(part, each)
            if each.hollow != hollow or abs(other.slope - band.slope) > _SAME_SLOPE:
                continue
            if not fits(band.round.radius, other.radius_at(band.line, 0.0)) or each.wrap <= _LEAST_WRAP:
                continue
            if total(common(band.round.spans, other.spans_on(band.line))) > 0.1:
                yield other


def _on_line(body: Body, line: Line, conical: bool) -> Sequence[Round]:
    if not conical:
        return body.study(Faces).coaxial(line)
    return [
        each
        for each in body.study(tapers)
        if each.line.axis @ line.axis > PARALLEL and each.line.away(line.origin) < OUT_OF_LINE
    ]


def seats_on(model: Model, band: Band) -> list[Seat]:
    mates = neighbours(model, band, hollow=not band.round.hollow)
    return [Seat(band, mate) if band.round.hollow else Seat(mate, band) for mate in mates]


def picked_seat(model: Model, picks: Sequence[Pick], conical: bool) -> Seat:
    """A pick is the seat itself, an edge of it, or any other face of a hub that has only one."""
    expected = tr("pick the cone of the shaft or of the hub") if conical else tr("pick the hub's bore or its edge")
    if not picks:
        raise PickError(expected)
    choices = [_seats_under(model, pick, conical) for pick in picks]
    named = {pick.part for pick in picks}
    seats = [seat for choice in choices for seat in choice]
    # Further picks tell which hub, or which shaft, is meant.
    counts = [len(named & {band.part for band in (seat.bore, seat.journal) if band}) for seat in seats]
    seats = [seat for seat, count in zip(seats, counts, strict=True) if count == max(counts)]
    if not seats:
        raise PickError(expected)
    if len(picks) > 1:
        faces = {(pick.part, pick.index) for pick in picks if pick.element == "Face"}
        hits = [sum((b.part, f) in faces for b in (s.bore, s.journal) if b for f in b.round.faces) for s in seats]
        seats = [seat for seat, count in zip(seats, hits, strict=True) if count == max(hits)]
    if not all(_same_place(seats[0], seat) for seat in seats[1:]):
        raise PickError(tr("several seats fit this pick: pick the hub's bore and the shaft's face"))
    return min(seats, key=lambda seat: seat.lead.part.name)


def _same_place(first: Seat, second: Seat) -> bool:
    """The same seat, or the two halves of one."""
    line, other = first.lead.line, second.lead.line
    if abs(line.axis @ other.axis) < PARALLEL or line.away(other.at(sum(hull(second.spans)) / 2)) > OUT_OF_LINE:
        return False
    shared = total(common(first.spans, line.taking(second.spans, other)))
    return fits(first.lead.round.radius, second.lead.radius_at(line, 0.0)) and shared > 0.5 * total(first.spans)


def _seats_under(model: Model, pick: Pick, conical: bool) -> list[Seat]:
    body = pick.part.body
    if pick.element == "Vertex":
        return []
    faces = {pick.index} if pick.element == "Face" else set(body.edge_faces[pick.index])
    beside = {other for face in faces for edge in body.face_edges[face] for other in body.edge_faces[edge]}
    every = [Band(pick.part, each) for each in bands(body, conical) if each.wrap > _LEAST_WRAP]
    own = [band for band in every if faces.intersection(band.round.faces)]
    near = [band for band in every if beside.intersection(band.round.faces)]
    bores = [band for band in every if band.round.hollow]
    for group in (own, near, bores):
        seats = [seat for band in group for seat in seats_on(model, band)]
        if group is not own and seats:
            # A hub's face also shows its bolts, which are smaller than its shaft.
            widest = max(seat.lead.round.radius for seat in seats)
            seats = [seat for seat in seats if seat.lead.round.radius > 0.6 * widest]
        if seats:
            return seats
        if group is own and any(band.round.hollow for band in own):
            break
    lone = min(own, key=lambda band: not band.round.hollow, default=None)
    if lone is None:
        return []
    return [Seat(lone, None) if lone.round.hollow else Seat(None, lone)]


def nominal(*diameters: float) -> float:
    """Of a bore and a journal drawn with their allowance, the rounder figure, to a hundredth."""
    rounded = np.round(diameters, 2)
    return float(rounded[np.argmin(np.abs(rounded - np.round(rounded * 2) / 2))])
