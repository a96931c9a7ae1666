"""The plates that a group passes through, and their distances and sections in the direction of a force."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from mecajoints.checks.bolts.pattern import SECTORS, Forces, Pattern, Worst, lines_of
from mecajoints.checks.bolts.tally import Shares, tabled
from mecajoints.checks.formula import Term, given
from mecajoints.language import Text, tr
from mecajoints.standards.materials import Material
from mecajoints.vectors import Array

_WAYS = np.array([(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)])


class View(Protocol):
    """A plate as seen from one hole. Directions are in model axes, and a distance is infinite where nothing is met."""

    @property
    def least_edge(self) -> float: ...
    @property
    def least_pitch(self) -> float: ...
    def __hash__(self) -> int: ...
    def to_edge(self, directions: ArrayLike) -> Array: ...
    def to_hole(self, directions: ArrayLike) -> Array: ...
    def widths(self, directions: ArrayLike) -> tuple[Array, Array]: ...


@lru_cache(maxsize=4096)
def _surroundings(view: View, plane: tuple[float, ...]) -> Array:
    """The distances to the edge along the four ways, then the widths of the holes in the sections square to x and y."""
    ways = _WAYS @ np.reshape(plane, (2, 3))
    gross, net = view.widths(ways[:2])
    return np.append(view.to_edge(ways), np.where(np.isfinite(gross), gross - net, np.nan))


@dataclass(frozen=True)
class Distances:
    """Values that stand for every fastener and direction, in place of what the views give."""

    end: float | None = None  # e1
    edge: float | None = None  # e2
    pitch: float | None = None  # p1
    gauge: float | None = None  # p2
    width: float | None = None


class Spacing(NamedTuple):
    """As seen along the force that a fastener puts on a ply."""

    end: Term
    edge: Term
    pitch: Term
    gauge: Term
    angle: Array  # of that force, from x

    @classmethod
    def of(cls, distances: Sequence[Array], angle: Array) -> "Spacing":
        end, edge, pitch, gauge = distances
        return cls(
            given("e_1", end, "mm", tr("To the edge, along the force")),
            given("e_2", edge, "mm", tr("To the edge, across the force")),
            given("p_1", pitch, "mm", tr("To the next hole, along the force")),
            given("p_2", gauge, "mm", tr("To the next hole, across the force")),
            angle,
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Ply:
    """One wall, at those fasteners where it is alike."""

    name: Text | str
    pattern: Pattern
    fasteners: Array  # indices in the pattern
    side: int
    share: float  # of each fastener's shear force
    thickness: float
    hole: float
    material: Material
    views: Sequence[View] = ()  # one per fastener, or none
    fixed: Distances = Distances()
    bounded: bool = True  # whether its edges are known
    outer: bool = False  # under a head or a nut
    tapped: bool = False
    countersink: float = 0.0  # its depth
    slot_length: float = 0.0
    slot_angle: float | None = None  # from x
    abreast: int = 1  # holes in one cross-section, where the pattern is not located
    lengthwise: bool = False  # a strip along x, which a shear force with no direction runs along
    # The same wall with all the fasteners that pass through it, where some have other holes or are another joint's.
    section: "Ply | None" = None

    @property
    def whole(self) -> "Ply":
        """What a net section or a block is cut from."""
        return self.section or self

    @property
    def t(self) -> Term:
        return given("t", self.thickness, "mm", tr("Thickness of {part}", part=self.name))

    @property
    def d_0(self) -> Term:
        return given("d_0", self.hole, "mm", tr("Hole diameter"))

    @cached_property
    def least_edge(self) -> float:
        return self._least((self.fixed.end, self.fixed.edge), [view.least_edge for view in self.views])

    @cached_property
    def least_pitch(self) -> float:
        return self._least((self.fixed.pitch, self.fixed.gauge), [view.least_pitch for view in self.views])

    @staticmethod
    def _least(fixed: Sequence[float | None], seen: Sequence[float]) -> float:
        return min(min(seen, default=np.inf) if value is None else value for value in fixed)

    def of(self, array: Array) -> Array:
        """The columns of this ply's fasteners."""
        return array if len(self.fasteners) == array.shape[1] else array[:, self.fasteners]

    def look(self, sectors: Array) -> Array:
        """e1, e2, p1 and p2, as (4, fasteners, sectors)."""
        turns = (sectors + np.array([[0], [1], [-1]]) * (SECTORS // 4)) % SECTORS
        looked, index = np.unique(turns, return_inverse=True)
        ahead, left, right = index.reshape(turns.shape)
        angles = looked * (2 * np.pi / SECTORS)
        directions = np.c_[np.cos(angles), np.sin(angles)] @ self._plane
        found = np.full((4, len(self.fasteners), len(sectors)), np.inf)
        if self.views:
            seen = np.array([(view.to_edge(directions), view.to_hole(directions)) for view in self.views]).swapaxes(
                0, 1
            )
            found[::2], found[1::2] = seen[..., ahead], np.minimum(seen[..., left], seen[..., right])
        for row, value in zip(
            found, (self.fixed.end, self.fixed.edge, self.fixed.pitch, self.fixed.gauge), strict=True
        ):
            if value is not None:
                row[:] = value
        return found

    @property
    def _plane(self) -> Array:
        return self.pattern.frames[self.fasteners[0], :2]

    @cached_property
    def _flat(self) -> Array:
        points = self.pattern.points[self.fasteners]
        return (points - points.mean(0)) @ self._plane.T @ _WAYS.T

    @cached_property
    def _seen(self) -> Array:
        return np.array([_surroundings(view, tuple(self._plane.ravel().tolist())) for view in self.views])

    @cached_property
    def chains(self) -> tuple[float, float]:
        """The most width that any chain of holes takes from a section square to x, and to y."""
        return zigzag(*self.along(0), self.hole), zigzag(*self.along(1), self.hole)

    def along(self, way: int) -> tuple[Array, Array]:
        """The fasteners' positions along one of the four ways, and to its left."""
        return self._flat[:, way % 4], self._flat[:, (way + 1) % 4]

    def reach(self, way: int, fixed: float | None) -> Array:
        """From each fastener to the edge. A fixed distance is that of the foremost."""
        if fixed is not None or not self.views:
            ahead = self.along(way)[0]
            return ahead.max() - ahead + (np.inf if fixed is None else fixed)
        return self._seen[:, way % 4]

    def lost(self, way: int) -> Array:
        """The width of the holes in the straight section through each fastener."""
        if not self.views:
            return np.array([self.abreast * self.hole])
        ahead = self.along(way)[0]
        own = ((np.abs(ahead[:, None] - ahead) < self.hole) & self.within(way)).sum(1) * self.hole
        return np.fmax(self._seen[:, 4 + way % 2], own)  # a hole may be typed wider than it is modelled

    def within(self, way: int) -> Array:
        """[i, j]: whether fastener j lies between the two side edges of the section through fastener i."""
        left = self.along(way)[1]
        beside = left - left[:, None]
        to_left, to_right = self.reach(way + 1, self.fixed.edge), self.reach(way - 1, self.fixed.edge)
        return (beside < to_left[:, None]) & (-beside < to_right[:, None])

    def push(self, forces: Forces) -> tuple[Array, Array]:
        """The force of all its fasteners on this ply, along x and y."""
        scale = self.share * (1 if self.side else -1)
        if len(self.fasteners) == len(self.pattern.whole.points) and self.pattern.parallel:
            return scale * forces.resultant[:, 0], scale * forces.resultant[:, 1]
        x, y = self._influence @ forces.load.T
        return scale * x, scale * y

    @cached_property
    def _influence(self) -> Array:
        return self.pattern.whole.influence()[0][:2, :, self.fasteners] @ self.pattern.numbers[self.fasteners]


class Weakest(NamedTuple):
    force: Term  # on the ply, at the fastener of each case that is nearest its limit
    resistance: Term
    ratios: Shares  # in proportion to their utilisations
    least_gauge: float  # across any force; it is searched only where it may be under 2.4 holes


def weakest(ply: Ply, forces: Forces, resistance: Callable[[Spacing], Term]) -> Weakest:
    """The resistance is tabled by direction once, so that a load case costs one look per fastener."""
    sectors, index = forces.directions
    sectors = sectors + (0 if ply.side else SECTORS // 2)  # a fastener pushes the first side back
    table, angles = ply.look(sectors), sectors * (2 * np.pi / SECTORS)
    strengths = np.broadcast_to(resistance(Spacing.of(list(table), angles)).value, table.shape[1:])
    index, shear = ply.of(index), ply.of(forces.shear)
    if forces.reversing.any():
        back, own = (index + SECTORS // 2) % SECTORS, np.arange(len(strengths))
        index = np.where(forces.reversing[:, None] & (strengths[own, back] < strengths[own, index]), back, index)
    if forces.undirected.any():
        index = np.where(forces.undirected[:, None], strengths.argmin(1), index)
    weakness, ratios = 1 / np.maximum(strengths, 1e-9), np.empty(shear.shape, order="F")
    for own, way, size, ratio in zip(weakness, index.T, shear.T, ratios.T, strict=True):
        np.multiply(own.take(way), size, out=ratio)
    worst = Worst(ratios)
    place = worst.fastener * len(sectors) + worst.of(index)
    gauge = float(table[3].min())
    if gauge < 2.4 * ply.hole and not forces.undirected.any():
        gauge = float(np.take_along_axis(table[3], index.T, 1)[shear.T > 1e-6].min(initial=np.inf))

    def written(case: int) -> Term:
        return resistance(Spacing.of([row.take(place[case]) for row in table], angles[place[case] % len(angles)]))

    def by_fastener(case: int) -> Array:
        return weakness[np.arange(len(weakness)), index[case]] * shear[case]

    force = given("F_b", ply.share * worst.of(shear), "N", tr("Force of one fastener on {part}", part=ply.name))
    return Weakest(force, tabled(force, strengths.take(place), written), by_fastener, gauge)


def governing_way(ply: Ply, forces: Forces, resistances: Array, row: Array | int = 0) -> tuple[Array, Array]:
    """For rows of resistances to a push along +x, +y, -x and -y: the place of each case's worst, and its force.

    An oblique push is resolved along the pattern, and the two utilisations are added as the sides of a right angle.
    """
    x, y = ply.push(forces)
    strengths = np.clip(resistances, 1e-9, 1e30).reshape(-1, 4)
    first, second = 4 * row + 2 * (x < 0), 4 * row + 1 + 2 * (y < 0)
    if forces.reversing.any():
        first, second = (
            np.where(forces.reversing & (strengths.take(way ^ 2) < strengths.take(way)), way ^ 2, way)
            for way in (first, second)
        )
    along, across = (x / strengths.take(first)) ** 2, (y / strengths.take(second)) ** 2
    place = second + (along >= across) * (first - second)
    force = np.sqrt(along + across) * strengths.take(place)
    if (free := forces.undirected).any():
        ways = 2 * strengths[:, ::2].argmin(1) if ply.lengthwise else strengths.argmin(1)
        place, force = np.where(free, 4 * row + ways[row], place), np.where(free, np.hypot(x, y), force)
    return place, force


def zigzag(ahead: Array, left: Array, hole: float) -> float:
    """The most width that any chain of holes takes from a section: n d0 − Σ s² / 4p."""
    order = np.argsort(left)
    ahead, left, taken = ahead[order], left[order], np.full(len(order), hole)
    for i in range(1, len(order)):
        apart = left[i] - left[:i]
        chained = taken[:i] + hole - (ahead[i] - ahead[:i]) ** 2 / (4 * np.maximum(apart, 1e-9))
        taken[i] = chained[apart > hole / 2].max(initial=hole)
    return float(taken.max())


def _worst_section(ply: Ply, way: int) -> tuple[float, float, float]:
    """The gross width, the width of holes and the share of the force of the row that is most stressed."""
    ahead, within = ply.along(way)[0], ply.within(way)
    to_left, to_right = ply.reach(way + 1, ply.fixed.edge), ply.reach(way - 1, ply.fixed.edge)
    gross = to_left + to_right if ply.fixed.width is None else np.full(len(ahead), ply.fixed.width)
    if ply.fixed.width is None and not ply.pattern.located:
        gross = gross + (ply.abreast - 1) * (ply.fixed.gauge or 0)
    lost = ply.lost(way)
    # A section carries the fasteners that are in it or between it and the end that they push towards.
    carried = (ahead > ahead[:, None] - ply.hole) & within
    sections = list(zip(gross, lost, carried.mean(1), strict=True))
    if within.all() and (chain := ply.chains[way % 2]) > lost.max() + 1e-6:
        sections.append((gross.min(), chain, 1.0))
    return min(sections, key=lambda section: (section[0] - section[1]) / section[2])


def net_section(ply: Ply, forces: Forces) -> tuple[Term, Term] | None:
    """The force through the worst row of each case and its net width. None where the width is not known."""
    if ply.tapped or not (ply.bounded or ply.fixed.width):
        return None
    gross, lost, carried = np.array([_worst_section(ply, way) for way in range(4)]).T
    gross = np.minimum(gross, 1e6)
    way, force = governing_way(ply, forces, (gross - lost) / carried)
    width = given("b", gross.take(way), "mm", tr("Width through the row"))
    holes = given("Σd_0", lost.take(way), "mm", tr("Width of its holes"))
    return given(
        "N", force * carried.take(way), "N", tr("Force through this row of {part}", part=ply.name)
    ), width - holes


def plastic_moments(ply: Ply) -> Iterator[tuple[int, float, bool, float]]:
    """Each way, how far ahead its foremost row is, whether the plate runs on as a strip, and what that row bears."""
    for way in range(4):
        ahead, left = ply.along(way)
        first = int(ahead.argmax())
        sides = [float(ply.reach(way + turn, ply.fixed.edge)[first]) for turn in (1, -1)]
        width = ply.fixed.width or sum(sides)
        if np.isfinite(width):
            offsets = np.abs(left[ahead > ahead[first] - ply.hole] - left[first] - (sides[0] - sides[1]) / 2)
            holes = np.maximum(offsets, ply.hole / 4).sum() * ply.hole
            resistance = max(width**2 / 4 - holes, 0.0) * ply.thickness * ply.material.yield_strength
            yield way, float(ahead[first]), bool(ply.reach(way, None)[first] > 1.5 * width), resistance


def blocks(ply: Ply) -> Array | None:
    """(4 ways, 3 blocks, 2): the net lengths in tension and in shear of the middle block and of the two corner ones."""
    if ply.tapped or not ply.bounded or not ply.pattern.located or len(ply.fasteners) < 2:
        return None
    found = np.empty((4, 3, 2))
    for way in range(4):
        ahead, left = ply.along(way)
        lines = lines_of(left, ply.hole / 2)
        ends = ply.reach(way, ply.fixed.end)
        rear = [line[np.argmin(ahead[line])] for line in (lines[0], lines[-1])]
        right_face, left_face = (
            ends[i] - (len(line) - 0.5) * ply.hole for i, line in zip(rear, (lines[0], lines[-1]), strict=True)
        )
        between = np.ptp(left) - max(ply.chains[way % 2] - ply.hole, ply.hole * (len(lines) > 1))
        to_right = ply.reach(way - 1, ply.fixed.edge)[rear[0]] - ply.hole / 2
        to_left = ply.reach(way + 1, ply.fixed.edge)[rear[1]] - ply.hole / 2
        found[way] = (
            (between, left_face + right_face) if len(lines) > 1 else (1e6, 1e6),
            (between + to_left, right_face),
            (between + to_right, left_face),
        )
    return np.clip(found, 0, 1e6)
