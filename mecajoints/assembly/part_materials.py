"""A part has one material, which its joints read. A part that is given none takes the weakest that they type."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part, PartRole
from mecajoints.joints.base.evaluate import Joint
from mecajoints.joints.base.materials import strength_of
from mecajoints.joints.base.values import MadeOf
from mecajoints.language import Text, tr
from mecajoints.origins import Origin, Value
from mecajoints.standards.materials import Substance, substance


def by_joints(joints: Sequence[Joint], model: Model | None) -> dict[str, Value[Substance]]:
    """By name, for the parts that are given no material."""
    found: dict[str, list[tuple[Substance, str]]] = defaultdict(list)
    for joint in joints:
        for prefix, names in _parts(joint).items():
            for name in names if (typed := _typed(joint, prefix) or _inherited(joint, prefix)) else ():
                assert typed is not None
                if model is not None and name in model and not _is_given(model.part(name)):
                    found[name].append((typed, joint.name))
    weakest = {
        name: min(typed, key=lambda item: (strength_of(item[0]), item[0].name, item[1]))
        for name, typed in found.items()
    }
    return {
        name: Value(typed, Origin.ASSUMED, tr('as typed in the joint "{joint}"', joint=joint))
        for name, (typed, joint) in weakest.items()
    }


def offered(joints: Sequence[Joint], parts: Mapping[str, Part]) -> list[Joint]:
    """Each joint with the materials of its parts. `parts` are by name, with what `by_joints` gives them."""
    return [_with_materials(joint, parts) for joint in joints]


def _with_materials(joint: Joint, parts: Mapping[str, Part]) -> Joint:
    spared = _spared(joint, parts)
    behind = {
        prefix: [parts[name] for name in names if name in parts and name not in spared]
        for prefix, names in _parts(joint).items()
    }
    weakest = {prefix: _weakest(own) for prefix, own in behind.items() if any(map(_is_known, own))}
    materials = {f"{name}:": MadeOf(name, own.value, own.origin, spared=True) for name, own in spared.items()}
    warnings: list[Text] = []
    for prefix, part in weakest.items():
        own, typed = part.material, _typed(joint, prefix)
        # A typed material stands for both parts, unless the second has been given another than the first.
        apart = _is_given(part) and ("" not in weakest or weakest[""].material.value != own.value)
        if typed is None and own.value.is_metal and not apart:
            typed = _inherited(joint, prefix)
        if typed is None or not own.value.is_metal:
            materials[prefix] = MadeOf(part.name, own.value, own.origin)
        if typed is not None and _is_known(part):
            warnings += _disagreement(typed, part)
    if materials == joint.materials and not warnings:
        return joint
    return replace(joint, materials=materials, remarks=tuple(dict.fromkeys((*joint.remarks, *warnings))))


def _spared(joint: Joint, parts: Mapping[str, Part]) -> dict[str, Value[Substance]]:
    """A mass is not checked, so a timber top or a plastic cover need not keep its bolts from a verdict."""
    names = joint.kind.sparable(joint.site) if joint.site is not None else ()
    masses = [parts[name] for name in names if name in parts and parts[name].told.role is PartRole.MASS]
    found = {part.name: part.material for part in masses if not part.material.value.is_metal}
    return found if joint.site is not None and len(found) < len(joint.site.parts) else {}


def _disagreement(typed: Substance, part: Part) -> Iterator[Text]:
    own = part.material
    if typed.name == own.value.name or (typed.grade is None and typed.family == own.value.family):
        return
    if own.value.grade is None and own.value.strengths is None and typed.family == own.value.family:
        return
    if _is_given(part):
        yield tr(
            "{part} is of {own}, and this joint types {typed}", part=part.name, own=own.value.name, typed=typed.name
        )
    else:
        yield tr(
            "this joint takes {part} for {typed}, but it is {own} {where}: give the part its material",
            part=part.name,
            typed=typed.name,
            own=own.value.name,
            where=own.note,
        )


def _parts(joint: Joint) -> Mapping[str, Sequence[str]]:
    return joint.kind.material_parts(joint.site) if joint.site is not None else {}


def _is_given(part: Part) -> bool:
    return part.told.material is not None or part.source.material is not None


def _is_known(part: Part) -> bool:
    return _is_given(part) or part.material_by_joints is not None


def _weakest(parts: Sequence[Part]) -> Part:
    return min(parts, key=lambda part: (strength_of(part.material.value), not _is_given(part), part.name))


def _typed(joint: Joint, prefix: str) -> Substance | None:
    """The metal that a joint types behind a prefix. Strengths typed over a grade hold for that joint alone."""
    name, keys = joint.typed.get(f"{prefix}material"), (f"{prefix}yield_strength", f"{prefix}tensile_strength")
    if name is None or not any(declared.key == keys[0] for declared in joint.kind.inputs):
        return None
    found = substance(name)
    if found.grade is None and all(key in joint.typed for key in keys):
        return replace(found, strengths=(joint.typed[keys[0]], joint.typed[keys[1]]))
    return found


def _inherited(joint: Joint, prefix: str) -> Substance | None:
    """An input with no default of its own follows the joint's first material."""
    follows = any(declared.key == f"{prefix}material" and declared.default is None for declared in joint.kind.inputs)
    return _typed(joint, "") if prefix and follows else None
