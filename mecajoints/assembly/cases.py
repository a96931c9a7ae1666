"""From loads and combinations to the cases that are checked, and what acts on which part in each."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from mecajoints.assembly.loading import COMBINATION, LOAD, Applied, factors_of, up_of
from mecajoints.errors import InputError, located
from mecajoints.geometry.model import Model
from mecajoints.geometry.nearest import distance_to
from mecajoints.geometry.parts.part import Part, PartRole
from mecajoints.language import Text, tr
from mecajoints.units import GRAVITY
from mecajoints.vectors import Array, Point, distance_to_boxes, unit

_RIVAL = 2.0  # a part under so many times as far from a load's point as the nearest may be the one that is meant
_ON_IT = 0.6  # mm between a point and a part's facets
_MOST_RIVALS = 4
_MOST_READINGS = 32  # of one case, over the parts that its loads may act on


@dataclass(frozen=True, eq=False)
class PartLoad:
    part: str
    points: Array  # (n, 3)
    wrenches: Array  # (n, 6)
    factors: Array  # (cases,)


@dataclass(frozen=True, eq=False)
class Inertia:
    """Weight, or an acceleration, on every part."""

    acceleration: Array  # mm/s²
    density: float | None  # of the parts that are given no material or mass
    factors: Array  # (cases,)


@dataclass(frozen=True, eq=False)
class Cases:
    names: list[str]  # each combination, each case that is in none, and the loads that name no case together
    cycles: Array
    weighed: Array  # (cases,): whether the parts' own weight is in it
    on_parts: list[PartLoad]
    inertia: list[Inertia]
    warnings: list[Text]


@dataclass(eq=False)
class _Load:
    applied: Applied
    case: str
    acceleration: Array
    spread: list[tuple[str, Array, Array]]  # part, points and wrenches
    rivals: list[str] = field(default_factory=list)  # the parts that its point may belong to, the nearest first
    at_point: Array = field(default_factory=lambda: np.zeros((1, 6)))


def cases_of(applied: Sequence[Applied], model: Model, parts: Mapping[str, Part]) -> Cases:
    warnings: list[Text] = []
    formulas = [item for item in applied if item.role is COMBINATION]
    given = [item for item in applied if item.role is LOAD]
    spelling, cycles, loads = _spellings(given, formulas, warnings), dict[str, float](), []
    for item in given:
        with located(item.place):
            loads.append(load := _read(item, spelling[item.case], model, parts, applied))
            if cycles.setdefault(load.case, item["cycles"] or 0.0) != (item["cycles"] or 0.0):
                raise InputError(tr("all the loads of one case must have the same cycles"))
        if len(load.rivals) > 1:
            text = tr(
                'the point of "{name}" is about as near to each of {parts}: the worst counts; '
                "pick the part that is meant",
                name=item.name,
                parts=load.rivals,
            )
            warnings.append(text)
    checked = _checked(loads, formulas, spelling, cycles)
    columns = [reading for name, factors in checked.items() for reading in _readings(name, factors, loads)]
    on_parts, inertia, weighed = [], [], np.zeros(len(columns), dtype=bool)
    for load in loads:
        row = np.array([factors.get(load.case, 0.0) for _, factors, _ in columns])
        on_parts += [PartLoad(*spread, row) for spread in load.spread]
        for part in load.rivals:
            meant = np.array([chosen.get(load, load.rivals[0]) == part for _, _, chosen in columns])
            on_parts.append(PartLoad(part, np.array([load.applied["at"]]), load.at_point, row * meant))
        if load.acceleration.any():
            inertia.append(Inertia(load.acceleration, load.applied["density"], row))
            weighed |= (row != 0) & load.applied["self_weight"]
    counts = [{cycles[name] for name in factors} for _, factors, _ in columns]
    shared = np.array([count.pop() if len(count) == 1 else 0.0 for count in counts])
    return Cases([name for name, _, _ in columns], shared, weighed, on_parts, inertia, warnings)


def _spellings(loads: Sequence[Applied], formulas: Sequence[Applied], warnings: list[Text]) -> dict[str, str]:
    """Names that differ only in letter case or spaces are one case, unless combinations tell them apart."""
    names = list(dict.fromkeys(load.case for load in loads))
    named: set[str] = set()
    for combination in formulas:
        with located(combination.place):
            named.update(factors_of(combination["formula"] or "", names))
    alike: dict[str, list[str]] = {}
    for name in names:
        alike.setdefault("".join(name.split()).casefold(), []).append(name)
    spelling = {name: name for name in names}
    for group in alike.values():
        if len(group) > 1 and not named.issuperset(group):
            meant = next((name for name in group if name in named), group[0])
            merged = [name for name in group if name == meant or name not in named]
            spelling |= dict.fromkeys(merged, meant)
            warnings.append(tr("the load cases {names} differ only in their spelling, and act together", names=merged))
    return spelling


def _checked(
    loads: Sequence[_Load], formulas: Sequence[Applied], spelling: Mapping[str, str], cycles: Mapping[str, float]
) -> dict[str, dict[str, float]]:
    """The factors on the basic cases, by the name of each case that is checked."""
    combined: dict[str, dict[str, float]] = {}
    for combination in formulas:
        with located(combination.place):
            factors = factors_of(combination["formula"] or "", list(spelling))
            if combination.name in combined or combination.name in spelling:
                raise InputError(tr("a load case already has this name"))
            if len({cycles[name] for name in factors}) > 1:
                raise InputError(tr("it adds cases that do not have the same cycles"))
            combined[combination.name] = factors
    used = {name for factors in combined.values() for name in factors}
    checked = combined | {name: {name: 1.0} for name in cycles if name not in used}
    unnamed = {load.case: 1.0 for load in loads if not load.applied["case"] and load.case not in used}
    if len(unnamed) > 1:
        name = " + ".join(unnamed) if len(unnamed) < 4 else str(tr("All loads together"))
        while name in checked:
            name += "*"
        checked[name] = unnamed
    return checked


def _readings(
    name: str, factors: dict[str, float], loads: Sequence[_Load]
) -> Iterator[tuple[str, dict[str, float], dict[_Load, str]]]:
    """The case once for each choice of the parts that its loads in free air act on."""
    unsure = [load for load in loads if len(load.rivals) > 1 and factors.get(load.case)]
    choices = list(itertools.islice(itertools.product(*(load.rivals for load in unsure)), _MOST_READINGS + 1))
    if len(choices) > _MOST_READINGS:
        names = [load.applied.name for load in unsure]
        raise InputError(tr("the points of {loads} lie between parts: pick the part that each acts on", loads=names))
    for number, choice in enumerate(choices):
        title = str(tr("{case} (on {parts})", case=name, parts=list(choice))) if number else name
        yield title, factors, dict(zip(unsure, choice, strict=True))


def _read(item: Applied, case: str, model: Model, parts: Mapping[str, Part], applied: Sequence[Applied]) -> _Load:
    acceleration = np.array(item["acceleration"] or (0.0, 0.0, 0.0))
    wrench = np.array([*(item["force"] or (0, 0, 0)), *(item["moment"] or (0, 0, 0))], dtype=float)
    if item["self_weight"] or item["mass"]:
        if item["down"] is not None and not any(item["down"]):
            raise InputError(tr("the direction of gravity must not be zero"))
        down = unit(item["down"]) if item["down"] is not None else -np.array(up_of(model, applied))
        # A mass feels the load's own acceleration, as the parts do.
        wrench[:3] += (item["mass"] or 0.0) * (GRAVITY * down + acceleration / 1000)
        acceleration = acceleration + 1000 * GRAVITY * down * item["self_weight"]
    load, patches = _Load(item, case, acceleration, list(_pressures(item))), item.patches
    if not wrench.any():
        if not acceleration.any() and not any(wrenches.any() for _, _, wrenches in load.spread):
            raise InputError(tr("it has no force, moment, pressure or weight"))
    elif item["at"] is not None:
        load.rivals = list(dict.fromkeys(patch.part for patch in patches))
        if len(load.rivals) > 1:
            raise InputError(tr("a load at a given point acts on one part: pick that part only"))
        load.rivals, load.at_point = load.rivals or _parts_at(model, parts, item["at"]), wrench[None]
    elif not patches:
        raise InputError(tr("a force or a moment needs a pick or a point"))
    elif len({patch.element for patch in patches}) > 1:
        raise InputError(tr("a load is spread over faces, edges or vertices, not over a mixture of them"))
    else:
        total = sum(patch.weights.sum() for patch in patches)
        load.spread += [(patch.part, patch.points, np.outer(patch.weights / total, wrench)) for patch in patches]
    return load


def _pressures(item: Applied) -> Iterator[tuple[str, Array, Array]]:
    if item["pressure"] and {patch.element for patch in item.patches} != {"Face"}:
        raise InputError(tr("a pressure needs picked faces"))
    for patch in item.patches if item["pressure"] else ():
        yield patch.part, patch.points, np.c_[-item["pressure"] * patch.outward, np.zeros_like(patch.outward)]


def _parts_at(model: Model, parts: Mapping[str, Part], where: Point) -> list[str]:
    """The part that holds the point; else the nearest, with those that are not much farther."""
    if not model.parts:
        raise InputError(tr("the model has no solid"))
    target = np.array([where])
    outside = distance_to_boxes(model.boxes, target)
    gaps: dict[Part, float] = {}
    for index in np.argsort(outside, kind="stable"):
        if outside[index] > max(_ON_IT, _RIVAL * min(gaps.values(), default=np.inf)):
            break
        part = model.parts[index]
        gap = float(distance_to(part, target)[0])
        gaps[part] = 0.0 if not outside[index] and gap > _ON_IT and part.holds(where) else gap
    limit = max(_ON_IT, _RIVAL * min(gaps.values()) - _ON_IT)
    near = sorted(
        (p for p in gaps if gaps[p] <= max(limit, min(gaps.values()))), key=lambda p: (round(gaps[p], 3), p.id)
    )
    if len(near) > 1:
        near = [part for part in near if parts[part.name].role.value is not PartRole.HARDWARE] or near
    return [part.name for part in near[:_MOST_RIVALS]]
