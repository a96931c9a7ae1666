"""What only the whole group of chosen seams tells: its two sides, its free ends, and each butt's share of the wall."""

import itertools
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from mecajoints.errors import PickError
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.seams.chains import BRIDGED, JOINED
from mecajoints.geometry.seams.describe import Bead
from mecajoints.geometry.seams.junction import Junction, junction
from mecajoints.geometry.seams.laps import overlap_of
from mecajoints.geometry.seams.rows import close_segments, dot, norm, unit
from mecajoints.geometry.seams.seam import Arrangement, Landing, Seam, SeamForm, WeldSite
from mecajoints.language import Text, tr
from mecajoints.vectors import Array, distance_to_segments, point

Choice: TypeAlias = tuple[Junction, Bead]


def site_of(choices: list[Choice]) -> WeldSite:
    """The seams come in the order of the parts' names and then of their junction, whatever the order of the picks."""
    distinct = {
        (found.parts[0].name, found.parts[1].name, found.beads.index(bead)): (found, bead) for found, bead in choices
    }
    choices = [distinct[key] for key in sorted(distinct)]
    seams = [found.seam(bead) for found, bead in choices]
    first, second = _sides(choices, seams)
    seams = [
        seam if found.parts[0] in first else _turned_about(seam)
        for seam, (found, _) in zip(seams, choices, strict=True)
    ]
    seams = _with_free_ends(_with_depths(seams, choices))
    centres = np.array([_centre(seam) for seam in seams])
    return WeldSite(
        sides=(tuple(part.name for part in first), tuple(part.name for part in second)),
        position=point(np.average(centres, axis=0, weights=[seam.length for seam in seams])),
        warnings=tuple(_warnings(seams, choices, (first, second))),
        seams=tuple(seams),
        overlap=overlap_of(seams, first[0], second[0]) if len(first) == len(second) == 1 else None,
    )


def _centre(seam: Seam) -> Array:
    steps = norm(seam.points[1:] - seam.points[:-1])
    return steps @ (seam.points[1:] + seam.points[:-1]) / (2 * steps.sum())


def _turned_about(seam: Seam) -> Seam:
    return replace(
        seam,
        legs=seam.legs[::-1],
        parts=seam.parts[::-1],
        thicknesses=seam.thicknesses[::-1],
        leg_room=seam.leg_room[::-1],
        tubes=seam.tubes[::-1],
        landing=Landing.HOLLOW_WALL if seam.tubes[0] else Landing.PLAIN,
    )


def _sides(choices: list[Choice], seams: list[Seam]) -> tuple[list[Part], list[Part]]:
    """Every seam of a group must carry load between the same two sides, in parallel with the others."""
    pairs = list(dict.fromkeys(found.parts for found, _ in choices))
    if len(pairs) == 1:
        return [pairs[0][0]], [pairs[0][1]]
    side = {pairs[0][0]: 0, pairs[0][1]: 1}
    for _ in pairs:
        for one, other in pairs:
            if one in side:
                side.setdefault(other, 1 - side[one])
            elif other in side:
                side[one] = 1 - side[other]
    parts = list(dict.fromkeys(part for pair in pairs for part in pair))
    sides = [part for part in parts if side.get(part) == 0], [part for part in parts if side.get(part) == 1]
    if (
        len(side) < len(parts)
        or any(side[one] == side[other] for one, other in pairs)
        or not all(_act_as_one(group, choices, seams) for group in sides)
    ):
        raise PickError(
            tr(
                "these seams join {parts}, which do not make two sides of one joint; make one weld for each two parts",
                parts=[part.name for part in parts],
            )
        )
    return sides


def _act_as_one(parts: list[Part], choices: list[Choice], seams: list[Seam]) -> bool:
    """Parts that touch one another do, and so do parts that lie the same way from the seams, like two lugs on a base.

    Parts on either side of a third, like two flanges on a web, load their seams one after the other.
    """
    if len(parts) == 1:
        return True
    ways = []
    for part in parts:
        # Out of the face that is stood on, and towards this part.
        normals = [
            _standing_on(seam) * seam.length * (1 if found.parts[0] is part else -1)
            for seam, (found, _) in zip(seams, choices, strict=True)
            if part in found.parts
        ]
        ways.append(unit(np.sum(normals, axis=0)))
    joined = {0}
    for _ in parts:
        for i, j in itertools.permutations(range(len(parts)), 2):
            if i in joined and j not in joined and (ways[i] @ ways[j] > 0.7 or junction(parts[i], parts[j]).beads):
                joined.add(j)
    return len(joined) == len(parts)


def _standing_on(seam: Seam) -> Array:
    if seam.form is SeamForm.BUTT:
        return (seam.legs[0] - seam.legs[1]).mean(0) / 2
    return unit(seam.outward - dot(seam.outward, seam.legs[1])[:, None] * seam.legs[1]).mean(0)


def _with_depths(seams: list[Seam], choices: list[Choice]) -> list[Seam]:
    """Butts from opposite sides share the wall, and together they fuse no more than the parts' ends."""
    butts = [n for n, seam in enumerate(seams) if seam.form is SeamForm.BUTT]
    depths = {n: seams[n].depth for n in butts}
    if len(butts) > 1:
        depths = {
            n: min(depths[n], float(deep) / 2)
            for n, deep in zip(butts, _across([seams[n] for n in butts]), strict=True)
        }
    for parts in dict.fromkeys(choices[n][0].parts for n in butts):
        mine = [n for n in butts if choices[n][0].parts == parts]
        feet = {(part, foot): area for n in mine for part, foot, area in choices[n][1].sections}
        section = min(sum(area for (part, _), area in feet.items() if part == side) for side in (0, 1))
        share = min(1, section / sum(depths[n] * seams[n].length for n in mine))
        depths |= {n: depths[n] * share for n in mine}
    return [replace(seam, depth=round(float(depths[n]), 6)) if n in depths else seam for n, seam in enumerate(seams)]


def _across(seams: list[Seam]) -> Array:
    """For each butt, the depth from its face to that of another one right behind it."""
    middles = [(len(seam.points) - 1) // 2 for seam in seams]
    at = np.array([seam.points[n] + seam.points[n + 1] for seam, n in zip(seams, middles, strict=True)]) / 2
    outward = np.array([seam.outward[n] for seam, n in zip(seams, middles, strict=True)])
    depths, found = np.array([seam.depth for seam in seams]), np.full(len(seams), np.inf)
    for number, other in enumerate(seams):
        gaps = distance_to_segments(at[:, None], other.points[:-1], other.points[1:])
        nearest = gaps.argmin(1)
        behind = dot(at - other.points[nearest], outward)
        facing = (dot(other.outward[nearest], outward) < -0.7) & (behind >= 0.5 * gaps.min(1))
        facing[number] = False
        # The root of a prepared groove lies below the wall's face.
        found[facing] = np.minimum(found, np.maximum(behind, np.minimum(depths, other.depth)))[facing]
    return found


def _with_free_ends(seams: list[Seam]) -> list[Seam]:
    """An end is not free where another seam leaves the same point in another direction."""
    tips = np.array([seam.points[[0, -1]] for seam in seams]).reshape(-1, 1, 3).repeat(2, axis=1)
    ways = unit(np.array([seam.points[[1, -2]] for seam in seams]).reshape(-1, 3) - tips[:, 0])
    is_open = np.repeat([not seam.closed for seam in seams], 2)
    i, j = close_segments(tips, tips, JOINED)
    meets = is_open[j] & (norm(tips[i, 0] - tips[j, 0]) < JOINED) & (dot(ways[i], ways[j]) < 0.97)
    meets &= (i // 2 != j // 2) | np.array([len(seam.points) > 8 for seam in seams])[i // 2]
    meets &= (dot(ways[i], ways[j]) > -0.97) | (np.abs(dot(tips[i, 0] - tips[j, 0], ways[i])) < BRIDGED)
    is_open[i[meets]] = False
    return [
        replace(seam, free_ends=(start, end))
        for seam, (start, end) in zip(seams, is_open.reshape(-1, 2).tolist(), strict=True)
    ]


def _warnings(seams: list[Seam], choices: list[Choice], sides: tuple[list[Part], list[Part]]) -> list[Text]:
    warnings = []
    if gap := max(seam.gap for seam in seams):
        warnings.append(tr("the parts stand up to {gap} mm apart at the root", gap=round(gap, 2)))
    if any(not bead.edges for _, bead in choices):
        warnings.append(tr("the parts run into each other in the model; the seam is taken where their faces cross"))
    if any(seam.form is SeamForm.BUTT and seam.arrangement is Arrangement.LAP for seam in seams):
        warnings.append(
            tr("the flush edges of two stacked parts make an edge weld, which does not go through their walls")
        )
    for side in sides:
        if len(side) > 1:
            warnings.append(tr("{parts} are taken to move as one", parts=[part.name for part in side]))
    return warnings
