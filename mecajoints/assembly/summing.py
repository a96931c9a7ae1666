"""Adding up the loads of a connection's joints, case by case."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints.assembly.links import LEVER
from mecajoints.checks.actions import Actions
from mecajoints.joints.base.evaluate import Joint, lay_out, readings
from mecajoints.joints.base.kind import Layout
from mecajoints.joints.base.loads import Loads
from mecajoints.language import Text
from mecajoints.vectors import Array, cross, point


@dataclass(frozen=True, eq=False)
class _Share:
    """One joint's loads."""

    joint: Joint
    layout: Layout
    rows: Array  # of its cases, among those of the connection
    sides: list[Array | None]


class Sums:
    """Cases of one name act together. Those that the load path brings stay apart from those that are typed."""

    def __init__(self, joints: Sequence[Joint]) -> None:
        """Each of `joints` can be laid out."""
        cases: dict[tuple[str, bool, int], int] = {}
        self._shares: dict[Joint, _Share] = {}
        for joint in joints:
            seen, rows = Counter[tuple[str, bool]](), []
            for case in zip(joint.loads.names, joint.loads.is_carried.tolist(), strict=True):
                seen[case] += 1
                rows.append(cases.setdefault((*case, seen[case]), len(cases)))
            if rows:
                self._shares[joint] = _Share(joint, lay_out(joint)[1], np.array(rows), readings(joint))
        self.names = [name for name, _, _ in cases]
        self.carried = np.array([carried for _, carried, _ in cases], dtype=bool)

    @property
    def readings(self) -> range:
        """Two where the side that a load acts on is in doubt."""
        return range(max((len(share.sides) for share in self._shares.values()), default=1))

    def remarks(self, joint: Joint) -> Sequence[Text]:
        """On how its own loads were read."""
        return _actions(self._shares[joint], 0).remarks if joint in self._shares else ()

    def of(self, joints: Sequence[Joint], on: Joint, about: Layout, reading: int = 0, at_worst: bool = False) -> Loads:
        """What `joints` put together on the first side of `on`. `at_worst`: typed loads never cancel."""
        count, axis = len(self.names), np.array(about.axis)
        force, moment, offset = np.zeros((3, count, 3))
        shear, bending, cycles, speed = np.zeros((4, count))
        for share in (self._shares[joint] for joint in joints if joint in self._shares):
            rows, sign = share.rows, _sign(share.joint, on)
            # An axis that no side fixes, such as a ring's, may run either way. Two torques about it still add up.
            turned = sign * np.dot(share.layout.axis, axis) < -0.5
            # A load with a point of its own has its lever from the centre of the whole.
            lever, at = np.subtract(share.layout.centre, about.centre), share.joint.loads.at
            actions = _actions(share, reading, turned, lever)
            levers = np.where(np.isnan(at), lever, 0.0)
            free = actions.undirected
            own_force, own_moment = _directed(actions)
            signs = np.full(len(rows), sign)
            if at_worst:
                agree = (own_force * force[rows]).sum(1) + (own_moment * moment[rows]).sum(1) / LEVER**2
                signs = np.where(self.carried[rows] | (agree == 0), sign, np.sign(agree))
            force[rows] += signs[:, None] * own_force
            moment[rows] += signs[:, None] * (own_moment + cross(levers, own_force))
            shear[rows] += free * actions.shear
            offset[rows] += (free * actions.shear)[:, None] * levers
            bending[rows] += free * actions.bending
            cycles[rows], speed[rows] = np.maximum(cycles[rows], actions.cycles), np.maximum(speed[rows], actions.speed)
        # Shears of no direction whose resultant is off the centre turn it, the way that adds most.
        offset[np.linalg.norm(offset, axis=1) < 1e-4 * shear] = 0
        turning = np.linalg.norm(cross(offset, axis), axis=1)
        moment += np.outer(np.where(moment @ axis < 0, -turning, turning), axis)
        scalars = {"shear": shear, "bending": bending + np.abs(offset @ axis), "cycles": cycles, "speed": speed}
        scalars = {key: column for key, column in scalars.items() if column.any()}
        return Loads(self.names, force, moment, np.full((count, 3), np.nan), scalars, self.carried)

    def cancel(self, joints: Sequence[Joint]) -> bool:
        """Whether loads typed on these joints work against one another, so that their sum hides them."""
        total, largest = np.zeros((len(self.names), 2, 3)), np.zeros((len(self.names), 2))
        for share in (self._shares[joint] for joint in joints if joint in self._shares):
            force, moment = _directed(_actions(share, 0))
            wrench = _sign(share.joint, joints[0]) * np.stack([force, moment / LEVER], axis=1)
            total[share.rows] += wrench
            largest[share.rows] = np.maximum(largest[share.rows], np.linalg.norm(wrench, axis=2))
        left = np.linalg.norm(total, axis=2)
        hidden = (left[:, 0] < 0.9 * largest[:, 0] - 1e-6) | (left.sum(1) < 0.5 * largest.sum(1) - 1e-6)
        return bool((hidden & ~self.carried).any())


def _directed(actions: Actions) -> tuple[Array, Array]:
    """The force and the moment, without what has no direction."""
    free = actions.undirected[:, None]
    return (
        np.where(free, np.outer(actions.axial, actions.axis), actions.force),
        np.where(free, np.outer(actions.torque, actions.axis), actions.moment),
    )


def _actions(share: _Share, reading: int, turned: bool = False, lever: Array | float = 0.0) -> Actions:
    x, y, z = share.layout.axis
    second = share.sides[min(reading, len(share.sides) - 1)]
    return share.joint.loads.reduced(
        point(np.subtract(share.layout.centre, lever)), (-x, -y, -z) if turned else (x, y, z), second
    )


def _sign(joint: Joint, on: Joint) -> float:
    assert joint.site is not None and on.site is not None
    return 1.0 if set(joint.site.sides[0]) & set(on.site.sides[0]) else -1.0
