"""How two parts lie to one another: in the same room, touching, or one a moved copy of the other."""

import itertools
from collections.abc import Callable, Sequence
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from mecajoints import host
from mecajoints.geometry.body import Body, box_of
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.up import WIDEST_GAP
from mecajoints.vectors import Array, across, cross, point, unit

T = TypeVar("T")

SEATED = 0.1  # mm; no closer by chance
SAME_PLACE = 1 / 3  # of the smaller one's volume; a screw in a tapped hole shares a quarter at most
_COMPARABLE = 0.1  # ratio of volumes below which one part is merely sunk in the other
_SAME = 0.01  # mm
_RAYS = 96
_ASKEW = unit((0.4583, 0.6164, 0.6403))  # along no wall that anyone would draw
_MOST_FACE_PAIRS = 150


def shares(one: Part, other: Part, volume: float) -> bool:
    """Whether more than this volume lies in both."""
    return _most_shared(one, other) > volume and _shared_volume(one, other) > volume


def in_place_of(part: Part, others: Sequence[Part]) -> Part | None:
    """The one whose room it takes; of several that it would replace together, the one that it takes most from."""
    volume = part.body.volume
    others = [other for other in others if volume > _COMPARABLE * other.body.volume]
    for other in others:
        if other.body.volume > _COMPARABLE * volume and shares(
            part, other, SAME_PLACE * min(volume, other.body.volume)
        ):
            return other
    if sum(_most_shared(part, other) for other in others) <= SAME_PLACE * volume:
        return None
    shared = {other: _shared_volume(part, other) for other in others if _most_shared(part, other) > 0.005 * volume}
    return max(shared, key=shared.__getitem__) if sum(shared.values()) > SAME_PLACE * volume else None


def _most_shared(one: Part, other: Part) -> float:
    common = (np.minimum(one.box[1], other.box[1]) - np.maximum(one.box[0], other.box[0])).clip(0)
    return min(float(common.prod()), one.body.volume, other.body.volume)


def _remembered(question: Callable[..., T]) -> Callable[..., T]:
    """For as long as both bodies last: the model is read again each time a part is hidden."""
    answers: WeakKeyDictionary[Body, WeakKeyDictionary[Body, dict[object, T]]] = WeakKeyDictionary()

    def asked(one: Part, other: Part, *more: float) -> T:
        between = np.r_[one.rotation.T @ other.rotation, [one.local(other.translation)]]
        key = (np.round(between, 6) + 0.0).tobytes(), more
        known = answers.setdefault(one.body, WeakKeyDictionary()).setdefault(other.body, {})
        if key not in known:
            known[key] = question(one, other, *more)
        return known[key]

    return asked


@_remembered
def _shared_volume(one: Part, other: Part) -> float:
    """An estimate, from rays through the smaller: the kernel's own intersection is slow where faces coincide."""
    small, large = sorted((one, other), key=lambda part: part.body.volume)
    starts, mine = small.body.study(_rays_through)
    theirs = _crossings(large.body.triangles, large.local(small.placed(starts)), small.turned(_ASKEW) @ large.rotation)
    # A ray that grazes an edge may cross an odd number of times.
    found = [_share(a, b) for a, b in zip(mine, theirs, strict=True) if len(a) and not len(a) % 2 and not len(b) % 2]
    return small.body.volume * float(np.mean(found)) if found else 0.0


def near(part: Part, others: Sequence[Part], gap: float) -> list[Part]:
    boxes = np.array([other.box for other in others]).reshape(-1, 2, 3)
    return [others[i] for i in np.flatnonzero(_meet(part.box, boxes, gap)).tolist() if others[i] is not part]


@_remembered
def touches(one: Part, other: Part, gap: float) -> bool:
    """In doubt, they do."""
    boxes = [_placed_face_boxes(part) for part in (one, other)]
    mine, theirs = np.flatnonzero(_meet(other.box, boxes[0], gap)), np.flatnonzero(_meet(one.box, boxes[1], gap))
    pairs = ((i, j) for i in mine for j in theirs[_meet(boxes[0][i], boxes[1][theirs], gap)])
    faces = one.shape.Faces, other.shape.Faces
    try:
        for count, (i, j) in enumerate(pairs):
            if count >= _MOST_FACE_PAIRS or faces[0][i].distToShape(faces[1][j])[0] <= gap:
                return True
    except RuntimeError:
        return True
    return False


def reached(starts: Sequence[Part], candidates: Sequence[Part], joins: Callable[[Part, Part], bool]) -> list[Part]:
    """The candidates that a chain of `joins(candidate, part)` leads to."""
    found: list[Part] = []
    front, waiting = list(starts), list(candidates)
    while front and waiting:
        front = [part for part in waiting if any(joins(part, other) for other in near(part, front, WIDEST_GAP))]
        found += front
        waiting = [part for part in waiting if part not in front]
    return found


def congruence(one: host.Shape, other: host.Shape) -> Array | None:
    """The (4, 4) motion, perhaps a reflection, that takes a solid onto a copy which is numbered alike."""
    if any(one.countElement(name) != other.countElement(name) for name in ("Vertex", "Edge", "Face")):
        return None
    here, there = (
        np.array([point(v.Point) for v in shape.Vertexes] + [point(face.CenterOfMass) for face in shape.Faces])
        for shape in (one, other)
    )
    left, spread, right = np.linalg.svd((there - there.mean(0)).T @ (here - here.mean(0)))
    if spread[2] < 1e-9 * spread[0]:  # the points lie in one plane, as on a turned part, and no reflection is needed
        left[:, 2] *= np.linalg.det(left @ right)
    motion = np.eye(4)
    motion[:3, :3] = left @ right
    motion[:3, 3] = there.mean(0) - motion[:3, :3] @ here.mean(0)
    return motion if np.abs(carried(motion, here) - there).max() < _SAME else None


def carried(motion: Array, points: ArrayLike) -> Array:
    return np.asarray(np.asarray(points) @ motion[:3, :3].T + motion[:3, 3])


def _meet(box: Array, boxes: Array, gap: float) -> Array:
    return np.asarray(((boxes[:, 0] <= box[1] + gap) & (boxes[:, 1] >= box[0] - gap)).all(1))


def _placed_face_boxes(part: Part) -> Array:
    corners = part.placed(part.body.study(_face_corners))
    return np.stack([corners.min(1), corners.max(1)], axis=1)


def _face_corners(body: Body) -> Array:
    return np.array([list(itertools.product(*box_of(face).T)) for face in body.faces]).reshape(-1, 8, 3)


def _rays_through(body: Body) -> tuple[Array, list[Array]]:
    starts = _points_on_skin(body)
    return starts, _crossings(body.triangles, starts, _ASKEW)


def _points_on_skin(body: Body) -> Array:
    triangles = body.triangles
    if not len(triangles):
        return np.empty((0, 3))
    areas = np.linalg.norm(cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]), axis=1)
    chosen = np.searchsorted(np.cumsum(areas), (np.arange(_RAYS) + 0.5) / _RAYS * areas.sum())
    weights = np.random.default_rng(0).dirichlet((1, 1, 1), _RAYS)
    return np.asarray((triangles[chosen] * weights[..., None]).sum(1))


def _crossings(triangles: Array, starts: Array, way: Array) -> list[Array]:
    """For each line, how far from its start it passes through the skin, in order."""
    frame = np.array([*across(way), way])
    corners, origins = triangles @ frame.T, starts @ frame.T
    low, high, (x, y) = corners.min(1).T, corners.max(1).T, origins.T[:2, :, None]
    line, triangle = np.nonzero((low[0] <= x) & (x <= high[0]) & (low[1] <= y) & (y <= high[1]))
    close = corners[triangle] - origins[line, None]
    weights = cross(close[..., 0], close[..., 1])  # of each corner, at the line
    hit = (weights > 0).all(1) | (weights < 0).all(1)
    depths, line = (weights[hit] * close[hit, :, 2]).sum(1) / weights[hit].sum(1), line[hit]
    return np.split(depths[np.lexsort((depths, line))], np.searchsorted(line, np.arange(1, len(starts))))[: len(starts)]


def _share(mine: Array, theirs: Array) -> float:
    """Of the lengths that a line runs inside one solid, the share that is also inside the other."""
    if not len(theirs):
        return 0.0
    both = np.minimum.outer(mine[1::2], theirs[1::2]) - np.maximum.outer(mine[::2], theirs[::2])
    return float(both.clip(0).sum() / max((mine[1::2] - mine[::2]).sum(), 1e-9))
