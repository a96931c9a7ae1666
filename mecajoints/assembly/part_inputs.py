"""What can be told of a part, and of the model's axes, declared like a joint kind's inputs."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Any

from mecajoints import units
from mecajoints.errors import InputError, unknown
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import PartRole, Told
from mecajoints.joints.base.inputs import Choice, Input, Number, Option, Section, Triple, read_all
from mecajoints.joints.base.materials import OPTIONS
from mecajoints.language import tr
from mecajoints.standards.materials import substances
from mecajoints.vectors import Point, point


@dataclass(frozen=True, eq=False)
class Direction(Triple):
    """Three numbers, or an axis such as "+y". Its value has a length of one."""

    def read(self, given: object) -> Point:
        if isinstance(given, str) and ";" not in given:
            axis = re.fullmatch(r"([-+−]?)\s*([xyz])", given.strip().lower())
            if axis is None:
                raise InputError(tr('must be an axis, such as "+y", or a direction, such as [0, 1, 0]'))
            return point([(-1 if axis[1] in ("-", "−") else 1) * (name == axis[2]) for name in "xyz"])
        vector = super().read(given)
        if (length := math.hypot(*vector)) == 0:
            raise InputError(tr("a direction cannot be zero"))
        return vector if math.isclose(length, 1, rel_tol=1e-12) else point([x / length for x in vector])


_METALS = {option.value: option for option in OPTIONS}
_PLAIN_WORDS = {
    "softwood": tr("softwood"),
    "hardwood": tr("hardwood"),
    "plywood": tr("plywood"),
    "chipboard": tr("chipboard"),
    "rubber": tr("rubber"),
    "glass": tr("glass"),
    "concrete": tr("concrete"),
    "brass": tr("brass"),
    "bronze": tr("bronze"),
    "copper": tr("copper"),
}

ROLE = Choice(
    "role",
    tr("Role"),
    tr(
        "Structure carries load. Hardware belongs to its joint. A mass weighs on what holds it and is not checked. "
        "An ignored part is not in the assembly."
    ),
    tuple(Option(role.value, role.label) for role in PartRole),
)
MATERIAL = Choice(
    "material",
    tr("Material"),
    tr("Gives the part its density and its stiffness, and its joints their strength."),
    tuple(
        _METALS.get(name) or Option(name, _PLAIN_WORDS.get(name), tuple(aliases))
        for name, aliases in substances().items()
    ),
    section=Section.MATERIAL,
)
MASS = Number("mass", tr("Mass"), tr("Of each part, in place of its volume times its density."), units.MASS)
PART_INPUTS: tuple[Input, ...] = (ROLE, MATERIAL, MASS)
UP = Direction("up", tr("Up"), tr("The direction opposite to gravity, in model axes."), units.PLAIN)


def read_told(given: Mapping[str, object], also: Iterable[str] = ()) -> Told:
    """From values as typed. Reading what `stored_told` gives changes nothing."""
    values = read_all(PART_INPUTS, {k: v.value if isinstance(v, PartRole) else v for k, v in given.items()}, also)
    return Told(PartRole(values["role"]) if "role" in values else None, values.get("material"), values.get("mass"))


def stored_told(told: Told) -> dict[str, Any]:
    """As a job file or a document holds it."""
    values = vars(told) | {"role": told.role and told.role.value}
    return {d.key: d.stored(values[d.key]) for d in PART_INPUTS if values[d.key] is not None}


def ids_named(model: Model, name: str) -> list[str]:
    """The parts of that very name, else those that it matches with *, ? and [ ]. Ignored and unread ones count."""
    named = [(p.name, p.id) for p in model.all_parts] + [(u.name, u.source.id) for u in model.all_unread]
    plain, pattern = [(_as_typed(known), key) for known, key in named], _as_typed(name)
    found = (
        [key for known, key in named if known == name]
        or [key for known, key in plain if fnmatchcase(known, pattern.replace("[", "[[]"))]
        or [key for known, key in plain if fnmatchcase(known, pattern)]
    )
    if not found:
        raise unknown(tr("part"), name, [known for known, _ in named])
    return found


def _as_typed(name: str) -> str:
    """Labels come with doubled and no-break spaces, and with accents apart from their letters."""
    return " ".join(unicodedata.normalize("NFC", name).split())
