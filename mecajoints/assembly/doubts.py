"""Parts that keep joints from a verdict, each with what would settle it."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from mecajoints.assembly.links import sizes
from mecajoints.joints.base.evaluate import Joint, evaluate
from mecajoints.joints.base.loads import Loads
from mecajoints.language import Text, tr
from mecajoints.vectors import Array

MATTERS = 0.05  # of a joint's capacity: a doubt that could move its utilisation by more withholds its verdict
_TRIFLING = 2e-3  # of a joint's own load
_MOST_TRIED = 8  # risks on one joint; the lesser ones are taken to be in proportion


class Remedy(Enum):
    WELD = tr("Weld it")
    REST = tr("Let it rest")
    MASS = tr("Make it a mass")
    IGNORE = tr("Ignore it")


@dataclass(frozen=True)
class Doubt:
    parts: tuple[str, ...]  # by name; they are joined to one another
    reason: Text  # as it stands among the reasons or the warnings of the joints concerned
    remedies: tuple[Remedy, ...]  # the likeliest first
    joints: tuple[int, ...] = ()  # those that it leaves unchecked, by their place in the study


@dataclass(frozen=True, eq=False)
class Risk:
    """A load that may or may not be there, or may take one of several ways."""

    doubt: Doubt
    # For each way: the (links, 6, n) wrenches under n loads, and the (n, cases) share of those loads in each case.
    ways: list[tuple[Array, Array]]

    def effects(self, link: int) -> Array:
        """(ways, 6, cases)"""
        return np.array([response[link] @ shares for response, shares in self.ways])


def that_matter(joint: Joint, carried: Loads, effects: Mapping[Risk, Array]) -> list[Risk]:
    """The risks that keep a joint from its verdict, the gravest first."""
    base = np.c_[carried.force, carried.moment]
    weights = {risk: float(sizes(effect).max()) for risk, effect in effects.items()}
    if sum(weights.values()) <= _TRIFLING * sizes(base.T).max() + 1e-9:
        return []
    tried = sorted((risk for risk in weights if weights[risk]), key=lambda risk: -weights[risk])[:_MOST_TRIED]
    cases, rows, owners = list(range(len(base))), [base], [-1] * len(base)
    for number, risk in enumerate(tried):
        for case in _worst_cases(base, effects[risk]):
            changes = np.r_[effects[risk][..., case], -effects[risk][..., case]]
            rows.append(base[case] + changes)
            cases += [case] * len(changes)
            owners += [number] * len(changes)
    usage = _usage(joint, carried, np.concatenate(rows), cases)
    if usage is None:
        return [] if _usage(joint, carried, base, cases[: len(base)]) is None else tried[:3]
    swings = np.array([np.abs(usage - usage[cases])[np.array(owners) == n].max() for n in range(len(tried))])
    swing, reached = swings.sum() * sum(weights.values()) / sum(weights[r] for r in tried), usage[: len(base)].max()
    if reached - swing > 1 or (swing <= MATTERS and reached + swing <= 1):
        return []
    return [tried[n] for n in np.argsort(-swings, kind="stable")[:3] if swings[n] >= 0.2 * swings.max()]


def is_trifling(joint: Joint, carried: Loads, wrenches: Array) -> bool:
    """Whether the joint would hardly feel any of these (n, 6, cases) wrenches, whichever way it acted."""
    rows, cases = wrenches.transpose(0, 2, 1).reshape(-1, 6), list(range(len(carried))) * len(wrenches)
    usage = _usage(joint, carried, np.r_[rows, -rows, np.zeros((1, 6))], [*cases, *cases, 0])
    return usage is not None and bool(np.abs(usage - usage[-1]).max() <= MATTERS)


def worst_within(joint: Joint, carried: Loads, bounds: Array, axes: Array) -> Array | None:
    """The worst (6, cases) wrench whose force and moment are within (2, cases) sizes; None unless the joint bears it.

    The corners of a box round each are tried, which enclose every direction.
    """
    corners = np.array(list(itertools.product((1, -1), repeat=3))) @ axes
    ways = np.array([np.r_[force, moment] for force in corners for moment in corners])
    rows = ways[None] * np.repeat(bounds.T, 3, axis=1)[:, None]
    usage = _usage(joint, carried, rows.reshape(-1, 6), np.repeat(range(len(carried)), len(ways)).tolist())
    if usage is None or usage.max() > 1:
        return None
    return rows[np.arange(len(rows)), usage.reshape(len(rows), -1).argmax(1)].T


def _worst_cases(base: Array, effects: Array) -> set[int]:
    largest = sizes(effects).max(0)
    return {int(largest.argmax()), int(((largest > 0) * (sizes(base.T) + largest)).argmax())}


def _usage(joint: Joint, carried: Loads, rows: Array, cases: Sequence[int]) -> Array | None:
    """The utilisation under each (n, 6) row; None if the joint cannot be judged under them all."""
    scalars = {key: column[list(cases)] for key, column in carried.scalars.items()}
    names, at = [str(n) for n in range(len(rows))], carried.at[list(cases)]
    loads = Loads(names, rows[:, :3], rows[:, 3:], at, scalars, np.ones(len(rows), dtype=bool))
    result = evaluate(replace(joint, loads=loads))
    checks = [check for check in result.checks if not check.rule]
    if result.reasons or not checks:
        return None
    by_row = [
        np.broadcast_to(c.ratios.reshape(len(c.ratios), -1).max(1) if c.ratios.ndim else c.ratios, len(rows))
        for c in checks
    ]
    # A check that adds the cases up, as fatigue does, gives no figure for one row: it cannot be cleared.
    summed = any(check.fatigue and not check.load for check in checks)
    return np.max(by_row, axis=0) + (sizes(rows.T) / sizes(rows.T).max() if summed else 0.0)
