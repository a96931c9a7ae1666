"""The assembly as bodies tied by links. A motion or a wrench has six terms, translation or force first."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mecajoints.vectors import Array, across, cross, unit

GROUND = 0  # the body that supports tie to
RIGID = 1e10  # N/mm: a thousand times a stout weld, and still far from the limits of floating point
LEVER = 100.0  # mm, to compare rotations with translations


@dataclass(frozen=True, eq=False)
class Link:
    """A spring at a point between two bodies. Its wrench is what the first body puts on it."""

    first: int
    second: int
    at: Array
    stiffness: Array  # 6 × 6

    @cached_property
    def held(self) -> Array:
        """Rows: the wrenches that it can pass."""
        scale = np.repeat([1.0, LEVER], 3)
        strengths, modes = np.linalg.eigh(self.stiffness / np.outer(scale, scale))
        return modes[:, strengths > 1e-11 * strengths[-1]].T * scale

    @property
    def is_full(self) -> bool:
        return len(self.held) == 6


@dataclass(frozen=True, eq=False)
class Burden:
    """Loads on one body: a few shapes, and how much of each acts in each load case."""

    body: int
    points: Array  # (n, 3)
    wrenches: Array  # (n, 6, shapes)
    factors: Array  # (shapes, cases)
    weight: bool = False  # the body's own, or its inertia

    def about(self, place: Array) -> Array:
        """The (6, cases) resultant."""
        return (carry(self.points - place).transpose(0, 2, 1) @ self.wrenches).sum(0) @ self.factors


def sizes(wrenches: Array) -> Array:
    """(..., cases) from (..., 6, cases)."""
    return np.linalg.norm(wrenches[..., :3, :], axis=-2) + np.linalg.norm(wrenches[..., 3:, :], axis=-2) / LEVER


def rigid(axis: Array | None = None, held: tuple[str, ...] = ("axial", "shear", "torque", "bending")) -> Array:
    """The stiffness of a link that allows no motion in the components named, and any in the others."""
    normal = unit([0, 0, 1] if axis is None else axis)
    along, sideways = np.outer(normal, normal), sum(np.outer(side, side) for side in across(normal))
    stiffness = np.zeros((6, 6))
    stiffness[:3, :3] = RIGID * (along * ("axial" in held) + sideways * ("shear" in held))
    stiffness[3:, 3:] = RIGID * LEVER**2 * (along * ("torque" in held) + sideways * ("bending" in held))
    return stiffness


def carry(offsets: Array) -> Array:
    """(..., 6, 6): a rigid body's motion at `offsets`, from that at its origin. The transpose brings a wrench back."""
    matrix = np.broadcast_to(np.eye(6), (*offsets.shape[:-1], 6, 6)).copy()
    x, y, z = np.moveaxis(offsets, -1, 0)
    matrix[..., 0, 4], matrix[..., 0, 5] = z, -y
    matrix[..., 1, 3], matrix[..., 1, 5] = -z, x
    matrix[..., 2, 3], matrix[..., 2, 4] = y, -x
    return matrix


def moved_back(wrenches: Array, offsets: Array) -> Array:
    """(n, 6) wrenches that act at `offsets`, about the origin."""
    return np.concatenate([wrenches[:, :3], wrenches[:, 3:] + cross(offsets, wrenches[:, :3])], axis=1)
