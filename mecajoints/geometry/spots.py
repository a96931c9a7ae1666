"""A pick as a job file writes it: a point and, where several edges or faces lie there, which of them is meant."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints import host
from mecajoints.errors import PickError, located, unknown
from mecajoints.geometry.holes.bores import bore_by_face
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.nearest import distance_to, pick_at
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.patches import patch_of
from mecajoints.geometry.places import SEATED, in_place_of, near, reached, touches
from mecajoints.geometry.surfaces import Form
from mecajoints.geometry.up import WIDEST_GAP
from mecajoints.language import Text, tr
from mecajoints.vectors import Point, distance_to_segments, point

_ELEMENT = re.compile(r"(Edge|Face)([1-9][0-9]{0,8})")
_STILL_THERE = 1.0  # mm between a point and the element that it picks, as when it was rounded
_AS_NEAR = 2.0  # times as far as the nearest part, within which another may be the one that was meant


@dataclass(frozen=True)
class Spot:
    at: Point
    part: str = ""
    element: str = ""  # of that part, such as Edge12


def pick_of(model: Model, spot: Spot) -> Pick:
    if not spot.part:
        return pick_at(model, spot.at)
    named = _named(model, spot.part)
    if not named:
        raise unknown(tr("part"), spot.part, [part.name for part in model.parts])
    part = named[0] if len(named) == 1 else min(named, key=lambda part: round(_gap(part.shape, spot.at)))
    if part.is_ignored:
        raise PickError(tr("{part} is ignored: give it another role, or pick elsewhere", part=part.name))
    with located(part.name):
        if not spot.element:
            return pick_at(model, spot.at, part)
        name = _ELEMENT.fullmatch(spot.element)
        if not name or int(name[2]) > part.shape.countElement(name[1]):
            raise PickError(tr("it has no edge or face named {element}", element=spot.element[:40]))
        pick = Pick(part, "Edge" if name[1] == "Edge" else "Face", int(name[2]) - 1)
        # A changed model numbers its elements anew: the point shows whether this is still the one.
        if _gap(pick.shape, spot.at) > _STILL_THERE:
            raise PickError(tr("{element} does not pass through ({point})", element=spot.element, point=spot.at))
        return pick


def _named(model: Model, name: str) -> list[Part]:
    """The part that has this name, then the one that had it in release 0.1.0."""
    return [part for part in model.all_parts if part.name == name] + [
        part for part in model.all_parts if (part.source.former_label or part.source.label) == name != part.name
    ]


def _gap(shape: host.Shape, at: Point) -> float:
    return math.dist(_nearest_point(shape, at), at)


def _nearest_point(shape: host.Shape, at: Point) -> Point:
    return point(shape.distToShape(host.Part.Vertex(host.App.Vector(*at)))[1][0][0])


def with_picked(model: Model, spots: Sequence[Spot]) -> list[str]:
    """The ids of the hidden parts that these picks bring back: those that they lie on, and what joins those."""
    out = [part for part in model.all_parts if part.is_ignored and part.told.role is None]
    picked: list[Part] = []
    for spot in spots if out else ():
        if spot.part:
            picked += [part for part in _named(model, spot.part)[:1] if part in out]
        elif not any(_lies_on(part, spot.at) for part in model.near(spot.at, _STILL_THERE)):
            picked += [part for part in out if _lies_on(part, spot.at)][:1]
    if not picked:
        return []
    picked = list(dict.fromkeys(picked))
    counted = [*model.parts, *picked]
    free = [part for part in out if part not in picked and not in_place_of(part, near(part, counted, 0))]
    return [part.id for part in (*picked, *reached(picked, free, lambda one, other: touches(one, other, SEATED)))]


def _lies_on(part: Part, at: Point) -> bool:
    inside_box = ((part.box[0] - _STILL_THERE <= at) & (at <= part.box[1] + _STILL_THERE)).all()
    return bool(inside_box and distance_to(part, np.array([at]))[0] <= _STILL_THERE)


def adrift(model: Model, spot: Spot, pick: Pick, strict: bool) -> Text | None:
    """A word on a point that is not on what it picks. If `strict`, one that might as well mean another is refused."""
    taken = _nearest_point(pick.shape, spot.at)
    gap = math.dist(taken, spot.at)
    if gap <= _STILL_THERE or _is_in_hole(pick, spot.at):
        return None
    at, part, gap = spot.at, pick.part.name, round(gap, 1)
    if strict and not spot.part and gap > WIDEST_GAP:
        for other in model.near(at, _AS_NEAR * gap):
            # Where two parts meet, the edge between them is as near to both.
            there = _nearest_point(other.shape, at)
            rival = math.dist(there, at)
            if other is not pick.part and rival < _AS_NEAR * gap and math.dist(there, taken) > _STILL_THERE:
                raise PickError(
                    tr(
                        "the pick ({point}) lies on nothing: it is {gap} mm from {part} and {rival} mm from {other}. "
                        "If the model has changed, pick again",
                        point=at,
                        gap=gap,
                        part=part,
                        rival=round(rival, 1),
                        other=other.name,
                    )
                )
    element = tr("an edge") if pick.element == "Edge" else tr("a face")
    return tr(
        "The pick ({point}) is {gap} mm from {element} of {part}, and was taken for it. "
        "If the model has changed, pick again.",
        point=at,
        gap=gap,
        element=element,
        part=part,
    )


def _is_in_hole(pick: Pick, at: Point) -> bool:
    """A hole, a slot or a tube's end is fairly picked by its middle, and a shaft by a point on its axis."""
    part, target = pick.part, np.array(at)
    faces = part.body.edge_faces[pick.index] if pick.element == "Edge" else [pick.index]
    by_face, inside = part.body.study(bore_by_face), part.local(target)
    for bore in (by_face[face] for face in faces if face in by_face):
        height = float((inside - bore.origin) @ bore.axis)
        aside = inside - bore.origin - height * bore.axis
        low, high = sorted(mouth.height for mouth in bore.mouths)
        on_axis = distance_to_segments(aside, -bore.half_slot, bore.half_slot) <= _STILL_THERE
        if on_axis and low - _STILL_THERE <= height <= high + _STILL_THERE:
            return True
    nearest = np.array(_nearest_point(pick.shape, at))
    return any(
        np.linalg.norm(np.cross(target - surface.origin, surface.axis)) <= _STILL_THERE
        and abs((nearest - target) @ surface.axis) <= _STILL_THERE
        for surface in map(part.surface, faces)
        if surface.form in (Form.CYLINDER, Form.CONE)
    )


def spot_of(model: Model, pick: Pick) -> Spot:
    """The plainest that gives this pick again, in hundredths of a millimetre."""
    shape = pick.shape
    if pick.element == "Edge":
        start, end = shape.ParameterRange
        tries = [point(shape.valueAt(start + share * (end - start))) for share in (0.5, 0.27, 0.73, 0.09, 0.91)]
    elif not (tries := _over_free_form(pick)):
        patch = patch_of(pick)
        spread = patch.points[np.argsort(-patch.weights, kind="stable")][:: max(1, len(patch.points) // 12)]
        tries = [point(p) for p in spread]
    tries = [point(np.round(xyz, 2) + 0.0) for xyz in tries]
    for spot in (Spot(xyz, part) for part in ("", pick.part.name) for xyz in tries):
        if pick_of(model, spot) == pick:
            return spot
    on_it = _nearest_point(shape, tries[0])
    return Spot(point(np.round(on_it, 2) + 0.0), pick.part.name, f"{pick.element}{pick.index + 1}")


def _over_free_form(pick: Pick) -> list[Point]:
    """A few points of a coil or a thread, which the kernel takes seconds to mesh."""
    if pick.element != "Face" or pick.part.body.surfaces[pick.index].form is not Form.OTHER:
        return []
    face, shares = pick.shape, (0.47, 0.23, 0.71)
    u0, u1, v0, v1 = face.ParameterRange
    grid = [(u0 + s * (u1 - u0), v0 + t * (v1 - v0)) for s in shares for t in shares]
    return [point(face.valueAt(*uv)) for uv in grid if face.isPartOfDomain(*uv)]
