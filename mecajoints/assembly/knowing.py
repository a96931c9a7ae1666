"""What the joints show of their parts, and what the parts mean for their joints."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from mecajoints.assembly import part_materials
from mecajoints.assembly.loading import LOAD, Applied
from mecajoints.geometry.contacts import ContactSite
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part, PartRole
from mecajoints.joints.base.evaluate import Joint
from mecajoints.joints.base.materials import strength_of
from mecajoints.language import tr
from mecajoints.origins import Origin, Value


def parts_of(model: Model, joints: Sequence[Joint]) -> dict[str, Part]:
    """By name, without those that are ignored."""
    roles: dict[str, Value[PartRole]] = {}
    for joint in joints:
        site = joint.site
        for name in site.hardware if site else ():
            roles[name] = Value(PartRole.HARDWARE, Origin.MEASURED, tr('it belongs to "{joint}"', joint=joint.name))
        for name in site.parts if site and not isinstance(site, ContactSite) else ():
            roles.setdefault(name, Value(PartRole.STRUCTURE, Origin.ASSUMED))
    materials = part_materials.by_joints(joints, model)
    return {
        part.name: replace(part, role_by_joints=roles.get(part.name), material_by_joints=materials.get(part.name))
        for part in model.parts
    }


def with_parts(joints: Sequence[Joint], parts: Mapping[str, Part]) -> list[Joint]:
    """Each with its parts' materials, or with the fault of a part whose shape cannot be trusted."""
    found = []
    for joint in part_materials.offered(joints, parts):
        site = joint.site
        names = [*(site.parts if site else ()), *(site.hardware if site else ()), *(p.part.name for p in joint.picks)]
        own = [parts[name] for name in names if name in parts]
        if joint.fault is None and (fault := next((part.source.fault for part in own if part.source.fault), None)):
            joint = replace(joint, fault=fault)
        if isinstance(site, ContactSite) and all(part.material.value.is_metal for part in own):
            strength = min((strength_of(part.material.value)[0] for part in own), default=0.0)
            joint = replace(joint, site=replace(site, strength=strength or None), laid_out=[])
        found.append(joint)
    return found


def as_weighed(model: Model, parts: Mapping[str, Part], applied: Sequence[Applied]) -> tuple[Part, ...]:
    """All the model's parts, those that are given no material at the density that its loads type, if they agree."""
    weights = [item for item in applied if item.role is LOAD and (item["self_weight"] or item["acceleration"])]
    densities = {item["density"] for item in weights}
    density = densities.pop() if len(densities) == 1 else None
    listed = [parts.get(part.name, part) for part in model.all_parts]
    return tuple(
        part
        if density is None or part.is_weighed
        else replace(
            part, material_by_joints=replace(part.material, value=replace(part.material.value, density=density))
        )
        for part in listed
    )
