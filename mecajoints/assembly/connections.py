"""The joints between two parts act together, so no verdict depends on how they are cut into joints."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mecajoints.assembly.doubles import doubled, overlaps
from mecajoints.assembly.summing import Sums
from mecajoints.errors import InputError, NotCheckable
from mecajoints.geometry.holes.site import HoleSite
from mecajoints.geometry.model import Model
from mecajoints.geometry.seams import WeldSite
from mecajoints.joints.base.evaluate import Joint, evaluate, evaluate_on, faced, lay_out, member_of, worse_side
from mecajoints.joints.base.loads import Loads
from mecajoints.joints.base.result import Result
from mecajoints.joints.weld.sides import are_two_sides
from mecajoints.language import tr
from mecajoints.vectors import Array

__all__ = ["Connection", "checked", "checked_together", "connections_of", "doubled"]

# Joints farther apart than this many times their size have parts that flex between them.
_FAR = 3.0
_REFUSALS = (InputError, NotCheckable, ArithmeticError, np.linalg.LinAlgError)


@dataclass(frozen=True)
class Connection:
    id: str  # from its parts' ids, so it survives renaming, reordering and reopening
    parts: tuple[str, ...]  # by name
    members: tuple[int, ...]  # the places of its joints in the list


def connections_of(joints: Sequence[Joint], model: Model | None) -> list[Connection]:
    """Each joint is in exactly one. One that joins no parts, and a contact, is alone in its own."""
    between: dict[Hashable, list[int]] = defaultdict(list)
    for index, joint in enumerate(joints):
        between[_sides(joint) or index].append(index)
    found, taken = [], defaultdict[str, int](int)
    for sides, members in between.items():
        # In one part, only their shapes tell which joints hold the same thing.
        in_one_part = isinstance(sides, frozenset) and len(sides) == 1
        for group in _linked(members, lambda i, j: _side_by_side(joints[i], joints[j])) if in_one_part else [members]:
            first = joints[group[0]]
            parts = first.site.parts if first.site else ()
            ids = sorted(model.part(name).id if model is not None and name in model else name for name in parts)
            id = "|".join(ids) if isinstance(sides, frozenset) else "|".join([*ids, first.kind.key])
            taken[id] += 1
            found.append(Connection(id if taken[id] == 1 else f"{id}#{taken[id]}", parts, tuple(group)))
    return sorted(found, key=lambda connection: connection.members)


def _sides(joint: Joint) -> frozenset[frozenset[str]] | None:
    site = joint.site
    if site is None or joint.fault is not None or not joint.kind.connects or joint.kind.key == "contact":
        return None
    sides = site.sides
    if isinstance(site, HoleSite):  # a packing may lie under some of the fasteners only
        bearing = {layer.part for stack in site.stacks for layer in stack.layers if layer.share}
        return frozenset(frozenset(side) & bearing for side in sides if side)
    return frozenset(map(frozenset, sides)) if all(sides) else None


def _side_by_side(joint: Joint, other: Joint) -> bool:
    """Whether two are the seams either side of one wall of a weldment, or holes in one wall of a lone part."""
    one, two = joint.site, other.site
    if isinstance(one, WeldSite) and isinstance(two, WeldSite):
        return any(are_two_sides([seam], [its]) for seam in one.seams for its in two.seams)
    if not (isinstance(one, HoleSite) and isinstance(two, HoleSite)):
        return False
    first, stacks = one.stacks[0], (*one.stacks, *two.stacks)
    leans = np.array([stack.axis for stack in stacks]) @ first.axis
    heights = np.array([stack.centre for stack in stacks]) @ first.axis
    opposed = one.face_known and two.face_known and leans.min() < 0
    return bool(np.abs(leans).min() > 0.999 and np.ptp(heights) < first.layers[0].thickness / 2 and not opposed)


def _linked(items: Sequence[Any], link: Callable[[Any, Any], bool]) -> list[list[Any]]:
    """The sets of items that a chain of links joins, each in the order given."""
    groups: list[list[int]] = []
    for index, item in enumerate(items):
        met = [group for group in groups if any(link(items[known], item) for known in group)]
        groups = [group for group in groups if group not in met] + [
            [known for group in met for known in group] + [index]
        ]
    return [[items[index] for index in group] for group in sorted(map(sorted, groups))]


def checked(connection: Connection, loaded: Sequence[Joint]) -> list[Result[Any, Any]]:
    """In the order of its members. `loaded` are all the joints, each with what the load path brings to it."""
    return checked_together([loaded[index] for index in connection.members])


def checked_together(joints: Sequence[Joint]) -> list[Result[Any, Any]]:
    """Of the joints of one connection."""
    if len(joints) == 1:
        return [evaluate(joints[0])]
    clashes = {frozenset(pair) for pair, _ in overlaps(joints)}
    done: dict[tuple[int, ...], list[Result[Any, Any]]] = {}
    results = []
    for index in range(len(joints)):
        # Joints on the same seams or holes are alternatives, and do not act together.
        company = [index]
        for other in range(len(joints)):
            if other != index and not any(frozenset((other, known)) in clashes for known in company):
                company.append(other)
        key = tuple(sorted(company))
        if key not in done:
            done[key] = _acting_together([joints[member] for member in key])
        result = done[key][key.index(index)]
        twins = [joint.name for other, joint in enumerate(joints) if frozenset((other, index)) in clashes]
        if twins and not result.reasons:
            warning = tr("it overlaps {joints}: they are taken as alternatives, and not added", joints=twins)
            result = replace(result, warnings=(*result.warnings, warning))
        results.append(replace(result, connection=tuple(joints), place=index) if len(key) > 1 else result)
    return results


def _acting_together(given: Sequence[Joint]) -> list[Result[Any, Any]]:
    if len(given) == 1:
        return [evaluate(given[0])]
    joints = _facing_one_way(given)
    known = [joint for joint in joints if _is_calculated(joint)]
    # A joint whose load or strength is not known must not seem to relieve the others.
    unknown = [joint for joint in joints if (joint not in known and len(joint.loads)) or joint.obstacles]
    sums = Sums(known)
    groups: dict[Hashable, list[Joint]] = defaultdict(list)
    for joint in known:
        groups[_group_key(joint) or joint].append(joint)
    results = {joint: evaluate(joint) for joint in joints if joint not in known}
    for group in groups.values():
        found = _as_one(group, sums) if len(group) > 1 else None
        for joint, result in zip(group, found or [_alone(joint, sums) for joint in group], strict=True):
            family = [other for other in known if other.kind.family is joint.kind.family]
            if len(family) > (len(group) if found else 1) and list(result.loads.names) == sums.names:
                result = result.with_checks(_shared_checks(joint, family, sums))
            results[joint] = replace(result, warnings=tuple(dict.fromkeys((*result.warnings, *sums.remarks(joint)))))
    for joint, result in results.items():
        names = [other.name for other in unknown if other is not joint]
        if names and not result.reasons:
            reason = tr("it shares its load with {joints}, which could not be checked", joints=names)
            results[joint] = replace(result, reasons=(reason,))
    return [results[joint] for joint in joints]


def _facing_one_way(joints: Sequence[Joint]) -> list[Joint]:
    """Of holes in one wall of a lone part: what shows the free face for some shows it for all."""
    if not all(isinstance(joint.site, HoleSite) and joint.site.lone for joint in joints):
        return list(joints)
    loads = sum((joint.loads for joint in joints), Loads())
    sites: list[Any] = [joint.site for joint in joints]
    lead = next((joint for joint, site in zip(joints, sites, strict=True) if site.face_known), joints[0])
    shown: Any = faced(replace(lead, loads=loads)).site
    turned = [site.facing(-np.array(shown.stacks[0].axis)) for site in sites]
    return [
        replace(joint, site=site if shown.face_known else site.either_face)
        for joint, site in zip(joints, turned, strict=True)
    ]


def _is_calculated(joint: Joint) -> bool:
    with suppress(*_REFUSALS):
        values, layout = lay_out(joint)
        actions = joint.loads.reduced(layout.centre, layout.axis)
        return joint.kind.is_calculated(values) and bool(np.isfinite([actions.force, actions.moment]).all())
    return False


def _group_key(joint: Joint) -> Hashable:
    assert joint.site is not None
    # Which of several parts a typed load acts on is lost in a sum.
    split = any(len(holders) > 1 for holders in joint.site.holders) and not joint.loads.is_carried.all()
    return None if split else joint.kind.group_key(member_of(joint))


def _under(joint: Joint, loads: Loads, others: Sequence[Joint] = ()) -> Result[Any, Any]:
    """`loads` act on its first side."""
    second = np.zeros(max(len(loads), 1), dtype=bool) if joint.kind.sided else None
    return evaluate_on(replace(joint, loads=loads), second, others)


def _alone(joint: Joint, sums: Sums) -> Result[Any, Any]:
    """Under its own loads, listed by the cases of the connection."""
    own = evaluate(joint)
    if list(joint.loads.names) == sums.names or own.actions is None or own.reasons:
        return own
    layout = lay_out(joint)[1]
    return worse_side([_under(joint, sums.of([joint], joint, layout, reading)) for reading in sums.readings])


def _in_group(group: Sequence[Joint], sums: Sums) -> list[Result[Any, Any]]:
    """Each of them under the loads of all. Raises one of the refusals where they cannot be laid out as one."""
    results = []
    for joint in group:
        others = [other for other in group if other is not joint]
        with np.errstate(all="ignore"):
            layout = joint.kind.grouped(member_of(joint), list(map(member_of, others))) if others else lay_out(joint)[1]
        results.append(worse_side([_under(joint, sums.of(group, joint, layout, n), others) for n in sums.readings]))
    return results


def _as_one(group: Sequence[Joint], sums: Sums) -> list[Result[Any, Any]] | None:
    try:
        each = _in_group(group, sums)
        # The sum hides loads that balance within the connection, so the pieces that may have some bear their own too.
        pieces = [[joint] for joint in group] if sums.cancel(group) else _linked(group, _are_close)
        apart = {
            joint: result
            for piece in (pieces if len(pieces) > 1 else ())
            for joint, result in zip(piece, _in_group(piece, sums), strict=True)
        }
    except _REFUSALS:
        return None
    results = []
    for joint, own in zip(group, each, strict=True):
        result = own.with_worst_of(each)
        if (piece := apart.get(joint)) and piece.actions is not None:
            checks = [check for check in piece.checks if not check.rule]
            # Loads that cancel altogether leave the whole with none.
            result = piece if own.actions is None else result.with_checks(checks)
        names = [other.name for other in group if other is not joint]
        assumption = tr("It is checked as one with {joints}, under the sum of their loads.", joints=names)
        results.append(replace(result, assumptions=(assumption, *result.assumptions)))
    return results


def _are_close(joint: Joint, other: Joint) -> bool:
    (one, size), (two, its_size) = _spread(joint), _spread(other)
    return bool(np.linalg.norm(one[:, None] - two, axis=2).min() <= _FAR * max(size, its_size))


def _spread(joint: Joint) -> tuple[Array, float]:
    """Points on it, and its size."""
    site, least = joint.site, 0.0
    if isinstance(site, HoleSite):
        points, least = np.array([stack.centre for stack in site.stacks]), 4 * site.stacks[0].diameter
    else:
        assert isinstance(site, WeldSite)
        points = np.concatenate([seam.points[:: 1 + len(seam.points) // 24] for seam in site.seams])
    return points, max(least, 2 * float(np.linalg.norm(points - site.position, axis=1).max()))


def _shared_checks(joint: Joint, family: Sequence[Joint], sums: Sums) -> list[Any]:
    """Those of a part that several joints load, where they cannot be laid out as one."""
    if not joint.kind.shared_checks or not sums.names:
        return []
    layout = lay_out(joint)[1]
    results = [_under(joint, sums.of(family, joint, layout, n, at_worst=True)) for n in sums.readings]
    return [check for result in results for check in result.checks if check.id in joint.kind.shared_checks]
