"""What a document stores of its parts, by their ids, and which way is up.

It is JSON text in one plain object that the tree does not show, so undo covers it and it needs no workbench to survive.
Make a change inside `objects.transaction`, like any other.
"""

import json
from collections.abc import Iterable
from typing import Any

from mecajoints import host
from mecajoints.assembly.part_inputs import MASS, UP, read_told, stored_told
from mecajoints.document import storage
from mecajoints.errors import InputError, located
from mecajoints.geometry.parts.part import Told
from mecajoints.language import tr
from mecajoints.vectors import Point

PROPERTY = "MecaJointsSettings"
HOLDER_TYPE = "App::DocumentObject"


def is_holder(obj: host.DocumentObject) -> bool:
    return obj.TypeId == HOLDER_TYPE and hasattr(obj, PROPERTY)


def told_of(document: host.Document) -> dict[str, Told]:
    """Raises an InputError for what this release cannot read."""
    with located(tr("the settings of the parts")):
        return {key: read_told(entry["told"]) for key, entry in _read(document)["parts"].items()}


def tell(document: host.Document, part_ids: Iterable[str], **changes: Any) -> None:
    """Set `role`, `material` or `mass`, as typed or in kg. None takes a value back."""
    if isinstance(changes.get("mass"), int | float):
        changes["mass"] = MASS.stored(changes["mass"])
    given = stored_told(read_told({key: value for key, value in changes.items() if value is not None}))
    content = _read(document)
    for key in part_ids:
        before = content["parts"].pop(key, {"told": {}})["told"]
        if told := {name: value for name, value in before.items() if name not in changes} | given:
            follows = key == _moved(document, key)
            content["parts"][key] = {"told": told, "objects": _serial_numbers(document, key), "follows": follows}
    _write(document, content)


def up_of(document: host.Document) -> Point | None:
    """None until the user has set it."""
    stored = _read(document).get("up")
    return None if stored is None else UP.read(stored)


def set_up(document: host.Document, direction: object) -> None:
    """Three numbers, or an axis such as "+y". None takes it back."""
    _write(document, _read(document) | {"up": None if direction is None else UP.stored(UP.read(direction))})


def _holder(document: host.Document) -> host.DocumentObject | None:
    return next((obj for obj in document.Objects if is_holder(obj)), None)


def _serial_numbers(document: host.Document, part_id: str) -> list[int]:
    """FreeCAD gives a deleted object's name to the next new one, which must not inherit "ignored" with it."""
    name, _, path = part_id.rpartition(".")[0].partition(".")
    root = document.getObject(name)
    if root is None:
        return []
    chain = root.getSubObjectList(f"{path}.") if path else [root]
    return [obj.ID for obj in chain if obj.Document is document and not obj.isDerivedFrom("App::LinkElement")]


def _moved(document: host.Document, part_id: str) -> str | None:
    """The id that the same solid has where its object lies now, since it can be dragged in and out of containers."""
    *names, solid = part_id.split(".")
    chain: list[host.DocumentObject] = [document.getObject(names[-1]) if names else None]
    while chain[0] is not None:
        chain.insert(0, chain[0].getParentGeoFeatureGroup())
    return ".".join([*(obj.Name for obj in chain[1:]), solid]) if chain[1:] else None


def _read(document: host.Document) -> dict[str, Any]:
    holder = _holder(document)
    if holder is None:
        return {"parts": {}}
    try:
        content = json.loads(getattr(holder, PROPERTY))
        parts = {}
        for stored, entry in content["parts"].items():
            key = (entry.get("follows") and _moved(document, stored)) or stored
            now, before = _serial_numbers(document, key), entry["objects"]
            same = now == before or not now or (entry.get("follows") and now[-1:] == before[-1:])
            # Merging a project numbers all its objects anew, the holder among them.
            if same or content["holder"] != holder.ID:
                parts[key] = entry | {"told": dict(entry["told"]), "objects": now or before}
        return content | {"parts": parts}
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(tr("what is stored of the parts is damaged")) from None


def _write(document: host.Document, content: dict[str, Any]) -> None:
    holder = _holder(document)
    if holder is None:
        if not content["parts"] and content.get("up") is None:
            return
        holder = document.addObject(HOLDER_TYPE, PROPERTY)
        help = tr("The roles, materials and masses of the parts, and which way is up.")
        holder.addProperty("App::PropertyString", PROPERTY, storage.GROUP, str(help), storage.HIDDEN)
    text = json.dumps(content | {"holder": holder.ID}, sort_keys=True)
    if text != getattr(holder, PROPERTY):
        setattr(holder, PROPERTY, text)
