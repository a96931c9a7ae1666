"""Joints that are entered twice: two that share a seam, a hole, a key or a seat, wholly or partly."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from mecajoints.errors import InputError, NotCheckable
from mecajoints.geometry.friction.sites import SeatSite
from mecajoints.geometry.holes.site import HoleSite, Stack
from mecajoints.geometry.seams import WeldSite
from mecajoints.geometry.shafts.sites import KeySite, PinSite, SplineSite
from mecajoints.joints.base.evaluate import Joint, lay_out
from mecajoints.joints.weld.layout import WeldLayout, path_of
from mecajoints.language import Text, tr
from mecajoints.vectors import Array, cross, distance_to_segments

_SAME = 0.5  # mm
_LEAST_SHARED = 2.0  # mm of seam or seat; less is two that meet end to end


def doubled(joints: Sequence[Joint]) -> dict[int, Text]:
    """By each joint's place in the list."""
    reasons: dict[int, Text] = {}
    for pair, what in overlaps(joints):
        for own, other in (pair, pair[::-1]):
            reason = tr(
                'it has {what} in common with "{other}", which would count twice: delete one, or change its picks',
                what=what,
                other=joints[other].name,
            )
            reasons.setdefault(own, reason)
    return reasons


def overlaps(joints: Sequence[Joint]) -> Iterator[tuple[tuple[int, int], Text]]:
    """Each two that are doubled, with what they share."""
    by_parts: dict[frozenset[str], list[int]] = defaultdict(list)
    for index, joint in enumerate(joints):
        if joint.site is not None and joint.kind.connects:
            parts = joint.site.parts
            for names in combinations(parts, min(len(parts), 2)):
                by_parts[frozenset(names)].append(index)
    for pair in sorted({pair for near in by_parts.values() for pair in combinations(near, 2)}):
        if what := _shared(joints[pair[0]], joints[pair[1]]):
            yield pair, what


def _shared(joint: Joint, other: Joint) -> Text | None:
    one, two = joint.site, other.site
    if isinstance(one, WeldSite) and isinstance(two, WeldSite):
        return tr("a seam") if _share_a_seam(joint, other) else None
    if isinstance(one, HoleSite) and isinstance(two, HoleSite):
        return tr("a hole") if _share_a_hole(one.stacks, two.stacks) else None
    if isinstance(one, PinSite | HoleSite) and isinstance(two, PinSite | HoleSite):
        pin, rest = (one, two) if isinstance(one, PinSite) else (two, one)
        assert isinstance(pin, PinSite)
        places = [rest.centre] if isinstance(rest, PinSite) else [stack.centre for stack in rest.stacks]
        offsets = np.array(places) - pin.centre
        in_line = np.linalg.norm(cross(offsets, pin.pin_axis), axis=1) < dict(pin.sizes)["diameter"] / 2
        return tr("a hole") if (in_line & (np.abs(offsets @ pin.pin_axis) <= pin.grip / 2 + _SAME)).any() else None
    if isinstance(one, KeySite) and isinstance(two, KeySite):
        same_way = (np.array(one.radials) @ np.array(two.radials).T).max() > 0.99
        return tr("a key") if same_way and _share_a_length(one, two) else None
    if isinstance(one, SeatSite | SplineSite) and isinstance(two, SeatSite | SplineSite):
        alike = isinstance(one, SeatSite) == isinstance(two, SeatSite)
        return tr("a seat") if alike and _share_a_length(one, two) else None
    return None


def _share_a_length(one: KeySite | SeatSite | SplineSite, other: KeySite | SeatSite | SplineSite) -> bool:
    def span(site: KeySite | SeatSite | SplineSite) -> Array:
        if isinstance(site, KeySite):
            ends = np.array(site.extent)
        else:
            ends = np.array([-0.5, 0.5]) * (site.extent if isinstance(site, SeatSite) else site.length)
        return np.sort((site.position + np.outer(ends, site.axis)) @ one.axis)

    aside = np.linalg.norm(cross(np.subtract(other.position, one.position), one.axis))
    (low, high), (its_low, its_high) = span(one), span(other)
    shared = min(high, its_high) - max(low, its_low)
    return bool(
        aside < _SAME and abs(np.dot(one.axis, other.axis)) > 0.99 and shared > min(_LEAST_SHARED, (high - low) / 2)
    )


def _share_a_hole(ones: Sequence[Stack], others: Sequence[Stack]) -> bool:
    centres = np.array([stack.centre for stack in others])
    for stack in ones:
        aside = np.linalg.norm(cross(centres - stack.centre, stack.axis), axis=1)
        for other in (others[index] for index in np.flatnonzero(aside < stack.diameter / 2).tolist()):
            shared = [
                layer
                for layer in stack.layers
                for its in other.layers
                if layer.part == its.part and np.linalg.norm(np.subtract(layer.centre, its.centre)) < _SAME
            ]
            # A screw may go into each end of one tapped hole.
            if len(shared) == len(stack.layers) or any(not layer.tapped for layer in shared):
                return True
    return False


def _share_a_seam(joint: Joint, other: Joint) -> bool:
    lines, its_lines = _deposits(joint), _deposits(other)
    if not lines or not its_lines:
        return False
    starts, ends, ways = (
        np.concatenate([line[rows, column] for line in its_lines])
        for rows, column in ((np.s_[:-1], 0), (np.s_[1:], 0), (np.s_[1:], 1))
    )
    low, high = np.minimum(starts, ends).min(0) - _SAME, np.maximum(starts, ends).max(0) + _SAME
    for line in lines:
        if (line[:, 0].min(0) > high).any() or (line[:, 0].max(0) < low).any():
            continue
        along = np.append(0, np.linalg.norm(np.diff(line[:, 0], axis=0), axis=1).cumsum())
        steps = np.linspace(0, along[-1], min(2 + int(along[-1]), 2000))
        probes = np.array([np.interp(steps, along, column) for column in line.reshape(-1, 6).T]).T
        close = distance_to_segments(probes[:, None, :3], starts, ends) < _SAME
        # The two faces of a thin sheet are close, but their welds face away from each other.
        met = (close & (probes[:, 3:] @ ways.T > 0.7)).any(1)
        if (met[1:] & met[:-1]).sum() * steps[1] > min(_LEAST_SHARED, along[-1] / 2):
            return True
    return False


def _deposits(joint: Joint) -> list[Array]:
    """Where there is weld metal: for each stretch, rows of a point and the way that the weld faces there."""
    assert isinstance(joint.site, WeldSite)
    try:
        layout = lay_out(joint)[1]
        assert isinstance(layout, WeldLayout)
        paths = [path for weld in layout.welds for path in weld.deposits]
    except (InputError, NotCheckable):
        paths = [path_of(seam) for seam in joint.site.seams]
    return [np.stack([path.points, path.outward], axis=1) for path in paths]
