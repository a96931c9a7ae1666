"""Tying a structure to the ground: by its supports, the floor, anchor bolts and bought feet."""

from collections.abc import Callable, Collection, Mapping, Sequence

from mecajoints.assembly import anchors, kinematics
from mecajoints.assembly.burdens import Perching, riders_of
from mecajoints.assembly.links import GROUND, Link, rigid
from mecajoints.assembly.loading import Applied
from mecajoints.assembly.structure import Structure
from mecajoints.errors import InputError, located
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part, PartRole
from mecajoints.geometry.up import WIDEST_GAP, feet_of
from mecajoints.joints.base.evaluate import Joint
from mecajoints.language import some, tr
from mecajoints.vectors import Point


def supported(
    joints: Sequence[Joint],
    model: Model,
    parts: Mapping[str, Part],
    supports: Sequence[Applied],
    loaded: Collection[str],
    up: Callable[[], Point],
) -> Structure:
    """`up` is asked only where it matters, since proposing one costs time."""
    on_floor = any(support["type"] == "floor" and not support.patches for support in supports)
    lowest = [part.name for part in feet_of(model.parts, up())[0]] if on_floor else []
    turned, standing_for, replaced = anchors.anchored(joints, supports, up() if on_floor else None, lowest)
    structure = Structure(parts, turned, loaded)
    for index, support in standing_for.items():
        structure.add_anchors(index, support)
    bolted = [footing.part for footing in structure.footings.values()]
    for support in supports:
        patches = [patch for patch in support.patches if patch not in replaced]
        if support["type"] == "floor":
            structure.add_floor(support, patches, up(), bolted)
        elif support.patches:
            structure.add_support(support, patches)
        else:
            with located(support.place):
                raise InputError(tr("a support needs a pick"))
    _stand_on_bought_feet(structure, model, up)
    for index in anchors.only_hold(structure):
        structure.add_anchors(index, None)
    return structure


def _stand_on_bought_feet(structure: Structure, model: Model, up: Callable[[], Point]) -> None:
    """Castors and levelling feet are masses that have supports: they hold up what nothing else does."""
    feet = [structure.links[index].first for index in structure.footings]
    if all(structure.parts[name].role.value is PartRole.STRUCTURE for name in structure.names(feet)):
        return
    held, apart = (
        structure.clusters(),
        kinematics.Clusters((k.first, k.second) for k in structure.links if k.second),
    )
    riders = riders_of(structure, {GROUND}, apart)
    loose = {n for rider in riders if not rider.is_mass and held.of(rider.bodies[0]) != GROUND for n in rider.names}
    masses = [rider for rider in riders if rider.is_mass]
    if not loose or not any(held.of(rider.bodies[0]) == GROUND for rider in masses):
        return
    tied = set(structure.names(feet))
    for rider in reversed(Perching(model, structure.parts, loose, up()).in_order(masses)):
        perch = max(rider.perches, key=lambda perch: (perch.gap <= WIDEST_GAP, round(perch.weights.sum(), 3)))
        if not tied.isdisjoint(rider.names) and perch.gap <= WIDEST_GAP:
            first, second = (structure.body_at(name, perch.points) for name in (perch.part, perch.carrier))
            structure.add(Link(first, second, perch.points.mean(0), rigid()))
            tied.add(perch.carrier)
    if standing := sorted(tied & loose):
        text = tr(
            "masses that have supports hold up {parts}, and are taken as fixed there, which is not checked",
            parts=some(standing),
        )
        structure.warnings.append(text)
