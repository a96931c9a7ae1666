"""Measuring where one part rests on another."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints.checks.contacts import Hold
from mecajoints.checks.seating import FIRM, Seating, Seats, rigid_mover, settle
from mecajoints.errors import PickError
from mecajoints.geometry import polygons
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.site import Site
from mecajoints.geometry.surfaces import Form, Surface
from mecajoints.geometry.touching import TOUCHING, Touch, nearest_of, touches
from mecajoints.geometry.up import WIDEST_GAP
from mecajoints.language import Text, tr
from mecajoints.vectors import Array, across, cross, point


@dataclass(frozen=True, kw_only=True, eq=False)
class ContactSite(Site):
    """The first side rests on the second, which a floor leaves empty."""

    points: Array  # (n, 3)
    normals: Array  # (n, 3): the way in which the second side pushes the first
    weights: Array  # (n,)
    gap: float = 0.0
    area: float | None = None  # where flat faces alone bear
    strength: float | None = None  # the lesser yield strength, where both parts have one
    carried: Hold | None = None  # how it holds under the load path's cases

    def json(self) -> dict[str, object]:
        return {"points": np.round(self.points, 3).tolist()}


def site_of(resting: Part, seat: Part, found: list[Touch], warnings: Sequence[Text] = ()) -> ContactSite:
    found = nearest_of(found)
    points, normals, weights = (
        np.concatenate([getattr(touch, name) for touch in found]) for name in ("points", "normals", "weights")
    )
    gap = max(0.0, min(touch.gap for touch in found))
    apart = tr("{parts} are drawn {gap} mm apart", parts=[resting.name, seat.name], gap=round(gap, 2))
    return ContactSite(
        sides=((resting.name,), (seat.name,)),
        position=point(weights @ points / weights.sum()),
        warnings=(*warnings, *([apart] if gap > TOUCHING else [])),
        points=points,
        normals=normals,
        weights=weights,
        gap=gap,
        area=sum(touch.area for touch in found if touch.flat) or None,
    )


def measure_contact(model: Model, picks: Sequence[Pick]) -> ContactSite:
    """Faces of one part are the seat of whatever lies most on them. Faces of two parts say which two are meant."""
    parts = list(dict.fromkeys(pick.part for pick in picks))
    if not 1 <= len(parts) <= 2 or any(pick.element == "Vertex" for pick in picks):
        raise PickError(tr("pick the face on which another part rests; a contact lies between two parts"))
    if len(parts) == 2:
        return between(picks)
    seat, faces = parts[0], frozenset(face for pick in picks for face in _faces(pick))
    near = (part for part in model.near(seat.box, WIDEST_GAP) if part.name != seat.name)
    rivals = {part: [touch for touch in touches(part, seat) if touch.faces[1] & faces] for part in near}
    ranked = sorted((part for part in rivals if rivals[part]), key=lambda part: (_rank(rivals[part]), part.id))
    if not ranked:
        raise PickError(tr("no part rests on this face of {part}, within {gap} mm", part=seat.name, gap=WIDEST_GAP))
    others = [part.name for part in ranked[1:4]]
    crowded = tr(
        "this face also touches {others}: the contact is with {part}; pick a face of each part to choose",
        others=others,
        part=ranked[0].name,
    )
    return site_of(ranked[0], seat, rivals[ranked[0]], [crowded] if others else [])


def between(picks: Sequence[Pick]) -> ContactSite:
    """Wherever two parts touch on a picked face of either. The lesser part is said to rest on the greater."""
    resting, seat = sorted({pick.part for pick in picks}, key=lambda part: (round(part.body.volume, 3), part.id))
    own, its = (frozenset(f for pick in picks if pick.part is part for f in _faces(pick)) for part in (resting, seat))
    found = [touch for touch in touches(resting, seat) if touch.faces[0] & own or touch.faces[1] & its]
    if not found:
        raise PickError(
            tr("{parts} do not touch on these faces, within {gap} mm", parts=[resting.name, seat.name], gap=WIDEST_GAP)
        )
    return site_of(resting, seat, found)


def _faces(pick: Pick) -> list[int]:
    """A file may store a bore in two halves, and one of them stands for both."""
    body = pick.part.body
    faces = [pick.index] if pick.element == "Face" else body.edge_faces[pick.index]
    rounds = [face for face in faces if body.surfaces[face].form is Form.CYLINDER]
    beside = {(face, other) for face in rounds for edge in body.face_edges[face] for other in body.edge_faces[edge]}
    return [*faces, *(other for face, other in beside if _is_same_round(body.surfaces[face], body.surfaces[other]))]


def _is_same_round(one: Surface, other: Surface) -> bool:
    aside = np.linalg.norm(cross(other.origin - one.origin, one.axis))
    return bool(
        other.form is one.form and abs(one.axis @ other.axis) > 0.9999 and aside + abs(one.radius - other.radius) < 0.02
    )


def _rank(found: list[Touch]) -> tuple[bool, float]:
    return min(touch.gap for touch in found) > TOUCHING, -round(sum(touch.area for touch in found), 3)


def picks_for(resting: Part, seat: Part, found: list[Touch]) -> tuple[Pick, ...]:
    """The faces that give these places again: all of the seat's, and one of the part that rests on it."""
    own = min(max(found, key=lambda touch: round(touch.area, 3)).faces[0])
    seats = sorted({min(touch.faces[1]) for touch in found})
    return *(Pick(seat, "Face", face) for face in seats), Pick(resting, "Face", own)


def rigid_hold(points: Array, normals: Array, weights: Array, wrenches: Array, about: Array) -> Hold:
    """How a rigid body holds on these points alone, under (cases, 6) wrenches about a point."""
    seats = Seats(points, normals, FIRM * weights / weights.sum(), np.zeros(len(points), dtype=int))
    rows = []
    for wrench in wrenches:
        size = float(np.linalg.norm(wrench[:3]) + np.linalg.norm(wrench[3:]) / 100)
        seating = settle(seats, rigid_mover(points, wrench, about), size)
        row = hold_of(seats, seating, np.arange(len(points)), [0])
        rows.append(row if seating.settled else (*row[:2], size, *row[3:]))
    return Hold.of_rows(rows)


def hold_of(seats: Seats, seating: Seating, own: Array, standing: Collection[int]) -> tuple[float, ...]:
    """One row of a `Hold`, for the points `own`. `standing` are the groups that contacts alone keep upright."""
    pulls, worst = seating.pulls.copy(), (0.0, 1.0)
    for group in (seats.groups == number for number in standing):
        offset, reach = _tipping(seats, seating, group)
        worst = max(worst, (offset, reach), key=lambda tip: tip[0] / tip[1])
        # On a level base statics is exact, while the solver's weak springs still pull a little near the edge.
        if offset > 0.9 * reach and pulls[group].max() < 0.02 * seating.pushes[group].sum():
            pulls[group] = 0
    return seating.pushes[own].sum(), seating.sliding[own].max(), pulls[own].max(), *worst


def _tipping(seats: Seats, seating: Seating, group: Array) -> tuple[float, float]:
    """How far from the middle of its base a body bears, and how far the edge is that way; (0, 1) off a level base."""
    normals, pushes, wrenches = seats.normals[group], seating.pushes[group], seating.wrenches[group]
    normal = normals[pushes.argmax()]
    level, plane = normals @ normal > 0.999, np.array(across(normal))
    across_it = wrenches[:, :3] @ normal
    base = polygons.hull(seats.points[group][level] @ plane.T)
    if across_it.sum() <= 1e-3 * np.abs(across_it).sum() + 1e-9 or pushes[~level].sum() > 1e-3 * pushes.sum():
        return 0.0, 1.0
    if len(base) < 3 or polygons.area(base) < np.ptp(base, axis=0).max() or (normals @ normal < -0.5).any():
        return 0.0, 1.0
    bearing = (across_it @ seats.points[group] + cross(normal, wrenches[:, 3:].sum(0))) @ plane.T / across_it.sum()
    middle, (outwards, offsets) = polygons.centroid(base), polygons.edges(base)
    beyond, room = outwards @ (bearing - middle), offsets - outwards @ middle
    nearest = int(np.argmax(beyond / room))
    return max(0.0, float(beyond[nearest])), float(room[nearest])
