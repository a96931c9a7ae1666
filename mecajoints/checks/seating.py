"""How bodies settle on points that push, never pull, and hold sideways by friction.

Each point is a spring that acts only while it is pressed. Two far weaker springs stand for what may not be there: one
sideways for friction, and a tether that would pull. Both are slackened round after round, so they end up carrying only
what balance cannot do without. A tether that still pulls means that the body lifts.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mecajoints.vectors import Array, cross

FIRM = 1e6  # N/mm of a whole contact: about that of a 10 mm square of steel
_SIDEWAYS = 3.0  # N/mm of a group: less than the most slender leg
_TETHER = 1e-2  # N/mm of a group
_ROLLING = 1.0  # mm by which a weight may stand off a line of contact, as it does on a keywayed bar
_ROUNDS, _STEPS = 5, 150
_LEVER = 100.0  # mm
_NOISE = 1e-4  # of all the loads of the case

# From each point's (n, 6, 6) stiffness and the (n, 6) wrench that it puts on its first body while at rest, the (n, 6)
# motion of that body against the second.
Mover = Callable[[Array, Array], Array]


@dataclass(frozen=True, eq=False)
class Seats:
    points: Array  # (n, 3)
    normals: Array  # (n, 3): the way in which each pushes its first body
    stiffness: Array  # (n,) along the normal
    groups: Array  # (n,) from 0: the points that one body stands on

    @cached_property
    def shares(self) -> Array:
        return 1 / np.bincount(self.groups)[self.groups]

    def summed(self, values: Array) -> Array:
        """For each point, the sum over its group."""
        return np.bincount(self.groups, values)[self.groups]


@dataclass(frozen=True, eq=False)
class Seating:
    """Under one load case."""

    wrenches: Array  # (n, 6): what each point puts on its first body
    pushes: Array  # (n,)
    sliding: Array  # (n,): the friction coefficient that each point needs
    pulls: Array  # (n,): for each point, the force that its whole group lacks to stay down
    stiffness: Array  # (n, 6, 6) in this state
    settled: bool


def settle(seats: Seats, move: Mover, load: float, pressed: Array | None = None, stuck: Array | None = None) -> Seating:
    """`load` is the size of all the loads. `pressed` is each point's force at rest; `stuck` points cannot slip."""
    count, normals = len(seats.points), seats.normals
    pressed = np.zeros(count) if pressed is None else pressed
    stuck = np.zeros(count, dtype=bool) if stuck is None else stuck
    along = normals[:, :, None] * normals[:, None]
    noise, tether = _NOISE * load + 1e-12, _TETHER * seats.shares
    closed, slack, grip, lifted = np.ones(count, dtype=bool), np.zeros((count, 6)), seats.shares, np.zeros(count, bool)
    for number in range(_ROUNDS + 1):
        weak = np.zeros((count, 6, 6))
        sideways = grip * np.where(stuck, 0.3 * seats.summed(seats.stiffness), _SIDEWAYS)
        weak[:, :3, :3] = sideways[:, None, None] * (np.eye(3) - along) + tether[:, None, None] * np.eye(3)
        weak[:, 3:, 3:] = tether[:, None, None] * _LEVER**2 * np.eye(3)
        closed, motions, stiffness, settled = _press(seats, move, weak, slack, pressed, closed, noise)
        pushes = closed * (pressed - seats.stiffness * (motions[:, :3] * normals).sum(1))
        held = (weak @ (slack - motions)[..., None])[..., 0]
        pulling = np.maximum(0, -(held[:, :3] * normals).sum(1))
        rubbing = np.linalg.norm(held[:, :3] - (along @ held[:, :3, None])[..., 0], axis=1)
        pushing = seats.summed(np.maximum(pushes, 0))
        turning = np.linalg.norm(np.array([seats.summed(column) for column in held[:, 3:].T]), axis=0)
        pulls = seats.summed(pulling) + np.maximum(0, turning - _ROLLING * pushing) / _LEVER
        pulls = np.where(pulls > 2e-3 * pushing + noise, pulls, 0.0)
        shares = np.where(pushing > noise, np.maximum(pushes, 0) / np.maximum(pushing, noise), seats.shares)
        idle = not pulls.any() and (seats.summed(rubbing) <= 2e-3 * pushing + noise).all()
        steady = number > 1 and not pulls.any() and np.abs(shares - grip).max() < 0.01
        if idle or steady or number == _ROUNDS:
            break
        grip = shares if number < 2 else (grip + shares) / 2
        slack = np.where(stuck[:, None], 0.0, motions)
        if number == _ROUNDS - 1 and pulls.any():  # it does lift: tie it down, so that the rest is solved exactly
            lifted, lacking = pulls > 0, pulls
            tether, slack = np.where(lifted, seats.stiffness, tether), np.where(lifted[:, None], 0.0, slack)
    if lifted.any():
        pulls = np.where(lifted, lacking, pulls)
    needed = np.where(grip > 0.1 * seats.shares, rubbing / np.maximum(grip * pushing, noise), 0.0)
    needed = np.maximum(needed, seats.summed(rubbing) / np.maximum(pushing, noise))
    sliding = np.where((seats.summed(rubbing) > 2e-3 * pushing + noise) & (pulls == 0), needed, 0.0)
    held[:, :3] += pushes[:, None] * normals
    return Seating(held, np.maximum(pushes, 0), sliding, pulls, stiffness, settled)


def _press(
    seats: Seats, move: Mover, weak: Array, slack: Array, pressed: Array, closed: Array, noise: float
) -> tuple[Array, Array, Array, bool]:
    """Which points are pressed. Newton's method, with each step cut short where the energy stops falling."""
    normals, springs = seats.normals, seats.stiffness
    at_rest, before = (weak @ slack[..., None])[..., 0], None
    for _ in range(_STEPS):
        stiffness, preload = weak.copy(), at_rest.copy()
        stiffness[:, :3, :3] += (closed * springs)[:, None, None] * normals[:, :, None] * normals[:, None]
        preload[:, :3] += (closed * pressed)[:, None] * normals
        motions = move(stiffness, preload)
        wanted = pressed - springs * (motions[:, :3] * normals).sum(1)
        forces = closed * wanted
        if np.abs(np.maximum(wanted, 0) - forces).max() <= 0.1 * noise:
            return closed, motions, stiffness, True
        if before is not None:
            steps = np.geomspace(1e-12, 1, 120)[:, None]
            trial, carried = (old + steps * (new - old) for old, new in zip(before, (wanted, forces), strict=True))
            slopes = ((carried - np.maximum(trial, 0)) * (before[0] - wanted) / np.maximum(springs, 1e-12)).sum(1)
            first = int(np.argmax(slopes > 0)) if slopes[-1] > 0 else -1
            wanted, forces = trial[first], carried[first]
        before, closed = (wanted, forces), wanted > 0
    return forces != 0, motions, stiffness, False


def rigid_mover(points: Array, wrench: Array, about: Array) -> Mover:
    """For one rigid body on fixed points, under a wrench about a point."""
    reach = np.tile(np.eye(6), (len(points), 1, 1))
    reach[:, :3, 3:] = cross(np.eye(3), (points - about)[:, None]).transpose(0, 2, 1)
    back = reach.transpose(0, 2, 1)

    def move(stiffness: Array, preload: Array) -> Array:
        pushed = wrench + (back @ preload[..., None]).sum(0)[:, 0]
        return reach @ np.linalg.solve((back @ stiffness @ reach).sum(0), pushed)

    return move
