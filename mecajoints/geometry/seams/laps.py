"""The patch over which two flat parts lie on each other."""

import numpy as np

from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.seams.pieces import WIDEST_GAP
from mecajoints.geometry.seams.rims import Placed
from mecajoints.geometry.seams.rows import dot, unit
from mecajoints.geometry.seams.seam import Arrangement, Overlap, Seam, SeamForm
from mecajoints.vectors import Array, cross

_LIFT = 0.05  # mm inside the upper part


def overlap_of(seams: list[Seam], first: Part, second: Part) -> Overlap | None:
    """Found from the longest lap seam, by going in under the upper part for as long as both parts go on."""
    laps = [
        seam for seam in seams if seam.arrangement is Arrangement.LAP and seam.form in (SeamForm.FILLET, SeamForm.BUTT)
    ]
    if not laps or first is second:
        return None
    seam = max(laps, key=lambda lap: (lap.form is SeamForm.FILLET, round(lap.length, 3)))
    # The leg that runs up a narrow face is on the part whose edge this is.
    edged = int(seam.leg_room[1] / seam.thicknesses[1] < seam.leg_room[0] / seam.thicknesses[0])
    middle = (len(seam.points) - 1) // 2
    at, back = seam.points[middle : middle + 2].mean(0), -unit(seam.legs[1 - edged][middle : middle + 2].sum(0))
    if seam.form is SeamForm.BUTT:
        edged, back = 0, -unit(seam.outward[middle : middle + 2].sum(0))
    along = unit(seam.points[middle + 1] - seam.points[middle])
    normal = unit(cross(along, back))
    normal = normal * np.sign(normal @ seam.legs[edged][middle]) * (1 - 2 * edged)
    parts = [Placed(part.body, part.rotation, part.translation) for part in (first, second)]

    def spans(centre: Array, direction: Array) -> Array | None:
        """How far both parts' facing flats go on, each way."""
        found = []
        for part, towards in zip(parts, (normal, -normal), strict=True):
            hit = part.cast(centre[None] - (seam.gap + _LIFT) * towards, towards[None], 2 * WIDEST_GAP + 1)
            if dot(hit.normal[0], towards) > -0.999 or not part.skin.flat[hit.face[0]]:
                return None
            on = centre + (hit.distance[0] - seam.gap - _LIFT) * towards
            found.append(
                part.room(
                    hit.face.repeat(2), np.array([on, on]), np.array([direction, -direction]), hit.normal.repeat(2, 0)
                )
            )
        least = np.min(found, axis=0)
        return least if np.isfinite(least).all() else None

    centre, sizes = at + 0.5 * back, []
    for direction in (back, along):
        if (both := spans(centre, direction)) is None:
            return None
        centre = centre + direction * (both[0] - both[1]) / 2
        sizes.append(float(both.sum()))
    return Overlap(
        centre=centre,
        normal=normal,
        along=along,
        length=sizes[1],
        width=sizes[0],
        parts=seam.parts,
        thicknesses=seam.thicknesses,
    )
