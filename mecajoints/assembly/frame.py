"""The stiffness model: links as springs, slender parts as Timoshenko beams, and every other part rigid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints.assembly.links import GROUND, Burden, Link, carry, moved_back
from mecajoints.assembly.sparse import Factorised
from mecajoints.geometry.beams import Beam
from mecajoints.vectors import Array


def flexibility(beam: Beam, lengths: Array) -> Array:
    """(n, 6, 6) at the tips of cantilevers of these lengths, in model axes."""
    shear_modulus = beam.modulus / (2 + 2 * beam.poisson)
    about_y, about_z = (beam.modulus * moment for moment in beam.second_moments)
    shear = lengths / (shear_modulus * beam.shear_area)
    local = np.zeros((len(lengths), 6, 6))
    local[:, 0, 0] = lengths / (beam.modulus * beam.area)
    local[:, 1, 1] = lengths**3 / (3 * about_z) + shear
    local[:, 2, 2] = lengths**3 / (3 * about_y) + shear
    local[:, 3, 3] = lengths / (shear_modulus * beam.torsion_constant)
    local[:, 4, 4], local[:, 5, 5] = lengths / about_y, lengths / about_z
    local[:, 1, 5] = local[:, 5, 1] = lengths**2 / (2 * about_z)
    local[:, 2, 4] = local[:, 4, 2] = -(lengths**2) / (2 * about_y)
    turn = np.zeros((6, 6))
    turn[:3, :3] = turn[3:, 3:] = beam.axes
    return turn.T @ local @ turn


@dataclass(frozen=True, eq=False)
class _Nodes:
    """Those of one body. A rigid body has one."""

    first: int
    beam: Beam | None = None
    stations: Array | None = None
    spans: Array | None = None  # the stiffness of each span, at its far end

    def nearest(self, place: Array) -> int:
        if self.beam is None or self.stations is None:
            return self.first
        return self.first + int(np.abs(self.stations - (place - self.beam.origin) @ self.beam.axes[0]).argmin())


class Frame:
    """Factorised once for any number of load cases, until a link is stiffened. Every body must be held."""

    def __init__(self, links: Sequence[Link], beams: Mapping[int, Beam]) -> None:
        touching: dict[int, list[Array]] = {GROUND: [np.zeros(3)]}
        for link in links:
            for body in {link.first, link.second} - {GROUND}:
                touching.setdefault(body, []).append(link.at)
        self._nodes: dict[int, _Nodes] = {}
        self.bodies: list[int] = []  # of each node
        places: list[Array] = []
        springs = []
        for body, points in touching.items():
            nodes = self._nodes[body] = _nodes_of(len(places), beams.get(body), np.array(points))
            if nodes.beam is None or nodes.stations is None or nodes.spans is None:
                places.append(np.mean(points, axis=0))
            else:
                places.extend(nodes.beam.origin + np.outer(nodes.stations, nodes.beam.axes[0]))
                springs += [
                    (node, node - 1, places[node], span) for node, span in enumerate(nodes.spans, nodes.first + 1)
                ]
            self.bodies += [body] * (len(places) - len(self.bodies))
        ends = [
            (self._nodes[k.first].nearest(k.at), self._nodes[k.second].nearest(k.at), k.at, k.stiffness) for k in links
        ]
        self.places, self._count = np.array(places), len(links)
        self._first, self._second, at, self._stiffness = (
            np.array(column) for column in zip(*ends, *springs, strict=True)
        )
        self._from_first, self._from_second = (
            carry(at - self.places[self._first]),
            carry(at - self.places[self._second]),
        )
        self._factorised: Factorised | None = None

    def stiffen(self, links: slice | Array, stiffness: Array) -> None:
        if not np.array_equal(self._stiffness[links], stiffness):
            self._stiffness[links], self._factorised = stiffness, None

    def nearest(self, body: int, place: Array) -> int:
        return self._nodes[body].nearest(place)

    def _factorise(self) -> Factorised:
        diagonal = np.zeros((len(self.places), 6, 6))
        diagonal[GROUND] = np.eye(6)
        for nodes, matrix in ((self._first, self._from_first), (self._second, self._from_second)):
            np.add.at(diagonal, nodes, matrix.transpose(0, 2, 1) @ self._stiffness @ matrix)
        blocks = -self._from_first.transpose(0, 2, 1) @ self._stiffness @ self._from_second
        pairs = zip(self._first.tolist(), self._second.tolist(), blocks, strict=True)
        return Factorised(diagonal, (pair for pair in pairs if GROUND not in pair[:2]))

    def no_loads(self, cases: int) -> Array:
        return np.zeros((len(self.places), 6, cases))

    def add(self, loads: Array, burden: Burden) -> None:
        """To the (nodes, 6, cases) loads."""
        first = self._nodes[burden.body].first
        for shape in np.flatnonzero(burden.factors.any(1)):
            shares = self._at_nodes(self._nodes[burden.body], burden.points, burden.wrenches[..., shape])
            loads[first : first + len(shares)] += shares[..., None] * burden.factors[shape]

    def _at_nodes(self, nodes: _Nodes, points: Array, wrenches: Array) -> Array:
        if nodes.beam is None or nodes.stations is None or nodes.spans is None:
            return moved_back(wrenches, points - self.places[nodes.first]).sum(0, keepdims=True)
        # A load within a span goes to its two ends as their fixed-end reactions.
        axis, stations = nodes.beam.axes[0], nodes.stations
        along = np.clip((points - nodes.beam.origin) @ axis, stations[0], stations[-1])
        if np.ptp(along) < 1e-6:  # all in one section, such as an end face
            points, wrenches, along = (
                points[:1],
                moved_back(wrenches, points - points[0]).sum(0, keepdims=True),
                along[:1],
            )
        span = np.clip(np.searchsorted(stations, along) - 1, 0, len(nodes.spans) - 1)
        on_axis = nodes.beam.origin + np.outer(along, axis)
        wrenches = moved_back(wrenches, points - on_axis)
        near, far = nodes.first + span, nodes.first + span + 1
        sag = carry(self.places[far] - on_axis) @ flexibility(nodes.beam, along - stations[span]) @ wrenches[..., None]
        at_far = (nodes.spans[span] @ sag)[..., 0]
        at_near = moved_back(wrenches, on_axis - self.places[near]) - moved_back(
            at_far, self.places[far] - self.places[near]
        )
        in_span = (span == np.arange(len(nodes.spans))[:, None]).astype(float)
        shares = np.zeros((len(stations), 6))
        shares[:-1] += in_span @ at_near
        shares[1:] += in_span @ at_far
        return shares

    def preload(self, loads: Array, links: slice | Array, wrenches: Array) -> Array:
        """The (nodes, 6, cases) loads, with these links putting (n, 6, cases) wrenches on their first bodies."""
        loads = loads.copy()
        np.add.at(loads, self._first[links], self._from_first[links].transpose(0, 2, 1) @ wrenches)
        np.add.at(loads, self._second[links], -self._from_second[links].transpose(0, 2, 1) @ wrenches)
        loads[GROUND] = 0
        return loads

    def solve(self, loads: Array) -> "Solved":
        self._factorised = self._factorised or self._factorise()
        strains, motions, left = np.zeros((len(self._first), 6, loads.shape[2])), np.zeros_like(loads), loads
        wrenches = np.zeros_like(strains)
        for _ in range(2):  # the second round takes up the rounding that stiff links cause in a slender frame
            moved = self._factorised.solve(left)
            strained = self._from_first @ moved[self._first] - self._from_second @ moved[self._second]
            motions, strains, wrenches = motions + moved, strains + strained, wrenches + self._stiffness @ strained
            left = loads.copy()
            for nodes, to_node in ((self._first, -self._from_first), (self._second, self._from_second)):
                for node, share in zip(nodes.tolist(), to_node.transpose(0, 2, 1) @ wrenches, strict=True):
                    left[node] += share
            left[GROUND] = 0
        return Solved(wrenches[: self._count], strains[: self._count], motions, left)


@dataclass(frozen=True, eq=False)
class Solved:
    """Each is (n, 6, cases)."""

    wrenches: Array  # of the links
    strains: Array  # of the links: the first body's motion against the second's
    motions: Array  # of the nodes
    left: Array  # out of balance at the nodes


def _nodes_of(first: int, beam: Beam | None, points: Array) -> _Nodes:
    if beam is None:
        return _Nodes(first)
    along = np.sort(np.clip((points - beam.origin) @ beam.axes[0], beam.start, beam.end))
    # Links closer than the section is deep share a node: beam theory says nothing between them.
    stations = [along[0]]
    for station in along[1:]:
        if station - stations[-1] > beam.depth / 2:
            stations.append(station)
    if len(stations) == 1:
        return _Nodes(first)
    return _Nodes(first, beam, np.array(stations), np.linalg.inv(flexibility(beam, np.diff(stations))))
