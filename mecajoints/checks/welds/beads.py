"""Runs of weld, and the strips of area that stand for them in a group."""

import math
from dataclasses import dataclass
from enum import Enum

import numpy as np

from mecajoints.checks.welds.path import Path, square_to
from mecajoints.vectors import Array, cross

_GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))


class WeldType(str, Enum):
    FILLET = "fillet"
    BUTT = "butt"
    PARTIAL_BUTT = "partial-butt"
    FLARE = "flare"
    PLUG = "plug"  # or slot
    SPOT = "spot"
    SEAM = "seam"

    @property
    def has_root(self) -> bool:
        """Whether it is checked on its throat, as a fillet is."""
        return self in (WeldType.FILLET, WeldType.PARTIAL_BUTT, WeldType.FLARE)

    @property
    def is_patch(self) -> bool:
        """Whether it is an area of the faces in contact. Its path is then the outline of that area."""
        return self in (WeldType.PLUG, WeldType.SPOT, WeldType.SEAM)


@dataclass(frozen=True, eq=False)
class Bead:
    """One run of weld as it carries load: craters and root gap are already taken off."""

    path: Path
    type: WeldType
    throat: float  # the depth of a butt; the diameter or width of a patch
    seam: int = 0  # which of the joint's seams it lies on
    closed: bool = False
    corners: tuple[bool, bool] = (False, False)  # whether another seam takes over at the start, and at the end
    inset: float = 0.0  # of a butt's face below the path, where the wall was typed thinner than it is modelled


@dataclass(frozen=True, eq=False)
class Strip:
    """A bead's area as weighted segments, and the lines along which its stress is read."""

    starts: Array
    ends: Array
    areas: Array
    lines: tuple[Array, ...]  # each (n, 3)
    axes: Array  # (n, 3, 3): normal to the section, across the weld within the section, along the weld
    width: float


def strip_of(bead: Bead) -> Strip:
    if bead.type.is_patch:
        return _patch(bead)
    if bead.type in (WeldType.BUTT, WeldType.PARTIAL_BUTT):
        return through_wall(bead)
    path = bead.path
    axes = np.stack([square_to(path.first_leg, path.outward), path.outward, path.tangents], axis=1)
    areas = bead.throat * np.diff(path.distances)
    return Strip(path.points[:-1], path.points[1:], areas, (path.points,), axes, bead.throat)


def through_wall(bead: Bead, layers: int = 0) -> Strip:
    """The section of the first part's wall under a bead, down to the depth of its throat.

    Two lines at the Gauss depths have the section's exact second moments, and the stress is read at both faces.
    With `layers`, the wall is so many evenly stressed sheets instead: two give a plate its plastic modulus, t²/4.
    """
    path, depth = bead.path, min(bead.throat, _deepest(bead))
    starts, ends, areas, lines = [], [], [], []
    middles = [(layer + 0.5) / layers for layer in range(layers)]
    for share in middles or _GAUSS:
        below = bead.inset + share * depth
        # At a corner the two walls share the metal along a mitre.
        layer = path.between(share * depth * bead.corners[0], path.length - share * depth * bead.corners[1])
        points = layer.points - below * layer.off_first
        starts.append(points[:-1])
        ends.append(points[1:])
        areas.append(depth / (layers or 2) * np.maximum((np.diff(points, axis=0) * layer.tangents[1:]).sum(1), 0))
    for share in middles or (0.0, 1.0):
        lines.append(path.points - (bead.inset + share * depth) * path.off_first)
    axes = np.stack([path.first_leg, path.off_first, path.tangents], axis=1)
    return Strip(np.concatenate(starts), np.concatenate(ends), np.concatenate(areas), tuple(lines), axes, depth)


def _deepest(bead: Bead) -> float:
    """Round a solid bar, the welds from all sides meet in the middle."""
    path = bead.path
    if bead.closed:
        reach = ((path.points - _middle(path)) * path.off_first).sum(1)
        # Round a hole in a plate, the wall runs along the ring's axis, and no depth brings it nearer the middle.
        return float(reach.min()) if reach.min() > 0.01 else math.inf
    return path.length / sum(bead.corners) if any(bead.corners) else math.inf


def _middle(path: Path) -> Array:
    return np.average((path.points[1:] + path.points[:-1]) / 2, axis=0, weights=np.diff(path.distances))


def _patch(bead: Bead) -> Strip:
    """A triangle from the middle has the second moments of its far side brought in to 1/√2 of the distance."""
    path = bead.path
    middle = _middle(path)
    spokes = path.points - middle
    fan = cross(spokes[:-1], spokes[1:]) / 2
    normal = fan.sum(0) / np.linalg.norm(fan.sum(0))
    drawn_in = middle + spokes / math.sqrt(2)
    axes = np.stack([np.broadcast_to(normal, spokes.shape), cross(path.tangents, normal), path.tangents], axis=1)
    return Strip(drawn_in[:-1], drawn_in[1:], fan @ normal, (path.points,), axes, bead.throat)
