"""Each input and each load value as a FreeCAD property, for the property editor and for expressions.

These properties mirror what `storage` holds: setting one types its value, and the others show the value in force.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mecajoints import host, units
from mecajoints.document import storage
from mecajoints.errors import located
from mecajoints.joints.base.inputs import Choice, Count, Flag, Input, Number, Triple, Words
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.loads import SCALARS, VECTORS, Loads
from mecajoints.language import tr

MOST_CASES = 20  # load cases past these come from tables, and have no properties
# The property type and the size of our unit in FreeCAD's own. A moment has no type that survives saving.
_QUANTITIES = {
    units.LENGTH: ("Distance", 1.0),
    units.ANGLE: ("Angle", 1.0),
    units.FORCE: ("Force", 1000.0),
    units.STRESS: ("Pressure", 1000.0),
}
_PLAIN = {Count: "Integer", Flag: "Bool", Choice: "Enumeration"}
_TAKEN = {
    *("Kind", "References", "Typed", "Defaults", "Verdict", "Utilisation", "Summary"),
    *("Name", "Label", "Shape", "Group", "Placement", "State", "Content", "Module", "Document", "Proxy", "Scale"),
}
_showing = False


@dataclass(frozen=True)
class Slot:
    """One property, and the value behind it."""

    input: Input
    axis: int | None = None  # of a point or a vector
    case: int | None = None  # of the joint's load cases

    @property
    def name(self) -> str:
        stem = self.input.key.title().replace("_", "") + ("" if self.axis is None else "XYZ"[self.axis])
        if self.case is not None:
            return f"Load{self.case + 1}{stem}"
        return f"{stem}Input" if stem in _TAKEN else stem

    @property
    def dimension(self) -> units.Dimension | None:
        return self.input.dimension if isinstance(self.input, Number | Triple) else None


def _spread(declaration: Input, case: int | None = None) -> list[Slot]:
    if isinstance(declaration, Triple):
        return [Slot(declaration, axis, case) for axis in range(3)]
    return [Slot(declaration, None, case)] if isinstance(declaration, Number | Count | Flag | Choice | Words) else []


def slots_of(obj: host.DocumentObject, cases: int = MOST_CASES) -> dict[str, Slot]:
    declared = storage.declaration_of(obj)
    slots = [slot for declaration in declared.all_inputs for slot in _spread(declaration)]
    if isinstance(declared, Kind):
        columns = (*VECTORS, *(SCALARS[key] for key in declared.load_scalars))
        slots += [
            slot for case in range(min(cases, MOST_CASES)) for column in columns for slot in _spread(column, case)
        ]
    return {slot.name: slot for slot in slots}


@contextmanager
def showing() -> Iterator[None]:
    """Property changes made inside are ours, and type nothing."""
    global _showing
    before, _showing = _showing, True
    try:
        yield
    finally:
        _showing = before


def is_showing() -> bool:
    return _showing


def show(obj: host.DocumentObject, values: Mapping[str, Any], loads: Loads | None = None) -> None:
    """Put the values in force into the properties, adding any that are missing. One with no value is left alone."""
    loads = loads or Loads()
    present = set(obj.PropertiesList)
    used = slots_of(obj, len(loads))
    rows = [loads.row(case) for case in range(min(len(loads), MOST_CASES))]
    with showing():
        for name, slot in used.items():
            if name not in present:
                _add(obj, slot)
            value = values.get(slot.input.key) if slot.case is None else rows[slot.case].get(slot.input.key)
            _put(obj, slot, value if value is None or slot.axis is None else value[slot.axis])
            _hide(obj, name, slot.case is None and bool(slot.input.when) and slot.input.key not in values)
        for name in present - set(used):
            if name.startswith("Load") and name[4:5].isdigit():
                _hide(obj, name, True)


def _hide(obj: host.DocumentObject, name: str, hidden: bool) -> None:
    if ("Hidden" in obj.getEditorMode(name)) != hidden:
        obj.setPropertyStatus(name, "Hidden" if hidden else "-Hidden")


def _add(obj: host.DocumentObject, slot: Slot) -> None:
    declaration, dimension = slot.input, slot.dimension
    help = str(declaration.help)
    if dimension is None:
        type_name = next((name for sort, name in _PLAIN.items() if isinstance(declaration, sort)), "String")
    elif dimension in _QUANTITIES:
        type_name = _QUANTITIES[dimension][0]
    else:
        type_name, help = "Float", f"{help} [{dimension.metric}]" if dimension.unit else help
    group = declaration.section.value if slot.case is None else tr("Load {number}", number=slot.case + 1)
    obj.addProperty(f"App::Property{type_name}", slot.name, str(group), help)


def _put(obj: host.DocumentObject, slot: Slot, value: Any) -> None:
    now, dimension = getattr(obj, slot.name), slot.dimension
    if dimension is not None:
        if dimension in _QUANTITIES:
            now, value = now.Value, (value or 0.0) * _QUANTITIES[dimension][1]
        else:
            value = 0.0 if value is None else units.express(value, dimension, dimension.metric)
        if math.isclose(now, value, rel_tol=1e-12):
            return
    elif isinstance(slot.input, Choice):
        names = ["", *(option.value for option in slot.input.options)]  # the blank one takes a choice back
        if obj.getEnumerationsOfProperty(slot.name) != names:
            setattr(obj, slot.name, names)
            now = None
        value = value if value in names else ""
    elif value is None:
        value = type(now)()
    if now != value:
        setattr(obj, slot.name, value)


def take(obj: host.DocumentObject, name: str) -> bool:
    """Store the value of a property that the user or an expression has set. False if it mirrors no value."""
    slot = slots_of(obj).get(name)
    if slot is None:
        return False
    value = _value(obj, slot)
    if slot.case is not None:
        _take_load(obj, slot, value)
    elif slot.axis is not None:
        vector = [_value(obj, replace(slot, axis=axis)) for axis in range(3)]
        storage.set_typed(obj, {slot.input.key: vector})
    else:
        storage.set_typed(obj, {slot.input.key: None if value == "" else value})
    return True


def _value(obj: host.DocumentObject, slot: Slot) -> Any:
    value, dimension = getattr(obj, slot.name), slot.dimension
    formula = dict(obj.ExpressionEngine).get(slot.name)
    if dimension is None:
        if formula is not None and isinstance(slot.input, Count):  # FreeCAD does not evaluate it for a frozen object
            return round(float(obj.evalExpression(formula)))
        return value
    if formula is not None:
        # FreeCAD drops the unit when it fills a float, and reads a bare 15 as millinewtons when it fills a force.
        with located(f"{slot.name} = {formula}"):
            given = obj.evalExpression(formula)
            if isinstance(given, host.App.Units.Quantity) and given.Unit == host.App.Units.Unit():
                given = given.Value
            return units.read(given, dimension)
    if dimension in _QUANTITIES:
        return value.Value / _QUANTITIES[dimension][1]
    return units.convert(value, dimension.metric, dimension)


def _take_load(obj: host.DocumentObject, slot: Slot, value: float) -> None:
    loads, key = storage.loads_of(obj), slot.input.key
    if slot.case is None or slot.case >= len(loads):
        return
    if slot.axis is None:
        loads = replace(loads, scalars={**loads.scalars, key: loads.scalar(key)})
        loads.scalars[key][slot.case] = value
    else:
        row = getattr(loads, key)[slot.case]
        row[np.isnan(row)] = 0.0
        row[slot.axis] = value
    storage.store_loads(obj, loads)


def take_expressions(obj: host.DocumentObject) -> None:
    for name, _ in obj.ExpressionEngine:
        take(obj, name.lstrip("."))


def type_over(obj: host.DocumentObject, changes: Mapping[str, Any]) -> None:
    """As `storage.set_typed`, and ends any expression that would put the old value back."""
    slots = slots_of(obj, cases=0)
    for name, _ in obj.ExpressionEngine:
        if name in slots and slots[name].input.key in changes:
            obj.setExpression(name, None)
    storage.set_typed(obj, changes)


def set_loads(obj: host.DocumentObject, loads: Loads) -> None:
    """Replace the joint's own cases. An expression stays with its case, and ends when its value is typed over."""
    before, slots = storage.loads_of(obj), slots_of(obj)
    bound = [(slots[name], formula) for name, formula in obj.ExpressionEngine if name in slots]
    bound = [(slot, formula) for slot, formula in bound if slot.case is not None]
    for slot, _ in bound:
        obj.setExpression(slot.name, None)
    storage.store_loads(obj, loads)
    with showing():
        for name, slot in slots_of(obj, len(loads)).items():
            if not hasattr(obj, name):
                _add(obj, slot)
    for slot, formula in bound:
        if slot.case is None or slot.case >= len(before):
            continue
        name, names = before.names[slot.case], list(loads.names[:MOST_CASES])
        case = names.index(name) if name in names else slot.case if len(loads) == len(before) else None
        if case is not None and math.isclose(_cell(loads, slot, case), _cell(before, slot, slot.case), rel_tol=1e-9):
            obj.setExpression(replace(slot, case=case).name, formula)


def _cell(loads: Loads, slot: Slot, case: int) -> float:
    key = slot.input.key
    return float(loads.scalar(key)[case] if slot.axis is None else getattr(loads, key)[case, slot.axis])
