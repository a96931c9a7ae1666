"""Which face of a part bears on a wall or a floor that is not modelled."""

from contextlib import suppress

import numpy as np

from mecajoints.geometry.holes.plies import cloud_of
from mecajoints.geometry.holes.runs import Run
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.up import WIDEST_GAP
from mecajoints.vectors import Array

_ROUND = np.radians(np.arange(0, 360, 15))


def free_end(model: Model, run: Run) -> int:
    """For holes in one part: 1 where the run's upper face is free, -1 where its lower is, 0 if nothing tells."""
    if run.tapped and (run.shank or run.walls[-1].bore.blind):  # the screw comes in through what is missing
        return -1
    for clue in (_seated, _recessed, _uncovered, _built_on):
        upper, lower = clue(model, run)
        if upper != lower:
            return 1 if upper else -1
    return 0


def _seated(model: Model, run: Run) -> tuple[bool, bool]:
    """A head or a nut lies on the free face. Beyond the other, the fastener leaves room for what is missing."""
    top, bottom = run.walls[0].bearing[1], run.walls[-1].bearing[0]
    for washer in sorted(run.washers, key=lambda washer: abs(washer.low + washer.high - top - bottom)):
        if abs(washer.low - top) < 0.5:
            top = washer.high
        elif abs(washer.high - bottom) < 0.5:
            bottom = washer.low
    shape = run.shank.feature.hardware if run.shank else None
    headed = run.shank is not None and shape is not None and shape.head is not None and run.shank.high < top + 0.5
    riveted = run.shank is not None and shape is not None and shape.head == "rivet" and run.shank.low > bottom - 0.5
    return (
        headed or any(abs(nut.low - top) < 0.5 for nut in run.nuts),
        riveted or any(abs(nut.high - bottom) < 0.5 for nut in run.nuts),
    )


def _recessed(model: Model, run: Run) -> tuple[bool, bool]:
    upper, lower = run.walls[0].mouths[1], run.walls[-1].mouths[0]
    return bool(upper.counterbore or upper.countersink), bool(lower.counterbore or lower.countersink)


def _others(model: Model, run: Run, near: Array) -> list[Part]:
    own = {item.part for item in (*run.walls, *run.hardware, run.filling) if item}
    return [part for part in model.near(near, WIDEST_GAP + 0.5) if part not in own]


def _uncovered(model: Model, run: Run) -> tuple[bool, bool]:
    """A floor that is modelled without its holes closes them."""

    def is_open(height: float, sense: int) -> bool:
        probes = run.origin + np.outer(height + sense * np.array([0.4, WIDEST_GAP + 0.2]), run.axis)
        for part in _others(model, run, probes):
            with suppress(RuntimeError):
                if any(map(part.holds, probes)):
                    return False
        return True

    return is_open(run.walls[0].high, 1), is_open(run.walls[-1].low, -1)


def _built_on(model: Model, run: Run) -> tuple[bool, bool]:
    """The part itself, and what stands on it, cannot reach into the wall."""
    first = run.walls[0]
    high, low = first.high, run.walls[-1].low
    ways = np.c_[np.cos(_ROUND), np.sin(_ROUND)] @ first.part.turned(first.bore.frame)

    def seen(part: Part) -> tuple[Array, Array]:
        points = part.placed(part.body.study(cloud_of)) - run.origin
        return points @ run.axis, points @ ways.T

    heights, spread = seen(first.part)
    # A spigot or a rim may enter the wall, so a little does not count.
    proud = max(WIDEST_GAP, 2 * first.radius)
    above, below = heights.max() - high, low - heights.min()
    for part in _others(model, run, first.part.box):
        its_heights, its_spread = seen(part)
        beside = (its_spread.min(0) > spread.max(0) + WIDEST_GAP).any()
        if (
            not beside
            and its_heights.min() < heights.max() + WIDEST_GAP
            and its_heights.max() > heights.min() - WIDEST_GAP
        ):
            above, below = max(above, its_heights.max() - high), max(below, low - its_heights.min())
    return bool(above > proud), bool(below > proud)
