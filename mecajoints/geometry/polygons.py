"""In a plane, a convex outline is (n, 2) corners, anticlockwise; a region is its (n, 2, 2) boundary segments."""

import numpy as np

from mecajoints.vectors import Array, distance_to_segments

_MARGIN = 0.05  # mm, so that a corner on another region's edge is kept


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


def centroid(outline: Array) -> Array:
    following = np.roll(outline, -1, axis=0)
    doubled = outline[:, 0] * following[:, 1] - outline[:, 1] * following[:, 0]
    return doubled @ (outline + following) / (3 * doubled.sum())


def edges(outline: Array) -> tuple[Array, Array]:
    """The outward normal of each side, and how far that side lies from the origin along it."""
    spans = np.roll(outline, -1, axis=0) - outline
    normals = np.c_[spans[:, 1], -spans[:, 0]] / np.maximum(np.linalg.norm(spans, axis=1), 1e-12)[:, None]
    return normals, (normals * outline).sum(1)


def thinned(outline: Array, most: int) -> Array:
    """At most so many of its corners: those that cut off the least go first, so what is left lies inside it."""
    while len(outline) > most:
        before, after = np.roll(outline, 1, axis=0) - outline, np.roll(outline, -1, axis=0) - outline
        outline = np.delete(
            outline, np.round(np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]), 4).argmin(), 0
        )
    return outline


def common(regions: list[Array]) -> Array:
    """The corners of what several plane regions have in common; each is given by its boundary's segments."""
    if not all(map(len, regions)):
        return np.empty((0, 2))
    low = np.max([region.min((0, 1)) for region in regions], axis=0) - _MARGIN
    high = np.min([region.max((0, 1)) for region in regions], axis=0) + _MARGIN
    close = [region[((region.max(1) >= low) & (region.min(1) <= high)).all(1)] for region in regions]
    crossings = [_crossings(one, other) for i, one in enumerate(close) for other in close[:i]]
    points = np.concatenate([*(region.reshape(-1, 2) for region in close), *crossings])
    points = points[np.unique(np.round(points, 3) @ (1, 1j), return_index=True)[1]]
    points = points[((points >= low) & (points <= high)).all(1)]
    for region in regions:
        chunks = np.array_split(points, 1 + len(points) * len(region) // 200_000)
        points = np.concatenate([chunk[inside(chunk, region)] for chunk in chunks])
    return points


def _crossings(one: Array, other: Array) -> Array:
    def cross(a: Array, b: Array) -> Array:
        return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]

    found = [np.empty((0, 2))]
    for chunk in np.array_split(one, 1 + len(one) * len(other) // 200_000):
        along, its_along = (chunk[:, 1] - chunk[:, 0])[:, None], other[:, 1] - other[:, 0]
        between, turn = other[:, 0] - chunk[:, None, 0], cross(along, its_along)
        turn = np.where(np.abs(turn) < 1e-6, np.nan, turn)
        share, its_share = cross(between, its_along) / turn, cross(between, along) / turn
        rows, columns = np.nonzero((share > 0) & (share < 1) & (its_share > 0) & (its_share < 1))
        found.append(chunk[rows, 0] + share[rows, columns, None] * along[rows, 0])
    return np.concatenate(found)


def within(points: Array, region: Array) -> Array:
    """Whether each point lies in the region. One on its boundary may go either way."""
    (x0, y0), (x1, y1) = region[:, 0].T, region[:, 1].T
    x, y = points[:, :1], points[:, 1:]
    crossed = ((y0 > y) != (y1 > y)) & (((x0 - x) * (y1 - y0) + (y - y0) * (x1 - x0) > 0) == (y1 > y0))
    return crossed.sum(1) % 2 == 1


def inside(points: Array, region: Array) -> Array:
    """Whether each point lies in the region or on its boundary."""
    found = within(points, region)
    found[~found] = distance_to_segments(points[~found, None], region[:, 0], region[:, 1]).min(1) < 0.03
    return found
