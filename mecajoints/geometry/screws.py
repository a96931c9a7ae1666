"""Measuring a power screw: its diameter and length, its nut, and its thread where that is modelled."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints.errors import PickError
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.site import Site
from mecajoints.geometry.surfaces import Form, Surface
from mecajoints.language import tr
from mecajoints.vectors import Array, Point, across, point

_SAME = 0.05  # mm


@dataclass(frozen=True, kw_only=True)
class ScrewSite(Site):
    """`position` is on the axis: amid the nut, or amid the thread where there is no nut."""

    axis: Point
    diameter: float
    ends: tuple[Point, Point]  # of the thread
    length: float  # of the whole screw
    nut_height: float | None = None
    pitch: float | None = None
    starts: int | None = None
    core_diameter: float | None = None
    bore: float = 0.0


class _Axis:
    def __init__(self, cylinder: Surface) -> None:
        self.origin = cylinder.origin
        self.direction = cylinder.axis * np.sign(cylinder.axis[np.argmax(np.abs(cylinder.axis))])

    def holds(self, surface: Surface) -> bool:
        parallel = surface.form == Form.CYLINDER and abs(surface.axis @ self.direction) > 0.9999
        return parallel and bool(np.linalg.norm(np.cross(surface.origin - self.origin, self.direction)) < 0.2)

    def faces(self, part: Part, hollow: bool) -> dict[int, float]:
        """The radii of the part's cylinders on this axis."""
        own = (face for face, s in enumerate(part.body.surfaces) if s.form == Form.CYLINDER and s.hollow == hollow)
        return {face: part.body.surfaces[face].radius for face in own if self.holds(part.surface(face))}

    def local(self, points: Array) -> Array:
        return (points - self.origin) @ np.array([*across(self.direction), self.direction]).T

    def outlines(self, part: Part, faces: Sequence[int]) -> list[Array]:
        edges = {edge for face in faces for edge in part.body.face_edges[face]}
        return [self.local(part.polyline(edge)) for edge in sorted(edges)]

    def span(self, part: Part, faces: Sequence[int]) -> tuple[float, float]:
        heights = np.concatenate(self.outlines(part, faces))[:, 2]
        return float(heights.min()), float(heights.max())

    def at(self, height: float) -> Point:
        return point(self.origin + height * self.direction)


def _cylinder_under(pick: Pick) -> Surface:
    """The picked cylinder, else the widest that touches the pick, as a crest touches a flank."""
    body = pick.part.body
    faces = [pick.index] if pick.element == "Face" else body.edge_faces[pick.index] if pick.element == "Edge" else []
    for _ in range(2):
        if round_ones := [face for face in faces if body.surfaces[face].form == Form.CYLINDER]:
            return pick.part.surface(max(round_ones, key=lambda face: body.surfaces[face].radius))
        faces = sorted({other for face in faces for edge in body.face_edges[face] for other in body.edge_faces[edge]})
    raise PickError(tr("a power screw is picked by its thread, or by the cylinder that stands for it"))


def measure_screw(model: Model, picks: Sequence[Pick]) -> ScrewSite:
    cylinders = [(pick.part, _cylinder_under(pick)) for pick in picks]
    screw, picked = next(((part, cylinder) for part, cylinder in cylinders if not cylinder.hollow), (None, None))
    if screw is None or picked is None:
        raise PickError(tr("this is a bore: pick the thread of the screw"))
    axis = _Axis(picked)
    if not all(axis.holds(cylinder) for _, cylinder in cylinders):
        raise PickError(tr("the picks are not on one screw and its nut"))
    radii = axis.faces(screw, hollow=False)
    helices = _helices(axis.outlines(screw, range(len(screw.body.surfaces))))
    crest = max((radius for radius, _, _ in helices), default=picked.radius)
    root = min((radius for radius, _, _ in helices), default=crest)
    threaded = [face for face, radius in radii.items() if abs(radius - crest) < _SAME]
    crests = [line for radius, _, line in helices if radius > crest - _SAME]
    heights = np.concatenate(crests)[:, 2] if crests else np.array(axis.span(screw, threaded))
    low, high = float(heights.min()), float(heights.max())
    if not _goes_round(crests or axis.outlines(screw, threaded)):  # such as the rounded corner of a tube
        raise PickError(tr("a power screw is picked by its thread, or by the cylinder that stands for it"))
    leads = [lead for radius, lead, _ in helices if radius > crest - _SAME]
    pitch, starts = _pitch(crests, leads[0]) if crests else (None, None)
    nut, seat = _nut(model, screw, axis, crest, (low, high), {part for part, _ in cylinders})
    whole = axis.span(screw, range(len(screw.body.surfaces)))
    return ScrewSite(
        sides=((screw.name,), (nut.name,) if nut else ()),
        position=axis.at(sum(seat) / 2),
        axis=point(axis.direction),
        diameter=round(2 * crest, 2),
        ends=(axis.at(low), axis.at(high)),
        length=whole[1] - whole[0],
        nut_height=seat[1] - seat[0] if nut else None,
        pitch=pitch,
        starts=starts,
        core_diameter=round(2 * root, 2) if root < crest - _SAME else None,
        bore=_bore(screw, axis, (low, high)),
    )


def _goes_round(lines: Sequence[Array]) -> bool:
    """A keyway or a flat may interrupt it."""
    angles = np.sort(np.concatenate([np.arctan2(line[:, 1], line[:, 0]) for line in lines]))
    return bool(np.diff(angles, append=angles[0] + 2 * np.pi).max() < 0.75 * np.pi)


def _bore(screw: Part, axis: _Axis, thread: tuple[float, float]) -> float:
    """The widest under the thread. A centre hole, no deeper than a few of its diameters, is in the idle end."""
    radii = [0.0]
    for face, radius in axis.faces(screw, hollow=True).items():
        low, high = axis.span(screw, [face])
        if min(high, thread[1]) - max(low, thread[0]) > min(6 * radius, (thread[1] - thread[0]) / 4):
            radii.append(radius)
    return round(2 * max(radii), 2)


def _helices(lines: Sequence[Array]) -> list[tuple[float, float, Array]]:
    """The radius, the lead and the points of each edge that winds about the axis; the longest first."""
    found = []
    for line in lines:
        radii, turns = np.hypot(line[:, 0], line[:, 1]), np.unwrap(np.arctan2(line[:, 1], line[:, 0])) / (2 * np.pi)
        if len(line) < 4 or np.ptp(radii) > _SAME or np.ptp(turns) < 0.1 or np.ptp(line[:, 2]) < _SAME:
            continue
        lead, start = np.polyfit(turns, line[:, 2], 1)
        if np.abs(start + lead * turns - line[:, 2]).max() < _SAME:
            found.append((float(np.ptp(turns)), (float(radii.mean()), float(lead), line)))
    return [helix for _, helix in sorted(found, key=lambda item: -item[0])]


def _pitch(crests: Sequence[Array], lead: float) -> tuple[float | None, int | None]:
    """Each start has two edges at its crest, and so two phases within one lead."""
    phases = np.sort([(line[0, 2] / lead - np.arctan2(line[0, 1], line[0, 0]) / (2 * np.pi)) % 1 for line in crests])
    count = int((np.diff(phases, append=phases[0] + 1) * abs(lead) > 2 * _SAME).sum())
    if count < 2 or count % 2:
        return None, None
    return round(abs(lead) / (count // 2), 2), count // 2


def _nut(
    model: Model, screw: Part, axis: _Axis, crest: float, thread: tuple[float, float], picked: set[Part]
) -> tuple[Part | None, tuple[float, float]]:
    """The picked part, else the shortest, whose bore meets the thread; and the stretch over which it does."""
    found = []
    for part in model.near([axis.at(height) for height in thread], crest):
        bores = [face for face, radius in axis.faces(part, hollow=True).items() if 0.6 * crest < radius < crest + 1.05]
        if part is not screw and bores:
            low, high = axis.span(part, bores)
            low, high = max(low, thread[0]), min(high, thread[1])
            if high - low > _SAME:
                found.append((part not in picked, high - low, part, (low, high)))
    return min(found, key=lambda item: item[:2])[2:] if found else (None, thread)
