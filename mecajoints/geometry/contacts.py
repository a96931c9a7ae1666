"""Measuring where one part rests on another."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints.checks.contacts import Hold
from mecajoints.errors import PickError
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.site import Site
from mecajoints.geometry.touching import TOUCHING, Touch, nearest_of, touches
from mecajoints.geometry.up import WIDEST_GAP
from mecajoints.language import Text, tr
from mecajoints.vectors import Array, point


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
    faces = {part: frozenset(face for pick in picks if pick.part is part for face in _faces(pick)) for part in parts}
    if len(parts) == 2:
        resting, seat = sorted(parts, key=lambda part: (len(faces[part]), round(part.body.volume, 3), part.id))
        rivals = {resting: [t for t in touches(resting, seat) if t.faces[0] & faces[resting] or t.faces[1] & faces[seat]]}
    else:
        seat = parts[0]
        near = (part for part in model.near(seat.box, WIDEST_GAP) if part.name != seat.name)
        rivals = {part: [touch for touch in touches(part, seat) if touch.faces[1] & faces[seat]] for part in near}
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


def _faces(pick: Pick) -> list[int]:
    return [pick.index] if pick.element == "Face" else pick.part.body.edge_faces[pick.index]


def _rank(found: list[Touch]) -> tuple[bool, float]:
    return min(touch.gap for touch in found) > TOUCHING, -round(sum(touch.area for touch in found), 3)


def picks_for(resting: Part, seat: Part, found: list[Touch]) -> tuple[Pick, ...]:
    """The faces that give these places again: all of the seat's, and one of the part that rests on it."""
    own = min(max(found, key=lambda touch: round(touch.area, 3)).faces[0])
    seats = sorted({min(touch.faces[1]) for touch in found})
    return *(Pick(seat, "Face", face) for face in seats), Pick(resting, "Face", own)
