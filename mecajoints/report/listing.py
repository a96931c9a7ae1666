"""What the JSON, the text, the note and the API list of a study: its results, and its parts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from mecajoints.assembly.doubts import Doubt
from mecajoints.assembly.study import Study
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part, PartForm, PartRole
from mecajoints.geometry.parts.source import Unread
from mecajoints.joints.base.result import Result
from mecajoints.language import Text
from mecajoints.origins import Origin, Value


def worst_first(study: Study) -> list[Result[Any, Any]]:
    """The joints, and the floors that the assembly stands on."""
    return sorted((*study.results, *study.floors), key=lambda result: result.severity)


@dataclass(frozen=True)
class ListedPart:
    """A part, or something that could not be read as one: that has no form, material or volume."""

    id: str
    name: str
    role: Value[PartRole]
    form: Value[PartForm] | None = None
    material: Value[str] | None = None
    mass: Value[float] | None = None  # kg
    volume: float | None = None
    warnings: tuple[Text, ...] = ()

    @property
    def is_ignored(self) -> bool:
        return self.role.value is PartRole.IGNORED

    @property
    def values(self) -> dict[str, Value[Any]]:
        """Those that it has."""
        found = {"form": self.form, "role": self.role, "material": self.material, "mass": self.mass}
        return {key: value for key, value in found.items() if value is not None}


def parts_of(study: Study) -> list[ListedPart]:
    return listed_parts(study.model, study.parts, study.doubts)


def listed_parts(model: Model | None, parts: Sequence[Part], doubts: Iterable[Doubt] = ()) -> list[ListedPart]:
    said: dict[str, list[Text]] = {}
    for doubt in doubts:
        for name in doubt.parts:
            said.setdefault(name, []).append(doubt.reason)
    listed = [_solid(part, said.get(part.name, [])) for part in parts]
    if model is None:
        return listed
    counted = {item.source.id: item for item in model.unread}
    return listed + [_unread(item, counted.get(item.source.id)) for item in model.all_unread]


def total_mass(parts: Iterable[ListedPart]) -> float:
    return sum(part.mass.value for part in parts if part.mass is not None and not part.is_ignored)


def _solid(part: Part, doubts: list[Text]) -> ListedPart:
    material = Value(part.material.value.name, part.material.origin, part.material.note)
    warnings = tuple(dict.fromkeys(filter(None, [part.source.fault, *doubts])))
    return ListedPart(part.id, part.name, part.role, part.form, material, part.mass, part.body.volume, warnings)


def _unread(item: Unread, counted: Unread | None) -> ListedPart:
    if counted is None:
        role, mass = Value(PartRole.IGNORED, Origin.TYPED), None
    elif counted.mass is None:
        role, mass = Value(PartRole.STRUCTURE, Origin.ASSUMED), None
    else:
        role, mass = Value(PartRole.MASS, Origin.ASSUMED), Value(counted.mass, Origin.TYPED)
    return ListedPart(item.source.id, item.name, role, mass=mass, warnings=(item.reason,))
