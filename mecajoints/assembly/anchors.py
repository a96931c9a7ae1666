"""Bolts into a wall or a floor that is not modelled, through which the assembly is held."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mecajoints.assembly.links import GROUND
from mecajoints.assembly.loading import Applied
from mecajoints.assembly.structure import Structure
from mecajoints.geometry.holes.site import HoleSite
from mecajoints.geometry.patches import Patch
from mecajoints.joints.base.evaluate import Joint
from mecajoints.vectors import Array, Point, cross, point, unit

_FLUSH = 1.0  # mm between a picked face and the end of the holes


def lone_bolts(joints: Sequence[Joint]) -> dict[int, HoleSite]:
    return {i: joint.site for i, joint in enumerate(joints) if isinstance(joint.site, HoleSite) and joint.site.lone}


def clamped_by(site: HoleSite, patch: Patch) -> Array | None:
    """The way to the wall, if the pick is a face at the end of these holes; null if it is one of the holes."""
    if patch.part not in site.sides[0]:
        return None
    if patch.pivot is not None:
        beside = [np.linalg.norm(cross(np.subtract(patch.pivot, s.centre), s.axis)) for s in site.stacks]
        return np.zeros(3) if min(beside) < _FLUSH else None
    outward = patch.outward.sum(0)
    if np.linalg.norm(outward) < 0.99 * patch.weights.sum():
        return None
    normal = unit(outward)
    for stack in site.stacks:
        ends = [np.dot(layer.centre, normal) + layer.thickness / 2 for layer in stack.layers]
        if abs(np.dot(stack.axis, normal)) < 0.99 or abs(max(ends) - np.dot(patch.centre, normal)) > _FLUSH:
            return None
    return normal


def anchored(
    joints: Sequence[Joint], supports: Sequence[Applied], up: Point | None, soles: Sequence[str]
) -> tuple[list[Joint], dict[int, Applied], set[Patch]]:
    """The joints, their bolts turned to face the wall; the support that each stands for; and the picks so replaced."""
    turned, standing_for, replaced = list(joints), {}, set[Patch]()
    for index, site in lone_bolts(joints).items():
        for support in supports:
            ways = {
                patch: clamped_by(site, patch) for patch in support.patches if support["type"] in ("fixed", "floor")
            }
            found = [way for way in ways.values() if way is not None]
            upright = up is not None and all(abs(np.dot(stack.axis, up)) > 0.99 for stack in site.stacks)
            if support["type"] == "floor" and not support.patches and upright and set(site.sides[0]) & set(soles):
                found.append(-np.array(up))
            if found:
                standing_for[index] = support
                replaced.update(patch for patch, way in ways.items() if way is not None)
                # A face that is picked only to hold the part must not overrule what the geometry shows.
                if not site.face_known and (wall := np.sum(found, axis=0)).any():
                    turned[index] = replace(joints[index], site=site.facing(point(wall)), laid_out=[])
    return turned, standing_for, replaced


def only_hold(structure: Structure) -> list[int]:
    """The bolts of parts that nothing else holds, where they all lie in one plane: any others may hold a motor."""
    lone = {i: site for i, site in lone_bolts(structure.joints).items() if i not in structure.of_joint}
    clusters, by_cluster = structure.clusters() if lone else None, dict[int, list[int]]()
    for index, site in lone.items():
        assert clusters is not None
        by_cluster.setdefault(clusters.of(structure.body_at(site.sides[0][0], np.array(site.position))), []).append(
            index
        )
    found = []
    for indices in (indices for cluster, indices in by_cluster.items() if cluster != GROUND):
        indices = [index for index in indices if not len(structure.joints[index].loads)] or indices
        stacks = [stack for index in indices for stack in lone[index].stacks]
        leans, heights = (np.array([getattr(s, name) for s in stacks]) @ stacks[0].axis for name in ("axis", "centre"))
        if len(indices) == 1 or (np.abs(leans).min() > 0.99 and np.ptp(heights) <= max(s.grip for s in stacks)):
            found += indices
    return found
