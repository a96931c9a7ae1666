"""Finding the parts of a model, and the faces and edges picked on them, again in a revision of it."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from mecajoints.geometry.fingerprints import Fingerprint, Fingerprinter, coincide, mismatch
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.places import carried, congruence
from mecajoints.vectors import Array

_SAME = 0.01  # mm
_CLEARLY = 0.5  # the best match is at most this far off, as a share of the second best
_MOSTLY = 0.5  # of the box round both, that two parts of different names must share to be one
_TILTED = math.cos(math.radians(10))  # how far a revision may turn a face
_MOST_PARTS = 0.8
_MOST_MOTIONS = 12


def origin_shift(old: Model, new: Model, guesses: Sequence[Array] = ()) -> Array:
    """The (4, 4) motion that lays a revision on the old model: none, unless it is plainly drawn about other axes."""
    before, now, still = old.all_parts, new.all_parts, np.eye(4)
    were, are = (np.array([part.centre_of_mass for part in parts]).reshape(-1, 3) for parts in (before, now))
    volumes = np.array([part.body.volume for part in before])
    twins = np.isclose(volumes[:, None], [part.body.volume for part in now], rtol=1e-5)
    namesakes = np.array([[a.source.label == b.source.label for b in now] for a in before]).reshape(twins.shape)

    def gaps(motion: Array, among: Array) -> Array:
        apart = np.linalg.norm(were[:, None] - carried(motion, are), axis=2)
        return np.asarray(np.where(among, apart, np.inf).min(1, initial=np.inf))

    def in_place(motion: Array) -> int:
        return int((gaps(motion, twins) < _SAME).sum())

    def misfit(motion: Array) -> float:
        return float(volumes @ np.nan_to_num(gaps(motion, namesakes), posinf=0))

    if in_place(still):
        return still
    # The parts that have the fewest twins tell the most.
    pairs = sorted(np.argwhere(twins).tolist(), key=lambda pair: (twins[pair[0]].sum(), -volumes[pair[0]]))
    found = [congruence(now[j].shape, before[i].shape) for i, j in pairs[:_MOST_MOTIONS]]
    motions = [motion for motion in (*guesses, *found) if motion is not None and np.linalg.det(motion) > 0]
    best = min(motions, key=lambda motion: (-in_place(motion), misfit(motion)), default=still)
    # One heavy part that has moved is no change of axes.
    witnessed = in_place(best) > 1 or len(before) == 1 or _among(best, guesses)
    better = misfit(best) < _CLEARLY * misfit(still) - _SAME or in_place(best) > _MOST_PARTS * len(before)
    return best if witnessed and better else still


def _among(motion: Array, others: Sequence[Array]) -> bool:
    return any(np.allclose(motion, other, atol=1e-6) for other in others)


class Revision:
    """Two models in the same axes. Nothing is matched where a second candidate is nearly as good."""

    def __init__(self, old: Model, new: Model) -> None:
        self.successor: dict[Part, Part] = {}
        self._old, self._new = list(old.all_parts), list(new.all_parts)
        self._printer = cache(lambda part: Fingerprinter(part, np.eye(4)))
        self.motion = cache(self._motion)
        self._pair(lambda before, now: _is_unchanged(before, now) and before.source.label == now.source.label)
        self._pair(_is_unchanged)
        shared = {label for label, count in Counter(part.source.label for part in old.all_parts).items() if count > 1}
        # One of several parts of a name is told by its place alone, so it must not have left that.
        self._pair(
            lambda before, now: (
                before.source.label == now.source.label
                and (before.source.label not in shared or _apart(before, now) < _reach(before))
            )
        )
        self._pair(lambda before, now: _common_box(before, now) > _MOSTLY)
        self.gone, self.added = self._old, self._new

    def _pair(self, may_be: Callable[[Part, Part], bool]) -> None:
        gaps = np.array([[_apart(a, b) if may_be(a, b) else np.inf for b in self._new] for a in self._old])
        for row, before in enumerate(self._old if self._new else ()):
            column = _clear_best(gaps[row])
            if column is not None and _clear_best(gaps[:, column]) == row:
                self.successor[before] = self._new[column]
        taken = set(self.successor.values())
        self._old = [part for part in self._old if part not in self.successor]
        self._new = [part for part in self._new if part not in taken]

    def _motion(self, part: Part) -> Array | None:
        """From where it was to where its successor is; None if that has another shape."""
        now = self.successor[part]
        motion = np.eye(4) if _is_unchanged(part, now) else congruence(part.shape, now.shape)
        return motion if motion is not None and np.linalg.det(motion) > 0 else None

    def pick(self, old: Pick) -> Pick | None:
        part = self.successor.get(old.part)
        if part is None:
            return None
        before, now = self._printer(old.part), self._printer(part)
        wanted = before.of(old.element, old.index)
        found = {index: now.of(old.element, index) for index in now.of_sort(wanted, _TILTED)}
        # First, since a plate that has moved by one pitch has other holes where its holes were.
        if self.motion(old.part) is not None and not _is_unchanged(old.part, part):
            return Pick(part, old.element, old.index)
        if same := [index for index, other in found.items() if coincide(other, wanted)]:
            return Pick(part, old.element, same[0])
        fellows = {index: before.of(old.element, index) for index in before.of_sort(wanted, _TILTED)}
        # One that has stayed as it was is no other's successor.
        free = {i: one for i, one in found.items() if not any(coincide(one, other) for other in fellows.values())}
        open_ = {i: one for i, one in fellows.items() if not any(coincide(one, other) for other in found.values())}
        votes = {_mutual(old.index, open_, free, key) for key in ("centre", "share")} - {None}
        if len(votes) != 1 or (index := votes.pop()) is None:
            return None
        # Where some have come or gone, the nearest may be a stranger, unless it is all but in the same place.
        reach = math.sqrt(wanted["size"]) if old.element == "Face" else wanted["size"]
        if len(free) != len(open_) and math.dist(free[index]["centre"], wanted["centre"]) > reach / 4:
            return None
        return Pick(part, old.element, index)

    def shift(self, old: Pick, new: Pick) -> float:
        """mm between the middles of a pick and of its successor."""
        return math.dist(*(self._printer(pick.part).of(pick.element, pick.index)["centre"] for pick in (old, new)))


def _mutual(index: int, old: dict[int, Fingerprint], new: dict[int, Fingerprint], key: str) -> int | None:
    def nearest(wanted: Fingerprint, among: dict[int, Fingerprint]) -> int | None:
        best = _clear_best(np.array([mismatch(wanted, other, key) for other in among.values()]))
        return None if best is None else list(among)[best]

    found = nearest(old[index], new) if index in old else None
    return found if found is not None and nearest(new[found], old) == index else None


def _clear_best(gaps: Array) -> int | None:
    order = np.argsort(gaps)
    if not len(order) or not np.isfinite(gaps[order[0]]):
        return None
    return int(order[0]) if len(order) == 1 or gaps[order[0]] < _CLEARLY * gaps[order[1]] else None


def _apart(one: Part, other: Part) -> float:
    """Between their centres, and between their boxes, which tells a bush from the hub round it."""
    return math.dist(one.centre_of_mass, other.centre_of_mass) + float(np.abs(one.box - other.box).max()) / 2


def _reach(part: Part) -> float:
    return float(np.linalg.norm(part.box[1] - part.box[0]))


def _is_unchanged(one: Part, other: Part) -> bool:
    return (
        math.isclose(one.body.volume, other.body.volume, rel_tol=1e-5)
        and math.dist(one.centre_of_mass, other.centre_of_mass) < _SAME
        and _common_box(one, other) > _MOSTLY
    )


def _common_box(one: Part, other: Part) -> float:
    common = (np.minimum(one.box[1], other.box[1]) - np.maximum(one.box[0], other.box[0])).clip(0)
    return float(common.prod() / (np.maximum(one.box[1], other.box[1]) - np.minimum(one.box[0], other.box[0])).prod())
