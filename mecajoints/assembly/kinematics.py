"""What the links' arrangement alone decides: what is held, what can move, and where statics is enough."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints.assembly.links import GROUND, LEVER, RIGID, Link, carry
from mecajoints.vectors import Array

_SLACK = 1e-5  # a constraint weaker than this, against the strongest, is none: two bearings are never quite in line
_MOST_LINKS = 200  # in one loop, past which it is taken as redundant without looking


class Clusters:
    """Bodies gathered into sets, each known by its lowest number."""

    def __init__(self, pairs: Iterable[tuple[int, int]]) -> None:
        self._above: dict[int, int] = {}
        for one, other in pairs:
            self.join(one, other)

    def join(self, one: int, other: int) -> None:
        low, high = sorted((self.of(one), self.of(other)))
        self._above[high] = low

    def of(self, body: int) -> int:
        top = body
        while self._above.get(top, top) != top:
            top = self._above[top]
        while body != top:
            self._above[body], body = top, self._above[body]
        return top


@dataclass(frozen=True, eq=False)
class Tree:
    """A depth-first walk from the ground."""

    order: list[int]  # the bodies that are held; those beyond a body follow it at once
    beyond: dict[int, slice]  # for each link that is the only way to some bodies, their stretch of `order`


def walk(links: Sequence[Link]) -> Tree:
    around: dict[int, list[tuple[int, int]]] = {}
    for index, link in enumerate(links):
        around.setdefault(link.first, []).append((link.second, index))
        around.setdefault(link.second, []).append((link.first, index))
    reached, lowest, beyond = {GROUND: 0}, {GROUND: 0}, {}
    stack = [(GROUND, -1, iter(around.get(GROUND, ())))]
    while stack:
        body, came_by, onward = stack[-1]
        for other, index in onward:
            if other not in reached:
                reached[other] = lowest[other] = len(reached)
                stack.append((other, index, iter(around[other])))
                break
            if index != came_by:
                lowest[body] = min(lowest[body], reached[other])
        else:
            stack.pop()
            if stack:
                lowest[stack[-1][0]] = min(lowest[stack[-1][0]], lowest[body])
                if lowest[body] == reached[body]:
                    beyond[came_by] = slice(reached[body], len(reached))
    return Tree(list(reached), beyond)


def _connected(links: Sequence[Link], indices: Iterable[int], clusters: Clusters) -> list[list[int]]:
    """The links in groups that share no cluster but the ground's."""
    ends = {index: (clusters.of(links[index].first), clusters.of(links[index].second)) for index in indices}
    joined = Clusters(pair for pair in ends.values() if GROUND not in pair)
    groups: dict[int, list[int]] = {}
    for index, pair in ends.items():
        if pair[0] != pair[1]:
            groups.setdefault(joined.of(max(pair)), []).append(index)
    return list(groups.values())


def _constraints(links: Sequence[Link], clusters: Clusters) -> tuple[Array, list[int], Array, float]:
    """One row per motion held, six columns per moving cluster; with those clusters, the origin and the length unit."""
    places = np.array([link.at for link in links])
    origin, size = places.mean(0), max(LEVER, float(np.ptp(places, axis=0).max()))
    moving = sorted({clusters.of(body) for link in links for body in (link.first, link.second)} - {GROUND})
    column = {cluster: 6 * position for position, cluster in enumerate(moving)}
    blocks = []
    for link in links:
        rows = link.held @ carry(link.at - origin) / np.repeat([1, size], 3)
        block = np.zeros((len(rows), 6 * len(moving)))
        for body, sign in ((link.first, 1), (link.second, -1)):
            if (start := column.get(clusters.of(body))) is not None:
                block[:, start : start + 6] = sign * rows / np.linalg.norm(rows, axis=1, keepdims=True)
        blocks.append(block)
    return np.concatenate(blocks), moving, origin, size


def redundant(links: Sequence[Link], tree: Tree) -> set[int]:
    """The links whose wrench statics does not decide."""
    held, apart = set(tree.order), Clusters(())
    in_loops = (index for index, link in enumerate(links) if index not in tree.beyond and link.first in held)
    found: set[int] = set()
    for group in _connected(links, in_loops, apart):
        members = [links[index] for index in group]
        if len(group) > _MOST_LINKS or all(link.is_full for link in members):
            found.update(group)
            continue
        # Wrenches that balance one another with no load
        locked_in = _null_space(_constraints(members, apart)[0].T)
        owners = np.repeat(group, [len(link.held) for link in members])
        found.update(owners[np.abs(locked_in).max(0, initial=0) > 1e-4].tolist())
    return found


@dataclass(frozen=True, eq=False)
class Mechanism:
    """One motion that no link resists."""

    origin: Array
    motions: dict[int, Array]  # at the origin, of each body that moves
    stop: Link  # ends the motion, so that the rest can be solved; it carries nothing unless a load drives it


def mechanisms(links: Sequence[Link], tree: Tree) -> list[Mechanism]:
    clusters = Clusters((link.first, link.second) for link in links if link.is_full)
    members: dict[int, list[int]] = {}
    for body in tree.order:
        members.setdefault(clusters.of(body), []).append(body)
    found = []
    for group in _connected(links, (i for i, link in enumerate(links) if clusters.of(link.first) in members), clusters):
        hinges = [links[index] for index in group]
        matrix, moving, origin, size = _constraints(hinges, clusters)
        # The stop goes on a body that a hinge holds, so that no joint beyond it feels it.
        hinged = {clusters.of(body): body for link in hinges for body in (link.first, link.second)}
        for pivot, mode in _by_pivots(_null_space(matrix)):
            twists = mode.reshape(-1, 6)
            motions = {
                body: twist / np.repeat([1, size], 3)
                for cluster, twist in zip(moving, twists, strict=True)
                if np.abs(twist).max() > 1e-4
                for body in members[cluster]
            }
            stiffness = np.zeros((6, 6))
            stiffness[pivot % 6, pivot % 6] = RIGID * (LEVER**2 if pivot % 6 > 2 else 1)
            found.append(Mechanism(origin, motions, Link(hinged[moving[pivot // 6]], GROUND, origin, stiffness)))
    return found


def _null_space(matrix: Array) -> Array:
    sizes, modes = np.linalg.svd(matrix)[1:]
    return modes[int((sizes > _SLACK * sizes.max(initial=0)).sum()) :]


def _by_pivots(modes: Array) -> list[tuple[int, Array]]:
    """The same motions, recombined so that each has one term, a rotation if it can, in which the others are still."""
    modes, pivots = modes.copy(), []
    preference = np.tile(np.repeat([1, 10], 3), modes.shape[1] // 6)
    for row in range(len(modes)):
        pivots.append(pivot := int(np.argmax(np.abs(modes[row]) * preference)))
        modes[row] /= modes[row, pivot]
        others = np.arange(len(modes)) != row
        modes[others] -= np.outer(modes[others, pivot], modes[row])
    return list(zip(pivots, modes, strict=True))
