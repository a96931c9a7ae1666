"""Checks that need no open document."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from mecajoints import units
from mecajoints.api.records import JointResult, Results
from mecajoints.assembly.items import item_of, study_items
from mecajoints.errors import InputError, located, unknown
from mecajoints.jobs.running import run
from mecajoints.joints import kind_named
from mecajoints.joints.base.inputs import Number, Triple, read_all
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.loads import SCALARS, VECTORS, Loads
from mecajoints.language import tr
from mecajoints.vectors import Array


class LoadCases:
    """Many load cases as arrays: (n, 3) for `force`, `moment` and `at`, and (n,) for the scalar loads.

    Each is a pint quantity, or a pair of an array and a unit such as `(forces, "kN")`. `cycles` is a plain array.
    """

    def __init__(self, names: Sequence[str] | None = None, **columns: Any) -> None:
        declared: dict[str, Number | Triple] = {**{vector.key: vector for vector in VECTORS}, **SCALARS}
        arrays = {}
        for key, given in columns.items():
            if key not in declared:
                raise unknown(tr("key"), key, declared)
            with located(key):
                arrays[key] = _column(given, declared[key])
        sizes = {len(array) for array in arrays.values()} | (set() if names is None else {len(names)})
        if len(sizes) != 1:
            raise InputError(tr("every column needs one row for each load case"))
        count = sizes.pop()
        if (arrays.get("power", np.zeros(count)) != 0)[arrays.get("speed", np.zeros(count)) == 0].any():
            raise InputError(tr("a power needs a speed above zero"))
        force, moment = (arrays.pop(key, np.zeros((count, 3))) for key in ("force", "moment"))
        labels = [str(name) for name in (range(1, count + 1) if names is None else names)]
        self._loads = Loads(labels, force, moment, arrays.pop("at", np.full((count, 3), np.nan)), arrays)


def _column(given: Any, declaration: Number | Triple) -> Array:
    if hasattr(given, "magnitude"):
        values, one = given.magnitude, 1.0 * given.units
    elif isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], str):
        values, one = given[0], f"1 {given[1]}"
    else:
        values, one = given, 1.0
    scale = units.read(one, declaration.dimension)
    try:
        array = np.asarray(values, dtype=float) * scale
    except (TypeError, ValueError):
        array = np.array(np.nan)
    if not array.ndim or array.shape[1:] != ((3,) if isinstance(declaration, Triple) else ()):
        raise InputError(tr("every column needs one row for each load case"))
    if not np.isfinite(array).all():
        raise InputError(tr("a load is not a finite number"))
    if isinstance(declaration, Number) and len(array):
        declaration.require_range(float(array.min()))
    return array


File: TypeAlias = str | PathLike[str]
GivenLoads: TypeAlias = LoadCases | Mapping[str, Any] | Iterable[Mapping[str, Any]]


def read_loads(given: GivenLoads, kind: Kind[Any, Any]) -> Loads:
    if isinstance(given, LoadCases):
        for key in set(given._loads.scalars) - set(kind.load_scalars):
            raise unknown(tr("key"), key, kind.load_scalars)
        return given._loads
    cases = [given] if isinstance(given, Mapping | str) else list(given)
    if not all(isinstance(case, Mapping) for case in cases):
        raise InputError(tr("a load is a dictionary, such as {example}", example='{"torque": "120 N*m"}'))
    return Loads.read(cases, kind.scalars)


def check(kind: str, /, *, name: str | None = None, loads: GivenLoads = (), **inputs: Any) -> JointResult:
    """Check a joint whose sizes are all typed. The inputs and each load's keys are those of a job file.

    >>> check("key", shaft_diameter="30 mm", length="40 mm", loads={"torque": "120 N*m"}).verdict
    'pass'
    """
    declared = kind_named(kind)
    typed = read_all(declared.all_inputs, inputs, ("name", "loads"))
    found = study_items([item_of(name or str(declared.title), declared, typed, read_loads(loads, declared))])
    found.require_sound_input()
    return JointResult(found.joints[0], found.results[0])


def check_file(path: File, *, loads: File | Iterable[File] | None = None) -> Results:
    """Check a job file or a FreeCAD document as it is saved, with the rows of one or more load tables added."""
    tables = [loads] if isinstance(loads, str | PathLike) else loads or ()
    with run(Path(path), [Path(table) for table in tables]) as done:
        return Results(done.study, done.title)
