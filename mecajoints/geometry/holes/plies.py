"""Which walls of a stack pull against which, and so how many planes shear the fastener.

A shear plane is only counted where the shapes leave no other reading.
"""

import itertools
from dataclasses import dataclass

import numpy as np

from mecajoints.geometry.body import Body
from mecajoints.geometry.holes.hardware import corners_of
from mecajoints.geometry.holes.runs import Run
from mecajoints.geometry.parts.part import Part
from mecajoints.vectors import Array

_ROUND = np.radians(np.arange(0, 360, 15))
_FLUSH = 2.0  # mm by which a part may stand proud of another and still end with it
_SHIM = 0.4  # of its thinner neighbour: a wall thinner than that is never taken for a tie


@dataclass(frozen=True)
class Sharing:
    """For each wall of a run."""

    sides: tuple[int, ...]
    shares: tuple[float, ...]
    planes: int
    doubtful: bool = False  # three parts or more, and no telling which pulls against which


def sharing_of(run: Run) -> Sharing:
    parts = [wall.part for wall in run.walls]
    plies = [list(group) for _, group in itertools.groupby(range(len(parts)), parts.__getitem__)]
    if len(plies) <= 2:
        return _shared(run, plies, alternate=False)
    shapes = _Shapes(run)
    for ply in [ply for ply in plies if shapes.is_spacer(ply)] + [ply for ply in plies[1:-1] if shapes.is_packing(ply)]:
        rest = [other for other in plies if other is not ply]
        if len({parts[other[0]] for other in rest}) >= 2:
            plies = rest
    bearing = [wall for ply in plies for wall in ply]
    plies = [list(group) for _, group in itertools.groupby(bearing, parts.__getitem__)]
    return _shared(run, plies, alternate=len(plies) > 2 and shapes.interleave(plies[::2], plies[1::2]))


def _shared(run: Run, plies: list[list[int]], alternate: bool) -> Sharing:
    count = len(run.walls)
    planes = len(plies) - 1 if alternate else 1
    sides, shares = [0] * count, [0.0] * count
    first = run.walls[plies[0][0]].part
    for number, ply in enumerate(plies):
        side = number % 2 if alternate else int(run.walls[ply[0]].part is not first)
        sides[ply[0] :] = [side] * (count - ply[0])  # a packing goes with the ply above it
        for wall in ply:
            between_two = alternate and len(ply) == 1 and 0 < number < len(plies) - 1
            shares[wall] = (2 if between_two else 1) / planes
    return Sharing(tuple(sides), tuple(shares), planes, doubtful=len(plies) > 2 and not alternate)


def cloud_of(body: Body) -> Array:
    """Points that span the body."""
    if len(body.edges) > 200:
        return body.study(corners_of)
    return np.concatenate([body.polyline(edge) for edge in range(len(body.edges))])


class _Shapes:
    """How far each part of a run reaches from the fastener, all round it."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._diameter = 2 * min(wall.radius for wall in run.walls)
        top = run.walls[0]
        self._directions = np.c_[np.cos(_ROUND), np.sin(_ROUND)] @ top.part.turned(top.bore.frame)
        self._reach: dict[Part, Array] = {}
        self._depth: dict[Part, float] = {}
        for part in dict.fromkeys(wall.part for wall in run.walls):
            points = part.placed(part.body.study(cloud_of)) - run.origin
            self._reach[part] = (points @ self._directions.T).max(0)
            self._depth[part] = float(np.ptp(points @ run.axis))

    def _part(self, ply: list[int]) -> Part:
        return self._run.walls[ply[0]].part

    def _thickness(self, ply: list[int]) -> float:
        return sum(self._run.walls[wall].bore.thickness for wall in ply)

    def is_spacer(self, ply: list[int]) -> bool:
        tapped = self._run.tapped and ply[-1] == len(self._run.walls) - 1
        return self._run.walls[ply[0]].feature.role == "sleeve" and not tapped

    def is_packing(self, ply: list[int]) -> bool:
        """A flat piece that is hidden between the parts on either side, so that nothing else can load it."""
        walls, part = self._run.walls, self._part(ply)
        if self._depth[part] > walls[ply[0]].high - walls[ply[-1]].low + _FLUSH:
            return False
        for beside in (walls[: ply[0]][::-1], walls[ply[-1] + 1 :]):
            # A smaller shim may lie between it and the part that hides it.
            larger = [wall.part for wall in beside if not self._hides(part, wall.part) or self._hides(wall.part, part)]
            if not larger or not self._hides(larger[0], part):
                return False
        return True

    def _hides(self, part: Part, other: Part) -> bool:
        return bool((self._reach[other] <= self._reach[part] + _FLUSH).all())

    def interleave(self, covers: list[list[int]], ties: list[list[int]]) -> bool:
        """Whether every second ply belongs to one member, and the plies between them to another."""
        if min(map(self._thickness, ties)) < _SHIM * min(map(self._thickness, covers)):
            return False
        members = [list(dict.fromkeys(map(self._part, plies))) for plies in (covers, ties)]
        if set(members[0]) & set(members[1]):
            return False
        if len(members[0]) == len(members[1]) == 1:  # a fork, or a tube in a tube
            return True
        outer, inner = (np.array([self._reach[part] for part in member]) for member in members)
        if max(np.ptp(outer, axis=0).max(), np.ptp(inner, axis=0).max()) > 3 * self._diameter:
            return False
        # The covers must lead away to something. Two end plates on either side of a web are two joints.
        covers_lead = (outer.min(0) - inner.max(0)).max() > _FLUSH
        return bool(covers_lead and (inner.min(0) - outer.max(0)).max() > 2 * self._diameter)
