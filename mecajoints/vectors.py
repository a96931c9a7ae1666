"""Points and directions: tuples where they are stored, arrays where they are computed with."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
Point: TypeAlias = tuple[float, float, float]


def point(xyz: Any) -> Point:
    """From an array, a list or a FreeCAD vector."""
    return float(xyz[0]), float(xyz[1]), float(xyz[2])


_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def cross(first: ArrayLike, second: ArrayLike) -> Array:
    """Along the last axis. On a few rows, numpy's own costs five times as much."""
    a, b = np.asarray(first), np.asarray(second)
    return a.take(_NEXT, -1) * b.take(_LAST, -1) - a.take(_LAST, -1) * b.take(_NEXT, -1)


def _dot(a: Array, b: Array) -> Array:
    """Along the last axis. On a few rows, numpy's own norm and sum cost several times as much."""
    return np.add.reduce(a * b, -1)


def unit(vectors: ArrayLike) -> Array:
    """One vector or rows of them scaled to length 1; a null vector stays null."""
    array = np.asarray(vectors, dtype=float)
    return array / np.maximum(np.sqrt(_dot(array, array)), 1e-300)[..., None]


def across(axis: ArrayLike) -> tuple[Array, Array]:
    """Two directions that make a right-handed frame with `axis`; x and y for the z axis."""
    normal = unit(axis)
    hint = np.eye(3)[np.argmin(np.round(np.abs(normal), 6))]
    first = unit(hint - (hint @ normal) * normal)
    return first, cross(normal, first)


def distance_to_segments(points: Array, starts: Array, ends: Array) -> Array:
    """Distances between points and segments, broadcast over all but the last axis."""
    along, offset = ends - starts, points - starts
    share = np.minimum(np.maximum(_dot(offset, along) / np.maximum(_dot(along, along), 1e-300), 0), 1)
    aside = offset - share[..., None] * along
    return np.sqrt(_dot(aside, aside))


def distance_to_boxes(boxes: Array, low: Array, high: Array | None = None) -> Array:
    """From points, or from the box with corners `low` and `high`, to (..., 2, 3) boxes; 0 where they meet."""
    beyond = np.maximum(boxes[..., 0, :] - (low if high is None else high), low - boxes[..., 1, :])
    return np.linalg.norm(np.maximum(0, beyond), axis=-1)
