"""Which edges and faces to pick for a found group, so that measuring gives that group and no other."""

import numpy as np

from mecajoints.geometry.model import Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.seams.describe import Bead
from mecajoints.geometry.seams.junction import Junction
from mecajoints.geometry.seams.pieces import NEAR
from mecajoints.geometry.seams.skin import Skin
from mecajoints.vectors import Array, distance_to_segments

_COINCIDENT = 0.1  # mm within which a point could pick either of two edges
_TRIES = 4


def picks_for(found: Junction, beads: list[Bead], neighbours: list[Part]) -> list[Pick]:
    """One pick for each chain. `neighbours` are the third parts next to either of the two.

    Where a pick may also lie on one of those, picks on both parts say which two are meant.
    """
    boxes = np.array([part.box for part in neighbours]).reshape(-1, 2, 3)
    picks, shared = [], False
    for chain in dict.fromkeys(bead.chain for bead in beads):
        chained = [bead for bead in beads if bead.chain == chain]
        for pick, twinned in _edges(found, chained)[:_TRIES]:
            line = pick.part.polyline(pick.index)
            near = ((boxes[:, 0] <= line.max(0) + NEAR) & (boxes[:, 1] >= line.min(0) - NEAR)).all(1).nonzero()[0]
            rivals = [neighbours[n] for n in near]
            if twinned and neighbours:
                rivals += [part for part in found.parts if part is not pick.part]
            if not _coincides(line, rivals):
                shared |= bool(len(near))
                break
        else:
            pick = _faces(found, chained)[0]
            shared |= bool(neighbours)
        picks.append(pick)
    if shared and len({pick.part for pick in picks}) == 1:
        picks += [pick for pick in _faces(found, beads) if pick.part is not picks[0].part][:1]
    return list(dict.fromkeys(picks))


def _edges(found: Junction, beads: list[Bead]) -> list[tuple[Pick, bool]]:
    """The clearest first, each with whether the other part has an edge along it."""
    ranked = []
    for bead in beads:
        twinned = len({side for side, _ in bead.edges}) > 1 and found.parts[0] is not found.parts[1]
        for side, edge in bead.edges:
            if edge >= 0:
                ranked.append((twinned, side, -round(float(found.parts[side].body.study(Skin).lengths[edge]), 2), edge))
    return [(Pick(found.parts[side], "Edge", edge), twinned) for twinned, side, _, edge in sorted(ranked)]


def _faces(found: Junction, beads: list[Bead]) -> list[Pick]:
    """First those whose outline the beads are on."""
    ranked = []
    for bead in beads:
        owners = {side for side, edge in bead.edges if edge >= 0}
        length = round(bead.seam.length, 2) if bead.seam else 0
        ranked += [(False, side, -length, -1 - edge) for side, edge in bead.edges if edge < 0 and not owners]
        ranked += [(side not in owners and bool(bead.edges), side, -length, face) for side, face in bead.sides]
    return [Pick(found.parts[side], "Face", face) for _, side, _, face in sorted(ranked)]


def _coincides(line: Array, parts: list[Part]) -> bool:
    middle = line[(len(line) - 1) // 2 : len(line) // 2 + 1].mean(0)
    for part in parts:
        if (part.box[0] <= middle).all() and (middle <= part.box[1]).all():
            segments = part.body.study(Skin).segments
            if distance_to_segments(part.local(middle), segments[:, 0], segments[:, 1]).min(initial=1) < _COINCIDENT:
                return True
    return False
