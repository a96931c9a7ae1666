"""What solving an assembly gives, whatever the method: joint loads, reactions, forces along members, displacements."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from mecajoints.joints.base.loads import Loads
from mecajoints.vectors import Array, Point


@dataclass(frozen=True, eq=False)
class Reaction:
    """What a support puts on the assembly, one row per load case."""

    support: str
    part: str
    at: Point
    force: Array
    moment: Array
    estimate: bool


@dataclass(frozen=True, eq=False)
class Member:
    """The forces along a slender part."""

    points: Array  # (n, 3) on its line of centroids, in order
    axes: Array  # rows: along it, then its section's principal axes
    # (n, 6, cases) in those axes: N, V_y, V_z, T, M_y and M_z, of all that acts beyond each point. Tension is positive.
    forces: Array


@dataclass(frozen=True, eq=False)
class Displacements:
    points: Array  # (n, 3) of one part
    motions: Array  # (n, 6, cases): mm, then radians, in model axes

    @property
    def largest(self) -> Array:
        """mm, by case."""
        return np.linalg.norm(self.motions[:, :3], axis=1).max(0)


# By part's name. A weldment that is one solid has several members; a part that no joint holds has neither.
Fields = tuple[Mapping[str, Sequence[Member]], Mapping[str, Displacements]]


@dataclass(eq=False)
class Solution:
    """Each case is solved whole: with contacts, the result of a sum of cases is not the sum of their results."""

    cases: Sequence[str] = ()
    loads: dict[int, Loads] = field(default_factory=dict)  # by each joint's place in the list that was solved
    estimates: set[int] = field(default_factory=set)  # the joints whose load statics alone does not decide
    reactions: list[Reaction] = field(default_factory=list)
    residual: float | None = None  # the worst imbalance of any part, over the size of its load case
    work_out_fields: Callable[[], Fields] = lambda: ({}, {})  # the joints' checks need neither, so they wait

    @cached_property
    def _fields(self) -> Fields:
        return self.work_out_fields()

    @property
    def members(self) -> Mapping[str, Sequence[Member]]:
        return self._fields[0]

    @property
    def displacements(self) -> Mapping[str, Displacements]:
        return self._fields[1]
