"""Contacts in the frame. They only push, so each load case is solved by itself: cases cannot be added up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints.assembly.burdens import BENEATH
from mecajoints.assembly.frame import Frame, Solved
from mecajoints.assembly.links import GROUND, Burden, Link, moved_back, sizes
from mecajoints.assembly.structure import Structure
from mecajoints.checks.seating import FIRM, Seating, Seats, settle
from mecajoints.geometry.beams import Beam
from mecajoints.geometry.contacts import hold_of
from mecajoints.geometry.parts.part import PartForm
from mecajoints.geometry.touching import TOUCHING
from mecajoints.vectors import Array, Point

# N/mm of all that a deck lies on. It is modelled as rigid, and firm contacts would let it bridge the beams under it.
_YIELDING = 30.0
_MOST_GRIP = 1.0  # no dry friction coefficient is higher


@dataclass(frozen=True, eq=False)
class Rested:
    """One load case."""

    wrenches: Array  # (links of the frame, 6)
    motions: Array  # (nodes, 6)
    left: Array  # (nodes, 6)
    seating: Seating


class Resting:
    """The points of the contacts `indices`, as links that follow `before` others in the frame."""

    def __init__(
        self, structure: Structure, indices: Sequence[int], beams: Mapping[int, Beam], up: Point, before: int
    ) -> None:
        self.structure, self.up = structure, np.array(up)
        self.joined = joined = structure.clusters(seats=False)
        rank = self._ranks(indices)
        self.links: list[Link] = []
        self.spans: dict[int, slice] = {}  # of each contact's points
        self.signs: dict[int, int] = {}  # -1 where it is the contact's second body that stands on it
        self.propping: set[int] = set()  # contacts between bodies that joints already hold
        normals, groups = [], []
        numbers: dict[object, int] = {}
        for index in indices:
            link, site = structure.links[index], structure.seats[index]
            first, second = (rank[joined.of(body)] for body in (link.first, link.second))
            lean = float(site.weights @ site.normals @ self.up)
            self.signs[index] = sign = 1 if (first, lean) >= (second, 0) else -1
            ends = (link.first, link.second)[::sign]
            if joined.of(ends[0]) == joined.of(ends[1]) or joined.of(ends[0]) == GROUND:
                self.propping.add(index)
            group = numbers.setdefault((index,) if index in self.propping else joined.of(ends[0]), len(numbers))
            self.spans[index] = slice(len(self.links), len(self.links) + len(site.points))
            self.links += [Link(ends[0], ends[1], at, np.zeros((6, 6))) for at in site.points]
            normals.append(sign * site.normals)
            groups += [group] * len(site.points)
        self.places = slice(before, before + len(self.links))
        self.upper = np.array([link.first for link in self.links])
        self.weights = np.concatenate([structure.seats[index].weights for index in indices])
        self.normals = np.concatenate(normals)
        self.yielding = self._yielding(beams)
        self.seats = Seats(np.array([k.at for k in self.links]), self.normals, self._stiffness(), np.array(groups))
        self.standing = ~self.yielding
        for index in self.propping:
            self.standing[self.spans[index]] = False

    def _ranks(self, indices: Sequence[int]) -> dict[int, int]:
        """How many contacts lie between each cluster of joined bodies and the ground."""
        links = self.structure.links
        pairs = [(self.joined.of(links[index].first), self.joined.of(links[index].second)) for index in indices]
        rank, level = {GROUND: 0}, 0
        while fresh := {b for pair in pairs for a, b in (pair, pair[::-1]) if a in rank and b not in rank}:
            level += 1
            rank |= dict.fromkeys(fresh, level)
        return rank

    def _yielding(self, beams: Mapping[int, Beam]) -> Array:
        """The points of each body that is no beam and lies along one, but for those where something lies on it."""
        decks = set()
        for span in self.spans.values():
            link, bearing = self.links[span.start], self.normals[span] @ self.up
            above, below = (link.first, link.second)[:: 1 if self.weights[span] @ bearing >= 0 else -1]
            if above not in beams and below in beams:
                along = np.array([k.at for k in self.links[span]]) @ beams[below].axes[0]
                if np.ptp(along) > 2 * beams[below].depth:
                    decks.add(above)
        lean, lower = self.normals @ self.up, np.array([link.second for link in self.links])
        return (np.isin(self.upper, list(decks)) & (lean > -BENEATH)) | (
            np.isin(lower, list(decks)) & (lean < -BENEATH)
        )

    def _stiffness(self) -> Array:
        stiffness = np.zeros(len(self.links))
        for index, span in self.spans.items():
            # Joints that hold two parts apart do not let the gap between them close.
            is_open = index in self.propping and self.structure.seats[index].gap > TOUCHING
            stiffness[span] = 0.0 if is_open else FIRM * self.weights[span] / self.weights[span].sum()
        self.yielding &= stiffness > 0
        for body in np.unique(self.upper[self.yielding]):
            own = np.flatnonzero(self.yielding & (self.upper == body))
            alike = self.normals[own] @ self.normals[own].T > 0.9
            stiffness[own] = _YIELDING * self.weights[own] / (alike @ self.weights[own])
        return stiffness

    def pressed(self, burdens: Sequence[Burden], cases: int) -> Array:
        """(points, cases). A plate bends, so what is put on it goes to the contacts nearest by."""
        pressed = np.zeros((len(self.links), cases))
        under = self.yielding & (self.normals @ self.up > BENEATH)
        decks = set(self.upper[under].tolist())
        for burden in (burden for burden in burdens if burden.body in decks and not burden.weight):
            part = self.structure.solids[burden.body]
            if part is not None and part.form.value is PartForm.PLATE:
                own = np.flatnonzero(under & (self.upper == burden.body))
                apart = ((burden.points[:, None] - self.seats.points[own]) ** 2).sum(-1)
                shares = self.weights[own] / (apart + self.weights[own].mean()) ** 3
                down = -(self.up @ burden.wrenches[:, :3]) @ burden.factors
                pressed[own] += (shares / shares.sum(1, keepdims=True)).T @ np.maximum(down, 0)
        return pressed

    def solve(self, frame: Frame, loads: Array, pressed: Array, stuck: bool = False) -> Rested:
        """For the (nodes, 6) loads of one case. Unless `stuck`, friction does only what balance needs."""
        last: list[Solved] = []

        def move(stiffness: Array, preload: Array) -> Array:
            frame.stiffen(self.places, stiffness)
            last[:] = [frame.solve(frame.preload(loads[..., None], self.places, preload[..., None]))]
            return last[0].strains[self.places, :, 0]

        size = float(sizes(loads[..., None]).sum())
        seating = settle(self.seats, move, min(size, 10 * self._force(loads)) or size, pressed, self.standing & stuck)
        solved = last[0]
        wrenches = solved.wrenches[..., 0].copy()
        wrenches[self.places] = -seating.wrenches
        # The weak springs stretch far more than anything real: the shape is that under their forces alone.
        move(seating.stiffness, seating.wrenches)
        return Rested(wrenches, last[0].motions[..., 0], solved.left[..., 0], seating)

    @staticmethod
    def _force(loads: Array) -> float:
        return float(np.linalg.norm(loads[:, :3], axis=1).sum())

    def gripped(self, free: Rested, stuck: Rested) -> Rested:
        """As far towards the state in which no foot slips as any friction could bring it."""
        share = 1.0
        for span in self.spans.values():
            before, after = (self._rubbing(state.seating, span) for state in (free, stuck))
            room = _MOST_GRIP * stuck.seating.pushes[span].sum() + 1e-3 * stuck.seating.pushes.sum()
            if after > max(room, before):
                share = min(share, max(0.0, room - before) / (after - before))
        mixed = (
            getattr(free, name) + share * (getattr(stuck, name) - getattr(free, name))
            for name in ("wrenches", "motions", "left")
        )
        return Rested(next(mixed), next(mixed), next(mixed), free.seating)

    def _rubbing(self, seating: Seating, span: slice) -> float:
        sideways = seating.wrenches[span, :3] - seating.pushes[span, None] * self.normals[span]
        return float(np.linalg.norm(sideways.sum(0)))

    def close_all(self, frame: Frame) -> None:
        """Make the frame linear, to see how a small change of load spreads."""
        along = self.normals[:, :, None] * self.normals[:, None]
        stiffness = np.tile(np.diag([1.0] * 3 + [100.0] * 3), (len(along), 1, 1)) * self.seats.shares[:, None, None]
        stiffness[:, :3, :3] += self.seats.stiffness[:, None, None] * along
        frame.stiffen(self.places, stiffness)

    def wrench(self, index: int, wrenches: Array) -> Array:
        """The (6, cases) wrench of a whole contact, from the frame's (links, 6, cases)."""
        span = self.spans[index]
        offsets = self.seats.points[span] - self.structure.links[index].at
        own = wrenches[self.places][span]
        return self.signs[index] * np.array([moved_back(own[..., c], offsets).sum(0) for c in range(own.shape[2])]).T

    def hold(self, indices: Sequence[int], seating: Seating) -> tuple[float, ...]:
        """One row of a `Hold`, for these contacts together."""
        own = np.concatenate([np.arange(len(self.links))[self.spans[index]] for index in indices])
        standing = {int(self.seats.groups[self.spans[index].start]) for index in indices if index not in self.propping}
        return hold_of(self.seats, seating, own, standing)
