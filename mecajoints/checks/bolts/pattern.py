"""Where the fasteners of a group stand, and the force that each takes from a load."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings
from mecajoints.checks.groups import Group
from mecajoints.language import Text, tr
from mecajoints.vectors import Array, across, unit

SECTORS = 1440  # distances are looked up in the direction of a force, to the nearest quarter of a degree
_NEGLIGIBLE = 1e-3  # of a load case: what rounded coordinates can cause
_LEVER = 100.0  # mm, to compare moments with forces


def frame_of(points: Array, axes: Array, hint: Array | None = None) -> Array:
    """Rows x, y and axis. x runs along the rows of the pattern, or along `hint` where there are none."""
    axis = axes.mean(0)
    if np.linalg.norm(axis) < 0.3:  # fasteners that face one another, or stand like spokes
        facing = np.abs(axes @ axes[0]).min() > 0.99
        axis = axes[0] if facing else np.linalg.svd(axes)[2][2]
    plane = np.array(across(axis))
    flat = points[:60] @ plane.T @ (1, 1j)
    steps = (flat[:, None] - flat)[np.triu_indices(len(flat), 1)]
    steps = steps[np.abs(steps) > 1e-3]
    if len(steps):
        # A fourth power makes directions alike when they are a quarter of a turn apart.
        quarters = (steps / np.abs(steps)) ** 4
        votes = (np.abs(quarters[:, None] - quarters) < 0.02) @ (1 / np.abs(steps))
        best = steps[np.argmax(votes > 0.999 * votes.max())]
        x = unit(np.array([best.real, best.imag]) @ plane)
    else:
        x = plane[0] if hint is None else unit(plane @ hint @ plane)
    return np.array([x, np.cross(unit(axis), x), unit(axis)])


def lines_of(positions: Array, tolerance: float) -> list[Array]:
    """The indices of positions that lie together, from the lowest."""
    order = np.argsort(positions, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(positions[order]) > tolerance) + 1)


@dataclass(frozen=True, eq=False)
class Pattern:
    """Where `count` is not the number of points, the fasteners are taken to be spread as the points are."""

    points: Array  # (n, 3), in the shear plane
    axes: Array  # (n, 3), towards the first side
    frame: Array  # from `frame_of`
    count: int
    hole: float
    located: bool = True  # False: only the count is known, so the group has no lever arm
    # From the centre to the edges of the contact face: [[-x, +x], [-y, +y]]. None where they are not known.
    edges: Array | None = None
    two_way: bool = False  # one side is sandwiched in the other, so a push stretches the fasteners as a pull does
    either_face: bool = False  # it is not known which face bears on the second side, so the worse counts
    # Of a group that several joints make up: each point's section, and how many fasteners it stands for.
    sections: Array | None = None
    multiples: Array | None = None
    # Of one of those joints: the whole group, about whose centre the loads are given, and its own points in it.
    group: "Pattern | None" = None
    places: slice = field(default_factory=lambda: slice(None))

    @property
    def whole(self) -> "Pattern":
        return self.group or self

    @cached_property
    def numbers(self) -> Array:
        """How many fasteners each point stands for."""
        return np.full(len(self.points), self.count / len(self.points)) if self.multiples is None else self.multiples

    @cached_property
    def weights(self) -> Array:
        return np.ones(len(self.points)) if self.sections is None else self.sections / self.sections.mean()

    @cached_property
    def centre(self) -> Array:
        if self.sections is None:
            return self.points.mean(0)
        return np.average(self.points, axis=0, weights=self.weights * self.numbers)

    @cached_property
    def parallel(self) -> bool:
        return bool((self.axes @ self.frame[2] > 0.999).all())

    @cached_property
    def local(self) -> Array:
        """The points in `frame`. A stagger of less than half a hole is no lever arm."""
        local = (self.points - self.centre) @ self.frame.T
        return local * (np.ptp(local, axis=0) >= self.hole / 2) * self.located

    @cached_property
    def frames(self) -> Array:
        """(n, 3, 3): each fastener's x, y and axis."""
        hints = np.where(np.abs(self.axes @ self.frame[0])[:, None] < 0.9, self.frame[0], self.frame[1])
        x = unit(hints - (hints * self.axes).sum(1, keepdims=True) * self.axes)
        return np.stack([x, np.cross(self.axes, x), self.axes], 1)

    @cached_property
    def line_lengths(self) -> Array:
        """Along x and along y, the longest line of three fasteners or more."""
        if self.group is not None:
            return self.group.line_lengths
        lengths = np.zeros(2)
        for k in (0, 1):
            lines = [line for line in lines_of(self.local[:, 1 - k], self.hole / 2) if len(line) > 2]
            lengths[k] = max((np.ptp(self.local[line, k]) for line in lines), default=0.0)
        return lengths

    def influence(self, flat: bool = False) -> tuple[Array, Array]:
        """Forces (3, 6, n) along each fastener's x, y and axis per unit of force and moment in `frame`.

        Also the projection (3, 3) on the moments that the group has no lever arm for.
        """
        offsets = self.local * (1, 1, not flat)
        sharing = Group.of_points(offsets, self.weights * self.numbers).share(np.eye(6)[:, :3], np.eye(6)[:, 3:])
        forces = np.einsum("wnk,njk->jwn", sharing.at(offsets), self.frames @ self.frame.T)
        return forces * self.weights, sharing.unresisted[3:]

    def tipping(self) -> Array | None:
        """Tensions (4, n) per unit of moment that lifts the sides +x, +y, -x and -y about the opposite edge."""
        if self.edges is None or not self.parallel or not self.located:
            return None
        flat = self.local[:, :2].T
        arms = np.maximum(np.vstack([self.edges[:, :1] + flat, self.edges[:, 1:] - flat]), 0)
        if not (arms.max(1) > self.hole / 2).all():
            return None
        return self.weights * arms / (arms**2 @ (self.weights * self.numbers))[:, None]


@dataclass(frozen=True, eq=False)
class Forces:
    """What the first side puts on each fastener: arrays of (cases, fasteners), in the fasteners' own frames.

    Each fastener's column lies together in memory, which makes the search for the worst one several times faster.
    """

    load: Array  # (cases, 6), in the pattern's frame
    influence: Array  # from `Pattern.influence`
    shear: Array  # over all its shear planes
    sectors: Array  # which way it points: 0 is along -x
    tension: Array  # never negative: the contact face takes the compression
    swing: Array  # the range of tension, where the load case is a range
    undirected: Array  # (cases,): `shear` and `tension` are then the worst that any direction gives
    reversing: Array  # (cases,): the load also acts the other way, and `tension` is the greater of the two
    group: "Forces | None" = None  # of the whole group, where these are the fasteners of one of its joints

    def of(self, places: slice) -> "Forces":
        columns = {
            name: getattr(self, name)[..., places] for name in ("influence", "shear", "sectors", "tension", "swing")
        }
        return replace(self, group=self, **columns)

    @property
    def resultant(self) -> Array:
        """(cases, 2): the shear force of the whole group."""
        return self.load[:, :2]

    @property
    def torque(self) -> Array:
        return self.load[:, 5]

    @cached_property
    def x(self) -> Array:
        return self.load @ self.influence[0]

    @cached_property
    def y(self) -> Array:
        return self.load @ self.influence[1]

    def shears(self, case: int) -> Array:
        """(fasteners, 2): the shear forces of one case."""
        return (self.load[case] @ self.influence[:2]).T

    @cached_property
    def most_shear(self) -> Array:
        return self.shear.max(1)

    @cached_property
    def most_tension(self) -> Array:
        return self.tension.max(1)

    @cached_property
    def sheared(self) -> bool:
        if self.group is not None:
            return self.group.sheared
        return bool((self.most_shear > _NEGLIGIBLE * self.most_tension + 1e-6).any())

    @cached_property
    def pulled(self) -> bool:
        if self.group is not None:
            return self.group.pulled
        return bool((self.most_tension > _NEGLIGIBLE * self.most_shear + 1e-6).any())

    @cached_property
    def directions(self) -> tuple[Array, Array]:
        """The sectors that a shear force may point in, 0 being along x; and for each force the index of its own."""
        sectors = self.sectors
        if self.undirected.any() or self.reversing.any() or sectors.size > 4 * SECTORS:
            return np.arange(SECTORS + 1) - SECTORS // 2, sectors
        used, inverse = np.unique(sectors, return_inverse=True)
        return used - SECTORS // 2, inverse.reshape(sectors.shape)

    @cached_property
    def pushed(self) -> bool:
        """Whether the first side is pressed on to the second at any fastener."""
        most = (-self.load @ self.influence[2]).max(1)
        return bool((most > _NEGLIGIBLE * np.maximum(self.most_shear, self.most_tension) + 1e-6).any())

    def with_prying(self, factor: float) -> "Forces":
        return self if factor == 1 else replace(self, tension=self.tension * factor, swing=self.swing * factor)


class Worst:
    """The fastener of each case that has the greatest of these (cases, fasteners) ratios."""

    def __init__(self, ratios: Array) -> None:
        cases, count = ratios.shape
        numbers = np.arange(count, dtype=np.min_scalar_type(count))[:, None]
        self.fastener = ((ratios.max(1) == ratios.T).view(np.uint8) * numbers).max(0).astype(np.intp)
        self._places = self.fastener * cases + np.arange(cases)

    def of(self, array: Array) -> Array:
        return array.T.take(self._places)


def share(
    pattern: Pattern,
    actions: Actions,
    findings: Findings,
    about_edge: bool = False,
    reversing: Array | None = None,
    spare: tuple[float, float] = (0.0, 0.0),
) -> Forces:
    """The elastic method. Tension is linear about the centroid, or about the edge of the contact face.

    A moment that the group has no lever arm for tips it about that edge, or leaves the joint unchecked.
    `spare` are the bending moment and the torque that one fastener is sure to bear by itself.
    """
    if pattern.group is not None:
        return share(pattern.group, actions, findings, about_edge, reversing, spare).of(pattern.places)
    load = np.empty((len(actions), 6), order="F")
    np.matmul(pattern.frame, actions.force.T, out=load.T[:3])
    np.matmul(pattern.frame, actions.moment.T, out=load.T[3:])
    tipping = pattern.tipping()
    if about_edge and tipping is None:
        findings.unchecked(tr("tension about the edge needs a flat contact face: type tipping_distance"))
        about_edge = False
    influence, free = pattern.influence(flat=about_edge)
    tipped = np.zeros((3, 3))
    if about_edge:
        influence[:, 3:5], tipped = 0, np.diag([1.0, 1.0, 0.0])
        free = np.diag([0.0, 0.0, free[2, 2]])
        findings.assume(tr("The loaded part is rigid, and tips about the edge of the contact face."))
    elif tipping is not None and np.abs(free[2, :2]).max() < 1e-6:
        tipped = free * (1, 1, 0)
        free = free - tipped
        if _matters(load, tipped, actions.undirected).any():
            findings.assume(
                tr("A moment about the line of fasteners tips the part about the edge of the contact face.")
            )
    if not about_edge:
        findings.assume(
            tr("The loaded part is rigid, and the fasteners share the load elastically about their centroid.")
        )
    if (unresisted := _matters(load, free, actions.undirected)).any():
        left = np.where(actions.undirected[:, None], load[:, 3:], load[:, 3:] @ free)[unresisted] / pattern.count
        borne = (np.hypot(left[:, 0], left[:, 1]) <= spare[0]) & (np.abs(left[:, 2]) <= spare[1])
        case = actions.names[np.flatnonzero(unresisted)[borne.argmin()]]
        findings.out_of_range(_unresisted(pattern, case), bool(borne.all()))

    shear, linear, sectors = _spread(load, influence)
    reversing = np.zeros(len(load), dtype=bool) if reversing is None else reversing
    # Turning the part over pulls the fasteners as reversing the load does.
    turned = reversing | pattern.either_face
    back = np.abs(linear[turned]) if pattern.two_way else np.maximum(-linear[turned], 0)
    swing = np.abs(linear) if actions.cyclic.any() else linear
    tension = np.abs(linear, out=linear) if pattern.two_way else np.maximum(linear, 0, out=linear)
    lifts = np.array([[0, 1, 0, -1], [-1, 0, 1, 0], [0, 0, 0, 0]])  # from moments about x and y to lifted sides
    if tipping is not None and tipped.any():
        lifting = load[:, 3:] @ (tipped @ lifts)
        swing, tension = swing + np.abs(lifting) @ tipping, tension + np.maximum(lifting, 0) @ tipping
        back += np.maximum(-lifting[turned], 0) @ tipping
    tension[turned] = np.maximum(tension[turned], back)
    if (rows := actions.undirected).any():
        worst_tipping = np.zeros(len(pattern.points))
        if tipping is not None:
            worst_tipping = np.linalg.norm(np.maximum(tipping[:2], tipping[2:]).T * tipped.diagonal()[1::-1], axis=1)
        shear[rows], pull, either_way = _any_direction(load[rows], influence, worst_tipping)
        swing = swing.copy()
        both_ways = turned[rows, None] | pattern.two_way
        tension[rows], swing[rows] = np.where(both_ways, either_way, pull), either_way
        findings.assume(tr("A shear force or a bending moment with no direction acts in the worst one."))
    return Forces(load, influence, shear, sectors, tension, swing, actions.undirected, reversing)


def _spread(load: Array, influence: Array) -> tuple[Array, Array, Array]:
    """Each fastener's shear force, its signed tension and the sector of its shear. One at a time stays in the cache."""
    shape = len(load), influence.shape[2]
    shear, linear, sectors = (
        np.empty(shape, order="F"),
        np.empty(shape, order="F"),
        np.empty(shape, np.int16, order="F"),
    )
    for i in range(shape[1]):
        x, y, linear[:, i] = np.ascontiguousarray(influence[..., i]) @ load.T
        np.sqrt(x * x + y * y, out=shear[:, i])
        turns = np.arctan2(y, x, dtype=np.float32) * np.float32(SECTORS / 2 / np.pi)
        sectors[:, i] = turns + np.float32(SECTORS / 2 + 0.5)
    return shear, linear, sectors


def _any_direction(load: Array, influence: Array, tipping: Array) -> tuple[Array, Array, Array]:
    """The greatest shear, tension and range as the shear force and the bending moment turn about the axis."""
    x, y, linear = (load[:, [2, 5]] @ component[[2, 5]] for component in influence)
    shear, turning = np.hypot(x, y), np.zeros(x.shape)
    for pair, extra in (([0, 1], 0 * tipping), ([3, 4], tipping)):
        size = np.linalg.norm(load[:, pair], axis=1, keepdims=True)
        shear = shear + size * np.linalg.norm(influence[:2, pair], ord=2, axis=(0, 1))
        turning += size * np.hypot(np.linalg.norm(influence[2, pair], axis=0), extra)
    steady = np.maximum(linear, 0) if tipping.any() else linear
    return shear, np.maximum(steady + turning, 0), np.abs(linear) + turning * (2 if tipping.any() else 1)


def _matters(load: Array, projection: Array, undirected: Array) -> Array:
    """The cases whose moment has more than a trace along this projection."""
    if np.abs(projection).max() < 1e-9:
        return np.zeros(len(load), dtype=bool)
    size = np.linalg.norm(load[:, 3:] @ projection, axis=1)
    turned = np.linalg.norm(load[:, 3:5], axis=1) * np.linalg.norm(projection[:2], ord=2)
    scale = np.linalg.norm(load[:, :3], axis=1) * _LEVER + np.linalg.norm(load[:, 3:], axis=1)
    return np.maximum(size, turned * undirected) > _NEGLIGIBLE * scale + 1e-6


def _unresisted(pattern: Pattern, case: str) -> Text:
    if not pattern.located:
        return tr('"{case}" has a moment, so the fasteners need positions: pick them, or type their pattern', case=case)
    if pattern.count == 1 and pattern.tipping() is not None:
        return tr('"{case}" turns the part about its only fastener', case=case)
    return tr(
        'the fasteners have no lever arm for the moment of "{case}": add one, or type tipping_distance', case=case
    )


def stiffness(pattern: Pattern, spring: float) -> Array:
    """6 × 6 in model axes. Each fastener is the same spring in every direction, as `share` has it."""
    offsets = pattern.local
    turning = Group.of_points(offsets, np.ones(len(offsets))).inertia * pattern.count / len(offsets)
    if pattern.tipping() is not None and pattern.edges is not None:
        arms = pattern.edges.min(1)[::-1]
        turning[[0, 1], [0, 1]] += pattern.count * arms**2 * (turning.diagonal()[:2] < 1e-6)
    matrix = np.zeros((6, 6))
    matrix[:3, :3] = pattern.count * np.eye(3)
    # A hinge is left a trace of stiffness, so that a moment with no other path reaches the check and is refused there.
    matrix[3:, 3:] = pattern.frame.T @ (turning + 1e-3 * np.eye(3)) @ pattern.frame
    return spring * matrix
