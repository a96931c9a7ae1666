"""What a joint, load, support or combination stores in its document.

Typed values and load cases are JSON text with their units, so no unit schema and no FreeCAD version can alter them.
Verdicts are never stored: a document opened without the workbench must not show an old one.
"""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from mecajoints import host
from mecajoints.assembly.items import Declaration as Declaration
from mecajoints.assembly.loading import ROLES
from mecajoints.errors import InputError
from mecajoints.joints import kind_named
from mecajoints.joints.base.inputs import read_all
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.loads import Loads
from mecajoints.language import Text, tr
from mecajoints.version import FORMAT

GROUP = "MecaJoints"
ASKED_NAME = "AskedName"
READ_ONLY, TRANSIENT, HIDDEN, OUTPUT = 1, 2, 4, 8


def is_ours(obj: host.DocumentObject) -> bool:
    # Not told by its proxy, which is lost if the document is saved where the workbench is not installed.
    return obj.TypeId == "App::FeaturePython" and hasattr(obj, "MecaJointsFormat")


def is_joint(obj: host.DocumentObject) -> bool:
    return is_ours(obj) and obj.Kind not in ROLES


def joints_of(document: host.Document) -> list[host.DocumentObject]:
    return [obj for obj in document.Objects if is_joint(obj)]


def applied_of(document: host.Document) -> list[host.DocumentObject]:
    """The loads, supports and combinations."""
    return [obj for obj in document.Objects if is_ours(obj) and obj.Kind in ROLES]


def declaration_of(obj: host.DocumentObject) -> Declaration:
    if obj.MecaJointsFormat > FORMAT:
        raise InputError(tr("this was saved by a newer MecaJoints: update the workbench"))
    return ROLES.get(obj.Kind) or kind_named(obj.Kind)


def add_storage(obj: host.DocumentObject, declaration: Declaration) -> None:
    def add(type_name: str, name: str, help: Text, flags: int, value: object = None) -> None:
        obj.addProperty(f"App::Property{type_name}", name, GROUP, str(help), flags)
        if value is not None:
            setattr(obj, name, value)

    add("String", "Kind", tr("What this object is."), READ_ONLY, declaration.key)
    add("XLinkSubList", "References", tr("The picked faces and edges."), READ_ONLY)
    add("String", "Fingerprints", tr("What the picks looked like, to notice when they change."), HIDDEN | OUTPUT, "[]")
    add("String", "Typed", tr("The values that were typed."), HIDDEN, "{}")
    if isinstance(declaration, Kind):
        add("String", "Defaults", tr("The defaults in force when the joint was made."), HIDDEN, "{}")
        add("String", "LoadCases", tr("The joint's own load cases."), HIDDEN, "{}")
        shown = READ_ONLY | TRANSIENT | OUTPUT
        add("String", "Verdict", tr("pass, fail or unchecked. It is worked out anew at each opening."), shown)
        add("Float", "Utilisation", tr("Demand over capacity of the governing check; NaN while unchecked."), shown)
        add("String", "Summary", tr("The governing check, or why the joint is unchecked."), shown)
    add("Integer", "MecaJointsFormat", tr("The version of what this object stores."), READ_ONLY | HIDDEN, FORMAT)


def keep_asked_name(obj: host.DocumentObject, asked: str) -> None:
    """A load's name is its case, which must not change because FreeCAD allows no label twice."""
    help = tr("The name that was asked for, and the label that was given in its place.")
    obj.addProperty("App::PropertyString", ASKED_NAME, GROUP, str(help), HIDDEN)
    setattr(obj, ASKED_NAME, json.dumps([asked, obj.Label]))


def asked_name_of(obj: host.DocumentObject) -> str:
    """Empty where it got its name, or has been renamed since."""
    asked, label = json.loads(getattr(obj, ASKED_NAME, '["", ""]'))
    return asked if label == obj.Label else ""


def _read(obj: host.DocumentObject, text: str) -> dict[str, Any]:
    return read_all(declaration_of(obj).all_inputs, json.loads(text))


def _stored(obj: host.DocumentObject, values: Mapping[str, Any]) -> dict[str, Any]:
    declared = {declaration.key: declaration for declaration in declaration_of(obj).all_inputs}
    return {key: None if value is None else declared[key].stored(value) for key, value in values.items()}


def typed_of(obj: host.DocumentObject) -> dict[str, Any]:
    """Plain values by key. Raises an InputError if the property editor or an expression has put in a bad one."""
    return _read(obj, obj.Typed)


def set_typed(obj: host.DocumentObject, changes: Mapping[str, Any]) -> None:
    """Type plain values. None takes a value back to what is measured or assumed."""
    merged = json.loads(obj.Typed) | _stored(obj, changes)
    text = json.dumps({key: value for key, value in merged.items() if value is not None}, ensure_ascii=False)
    if text != obj.Typed:
        obj.Typed = text


def defaults_of(obj: host.DocumentObject) -> dict[str, Any]:
    return _read(obj, obj.Defaults)


def set_defaults(obj: host.DocumentObject, defaults: Mapping[str, Any]) -> None:
    obj.Defaults = json.dumps(_stored(obj, defaults), ensure_ascii=False)


def loads_of(obj: host.DocumentObject) -> Loads:
    """The joint's own cases, without those that the load path brings."""
    columns = json.loads(obj.LoadCases)
    force, moment, at = (
        np.array(columns.get(key, []), dtype=float).reshape(-1, 3) for key in ("force", "moment", "at")
    )
    scalars = {key: np.array(column, dtype=float) for key, column in columns.get("scalars", {}).items()}
    return Loads(columns.get("names", []), force, moment, at, scalars)


def store_loads(obj: host.DocumentObject, loads: Loads) -> None:
    """In N, mm, N·mm, W and rpm."""
    columns = {
        "names": list(loads.names),
        "force": loads.force.tolist(),
        "moment": loads.moment.tolist(),
        "at": np.where(np.isnan(loads.at), np.array(None), loads.at).tolist(),
        "scalars": {key: column.tolist() for key, column in loads.scalars.items()},
    }
    text = json.dumps(columns, ensure_ascii=False, separators=(",", ":"))
    if text != obj.LoadCases:
        obj.LoadCases = text
