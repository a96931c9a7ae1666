"""The loads on one joint, reduced to its centre: what every check starts from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mecajoints.language import Text
from mecajoints.vectors import Array


@dataclass(frozen=True, eq=False)
class Actions:
    """What acts on the joint's first side, one row per load case, in model axes."""

    names: Sequence[str]
    force: Array  # (n, 3), N
    moment: Array  # (n, 3), N·mm about the joint's centre
    axis: Array  # (3,), from the second side towards the first: a force along it pulls the joint apart
    cycles: Array  # (n,); above 0, the case is a fatigue range
    speed: Array  # (n,), rpm; 0 where not given
    undirected: Array  # (n,); True where shear or bending was given as a bare size, so any direction may be meant
    remarks: Sequence[Text] = ()  # how loads that could be read in two ways were taken

    def __len__(self) -> int:
        return len(self.force)

    @cached_property
    def axial(self) -> Array:
        """Signed: tension is positive."""
        return self.force @ self.axis

    @cached_property
    def torque(self) -> Array:
        """Signed, right-handed about the axis."""
        return self.moment @ self.axis

    @cached_property
    def shear(self) -> Array:
        return np.linalg.norm(self.force - np.outer(self.axial, self.axis), axis=1)

    @cached_property
    def bending(self) -> Array:
        return np.linalg.norm(self.moment - np.outer(self.torque, self.axis), axis=1)

    @property
    def cyclic(self) -> Array:
        return self.cycles > 0
