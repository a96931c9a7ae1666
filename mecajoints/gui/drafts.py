"""Reading an object for its panel, and writing back what was changed."""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from mecajoints import host, units
from mecajoints.document import properties, references, results, storage
from mecajoints.errors import InputError, PickError
from mecajoints.joints.base.inputs import Number
from mecajoints.language import Text


def readable(obj: host.DocumentObject) -> dict[str, Any]:
    """What is typed, with any value out of range that the property editor has let in, for the panel to mend."""
    declared = {declaration.key: declaration for declaration in storage.declaration_of(obj).all_inputs}
    typed = {}
    for key, stored in json.loads(obj.Typed).items():
        declaration = declared.get(key)
        with suppress(InputError):
            if isinstance(declaration, Number):
                typed[key] = units.read(stored, declaration.dimension)
            elif declaration is not None:
                typed[key] = declaration.read(stored)
    return typed


def lost_reference(obj: host.DocumentObject) -> Text | None:
    try:
        references.resolve(obj, results.model_of(obj.Document))
    except PickError as error:
        return error.text
    return None


def retype(obj: host.DocumentObject, typed: Mapping[str, Any]) -> None:
    """Store what differs. An expression ends when its value is typed over."""
    before, stored = readable(obj), json.loads(obj.Typed)
    keys = (declaration.key for declaration in storage.declaration_of(obj).all_inputs)
    changes = {
        key: typed.get(key) for key in keys if before.get(key) != typed.get(key) or (key in stored) != (key in typed)
    }
    properties.type_over(obj, changes)
