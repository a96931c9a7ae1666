"""Convex outlines in a plane, as (n, 2) corners that run anticlockwise."""

import numpy as np

from mecajoints.vectors import Array


def hull(points: Array) -> Array:
    """Of one point, or of points in line, it is that point or their two ends."""

    def chain(ordered: list[list[float]]) -> list[list[float]]:
        kept: list[list[float]] = []
        for x, y in ordered:
            while len(kept) > 1:
                (ax, ay), (bx, by) = kept[-2:]
                if (bx - ax) * (y - ay) - (by - ay) * (x - ax) > 1e-5 * (abs(x - ax) + abs(y - ay)):
                    break
                kept.pop()
            kept.append([x, y])
        return kept[:-1]

    ordered = np.unique(np.round(points, 6), axis=0).tolist()
    return np.array(chain(ordered) + chain(ordered[::-1]) or ordered).reshape(-1, 2)


def area(outline: Array) -> float:
    following = np.roll(outline, -1, axis=0)
    return float((outline[:, 0] * following[:, 1] - outline[:, 1] * following[:, 0]).sum() / 2)


def edges(outline: Array) -> tuple[Array, Array]:
    """The outward normal of each side, and how far that side lies from the origin along it."""
    spans = np.roll(outline, -1, axis=0) - outline
    normals = np.c_[spans[:, 1], -spans[:, 0]] / np.maximum(np.linalg.norm(spans, axis=1), 1e-12)[:, None]
    return normals, (normals * outline).sum(1)
