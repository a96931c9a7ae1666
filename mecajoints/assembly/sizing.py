"""Proposing the smallest standard size that holds, and finding how far the loads may grow."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from mecajoints import progress
from mecajoints.assembly.connections import checked_together, connections_of
from mecajoints.assembly.study import Study, study
from mecajoints.checks.findings import Verdict
from mecajoints.joints.base.evaluate import Joint
from mecajoints.joints.base.inputs import Number
from mecajoints.joints.base.kind import Size
from mecajoints.joints.base.result import Result
from mecajoints.language import Text, tr
from mecajoints.units import PLAIN

TARGET = Number(
    "target", tr("Target utilisation"), tr("Sizing keeps each joint at or under it."), PLAIN, most=1, default=1.0
)
_ROUNDS = 6  # a new size changes a joint's stiffness, and so what it draws from a closed frame
_MOST_FACTOR = 1e4


@dataclass(frozen=True, eq=False)
class Sizing:
    before: Result[Any, Any]
    after: Result[Any, Any]  # with the proposal, and with those for the other joints
    inputs: Mapping[str, Any] = field(default_factory=dict)  # plain values to type
    needs: Text | None = None  # the change to the model without which the proposal must not be applied
    problem: Text | None = None  # why there is no proposal

    @property
    def applicable(self) -> bool:
        return bool(self.inputs) and self.needs is None


def size(found: Study, target: float = 1.0, only: Collection[int] | None = None) -> dict[int, Sizing]:
    """By each joint's place in the study. `target` is the utilisation not to pass."""
    chosen = range(len(found.given)) if only is None else sorted(only)
    connections = [c for c in connections_of(found.joints, found.model) if any(index in chosen for index in c.members)]
    sizings: dict[int, Sizing] = {}
    ranks = dict.fromkeys(connections, 0)
    current = found
    for round_number in range(_ROUNDS):
        earlier = dict(sizings)
        for connection in progress.each(tr("Sizing the joints"), connections):
            members = connection.members
            joints = [replace(current.joints[index], typed=found.given[index].typed) for index in members]
            before = {place: found.results[index] for place, index in enumerate(members) if index in chosen}
            # After the second round sizes only grow, so that two joints cannot trade load for ever.
            ranks[connection], each = _smallest(joints, before, target, ranks[connection] * (round_number > 1))
            sizings |= {members[place]: sizing for place, sizing in each.items()}
        sizings = dict(sorted(sizings.items()))
        settled = all(index in earlier and earlier[index].inputs == sizings[index].inputs for index in chosen)
        if settled or found.path is None or not found.path.estimates:
            return sizings
        sized = [
            _typed(j, sizings[i].inputs) if i in sizings and sizings[i].applicable else j
            for i, j in enumerate(found.given)
        ]
        current = study(sized, found.model, found.applied)
    return {i: replace(s, after=current.results[i]) if s.applicable else s for i, s in sizings.items()}


def _typed(joint: Joint, inputs: Mapping[str, Any]) -> Joint:
    return replace(joint, typed={**joint.typed, **inputs})


def _smallest(
    joints: Sequence[Joint], before: Mapping[int, Result[Any, Any]], target: float, start: int
) -> tuple[int, dict[int, Sizing]]:
    """Of the joints of one connection, those at the places of `before`. They go through their sizes in step."""

    def refused(place: int, problem: Text) -> Sizing:
        return Sizing(before[place], before[place], problem=problem)

    sizings, choices = {}, {}
    for place, result in before.items():
        if result.layout is None or result.actions is None:
            sizings[place] = refused(place, tr("it cannot be sized while unchecked: {cause}", cause=result.summary))
        elif sizes := list(result.kind.sizes(result)):
            choices[place] = sizes
        else:
            sizings[place] = refused(place, tr("this joint has no standard size to choose from"))
    last = None
    for rank, step in list(enumerate(_steps(choices)))[start:]:
        tried = [_tried(joint, step[place]) if place in step else joint for place, joint in enumerate(joints)]
        last = checked_together(tried)
        if all(_holds(last[place], target) for place in step):
            return rank, sizings | {n: Sizing(before[n], last[n], size.inputs, size.needs) for n, size in step.items()}
    for place in choices:
        held = last is not None and before[place].verdict is Verdict.PASS and last[place].verdict is not Verdict.PASS
        cause = last[place].summary if last is not None and held else before[place].summary
        sizings[place] = refused(place, tr("no standard size will do ({cause}): change the design", cause=cause))
    return 0, sizings


def _steps(choices: Mapping[int, Sequence[Size]]) -> Iterator[dict[int, Size]]:
    """What fits the model as it is comes first."""
    fitting = {place: [size for size in sizes if size.needs is None] for place, sizes in choices.items()}
    for lists in (fitting, choices) if all(fitting.values()) else (choices,):
        for rank in range(max(map(len, lists.values()), default=0)):
            step = {place: sizes[min(rank, len(sizes) - 1)] for place, sizes in lists.items()}
            if lists is fitting or not all(fitting.values()) or any(size.needs for size in step.values()):
                yield step


def _tried(joint: Joint, size: Size) -> Joint:
    return replace(_typed(joint, size.inputs), as_if=size.needs is not None)


def _holds(result: Result[Any, Any], target: float) -> bool:
    return result.verdict is Verdict.PASS and result.utilisation is not None and result.utilisation <= target


def load_factor(joint: Joint, result: Result[Any, Any]) -> float | None:
    """By how much its connection's loads may grow. 0 if it fails under none; None if unchecked or out of reach."""
    if result.utilisation is None or result.reasons:
        return None
    if any(check.rule and check.verdict is Verdict.FAIL for check in result.checks):
        return 0.0

    def utilisation(factor: float) -> float:
        scaled = [replace(each, loads=each.loads.scaled(factor)) for each in result.connection or (joint,)]
        return checked_together(scaled)[result.place].utilisation or 2.0

    # Most checks are in proportion to the load, and the first guess is then the answer.
    low, high, factor, reached = 0.0, 2 * _MOST_FACTOR, 1.0, result.utilisation
    if reached < 1 / _MOST_FACTOR:
        return None
    for attempt in range(60):
        if abs(reached - 1) < 1e-4:
            return factor / max(reached, 1)
        low, high = (factor, high) if reached < 1 else (low, factor)
        if high - low < 1e-4 * high or high < 1e-4 or low >= _MOST_FACTOR:
            break
        guess = factor / reached
        halfway = (low * high) ** 0.5 if low else high / 10
        factor = guess if attempt < 2 and low < guess < high else halfway
        reached = utilisation(factor)
    return None if low >= _MOST_FACTOR else low


def load_factors(found: Study) -> list[float | None]:
    known: dict[object, float | None] = {}
    factors = []
    for index in progress.each(tr("Finding the weakest joint"), range(len(found.joints))):
        joint, result = found.joints[index], found.results[index]
        key = result.connection or joint, result.utilisation, result.reasons
        if key not in known:
            known[key] = load_factor(joint, result)
        factors.append(known[key])
    return factors


def weakest(found: Study, factors: list[float | None]) -> tuple[Result[Any, Any], float] | None:
    """The checked joint that reaches its limit first."""
    known = [(result, factor) for result, factor in zip(found.results, factors, strict=True) if factor is not None]
    return min(known, key=lambda pair: (pair[1], pair[0].severity), default=None)
