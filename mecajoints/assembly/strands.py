"""A joint that ties three parts or more is a strand for each two of them, and each strand gets its own load."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mecajoints.checks.findings import Check
from mecajoints.geometry.holes.site import HoleSite, Stack
from mecajoints.geometry.seams import Seam, WeldSite
from mecajoints.geometry.site import Site
from mecajoints.joints.base.evaluate import Joint, evaluate
from mecajoints.joints.base.loads import Loads
from mecajoints.joints.base.result import Result
from mecajoints.language import tr
from mecajoints.vectors import point

# Typed for the joint as a whole, these cannot be shared out among its strands.
_OF_THE_WHOLE = ("length", "seam_throats", "section_area", "runs", "count", "holes", "positions")


def strands_of(joint: Joint) -> list[Joint]:
    """They have none of the joint's own loads. Empty for a joint that is not cut up."""
    site = joint.site
    if site is None or joint.fault is not None or all(len(holders) < 2 for holders in site.holders):
        return []
    if any(key in joint.typed for key in _OF_THE_WHOLE):
        return []
    sites: Sequence[Site] = (
        _seams(site) if isinstance(site, WeldSite) else _stacks(site) if isinstance(site, HoleSite) else ()
    )
    return [replace(joint, site=own, loads=Loads(), picks=(), laid_out=[]) for own in sites] if len(sites) > 1 else []


def _seams(site: WeldSite) -> list[WeldSite]:
    by_pair: dict[tuple[str, str], list[Seam]] = {}
    for seam in site.seams:
        by_pair.setdefault(seam.parts, []).append(seam)
    return [
        WeldSite(sides=((first,), (second,)), position=point(seams[0].points.mean(0)), seams=tuple(seams))
        for (first, second), seams in by_pair.items()
    ]


def _stacks(site: HoleSite) -> list[HoleSite]:
    by_sides: dict[tuple[tuple[str, ...], ...], list[Stack]] = {}
    for stack in site.stacks:
        sides = (sorted({layer.part for layer in stack.layers if layer.side == side}) for side in (0, 1))
        by_sides.setdefault(tuple(map(tuple, sides)), []).append(stack)
    return [
        replace(
            site,
            sides=(first, second),
            stacks=tuple(stacks),
            position=point(np.mean([s.centre for s in stacks], 0)),
            contact=(),
        )
        for (first, second), stacks in by_sides.items()
    ]


def worst_of(results: Sequence[Result[Any, Any]]) -> int:
    return min(range(len(results)), key=lambda index: results[index].severity)


def as_whole(joint: Joint, strands: Sequence[Result[Any, Any]]) -> Result[Any, Any]:
    """The joint as it is drawn, with the worst of each check over its strands and its own loads."""
    whole = evaluate(joint)
    results = [*strands, *([whole] if len(joint.loads) else [])]
    worst, checks = results[worst_of(results)], dict[str, Check]()
    for check in sorted((check for result in results for check in result.checks), key=lambda c: c.utilisation):
        checks[check.id] = check

    def gathered(name: str) -> tuple[Any, ...]:
        return tuple(dict.fromkeys(item for result in results for item in getattr(result, name)))

    apart = tr(
        "It is checked apart between each two of its parts; the figures are those of {parts}.", parts=worst.parts
    )
    return replace(
        worst,
        values=whole.values,
        site=whole.site,
        layout=whole.layout,
        detail=whole.detail if worst is whole else None,
        checks=tuple(checks.values()),
        reasons=gathered("reasons"),
        warnings=gathered("warnings"),
        not_covered=gathered("not_covered"),
        assumptions=(apart, *gathered("assumptions")),
    )
