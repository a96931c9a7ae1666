"""From loads and combinations to wrenches on parts, by load case."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints.assembly.loading import COMBINATION, LOAD, Applied, factors_of
from mecajoints.errors import InputError, located
from mecajoints.geometry.model import Model
from mecajoints.geometry.nearest import nearest_part
from mecajoints.language import tr
from mecajoints.units import GRAVITY
from mecajoints.vectors import Array, unit


@dataclass(frozen=True, eq=False)
class PartLoad:
    name: str
    case: int
    part: str
    points: Array  # (n, 3)
    wrenches: Array  # (n, 6)


@dataclass(frozen=True, eq=False)
class Cases:
    on_parts: list[PartLoad]
    per_volume: Array  # (basic cases, 3), N/mm³: weight and inertia
    # What the joints are checked under: each combination, and each case that is in none.
    names: list[str]
    factors: Array  # (basic cases, checked cases)
    cycles: Array


def cases_of(applied: Sequence[Applied], model: Model) -> Cases:
    loads = [item for item in applied if item.role is LOAD]
    basic = {name: index for index, name in enumerate(dict.fromkeys(load.case for load in loads))}
    on_parts, per_volume, cycles = [], np.zeros((len(basic), 3)), dict[str, float]()
    for load in loads:
        with located(load.place):
            case, weight = basic[load.case], _per_volume(load)
            spread = list(_on_parts(load, model))
            if not weight.any() and not any(wrenches.any() for _, _, wrenches in spread):
                raise InputError(tr("it has no force, moment, pressure or weight"))
            if cycles.setdefault(load.case, load["cycles"] or 0.0) != (load["cycles"] or 0.0):
                raise InputError(tr("all the loads of one case must have the same cycles"))
            on_parts += [PartLoad(load.name, case, *found) for found in spread]
            per_volume[case] += weight
    combined: dict[str, dict[str, float]] = {}
    for combination in (item for item in applied if item.role is COMBINATION):
        with located(combination.place):
            factors = factors_of(combination["formula"] or "", list(basic))
            if combination.name in combined or combination.name in basic:
                raise InputError(tr("a load case already has this name"))
            if len({cycles[name] for name in factors}) > 1:
                raise InputError(tr("it adds cases that do not have the same cycles"))
            combined[combination.name] = factors
    used = {name for factors in combined.values() for name in factors}
    checked = combined | {name: {name: 1.0} for name in basic if name not in used}
    matrix = np.array([[factors.get(name, 0.0) for factors in checked.values()] for name in basic])
    counts = np.array([cycles[next(iter(factors))] for factors in checked.values()])
    return Cases(on_parts, per_volume, list(checked), matrix, counts)


def _per_volume(load: Applied) -> Array:
    acceleration = np.array(load["acceleration"] or (0.0, 0.0, 0.0))
    if load["self_weight"]:
        if not any(load["down"] or (1,)):
            raise InputError(tr("the direction of gravity must not be zero"))
        acceleration += 1000 * GRAVITY * unit(load["down"] or (0, 0, -1))
    return (load["density"] or 7.85e-6) * acceleration / 1000  # a kilogram at 1 mm/s² takes a millinewton


def _on_parts(load: Applied, model: Model) -> Iterator[tuple[str, Array, Array]]:
    patches, pressure = load.patches, load["pressure"]
    wrench = np.array([*(load["force"] or (0, 0, 0)), *(load["moment"] or (0, 0, 0))], dtype=float)
    if pressure:
        if {patch.element for patch in patches} != {"Face"}:
            raise InputError(tr("a pressure needs picked faces"))
        for patch in patches:
            yield patch.part, patch.points, np.c_[-pressure * patch.outward, np.zeros_like(patch.outward)]
    if not wrench.any():
        return
    if load["at"] is not None:
        parts = {patch.part for patch in patches} or {nearest_part(model, load["at"]).name}
        if len(parts) > 1:
            raise InputError(tr("a load at a given point acts on one part: pick that part only"))
        yield parts.pop(), np.array([load["at"]]), wrench[None]
    elif not patches:
        raise InputError(tr("a force or a moment needs a pick or a point"))
    elif len({patch.element for patch in patches}) > 1:
        raise InputError(tr("a load is spread over faces, edges or vertices, not over a mixture of them"))
    else:
        total = sum(patch.weights.sum() for patch in patches)
        for patch in patches:
            yield patch.part, patch.points, np.outer(patch.weights / total, wrench)
