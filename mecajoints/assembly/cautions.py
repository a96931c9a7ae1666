"""What the user should know of a solved load path, though it withholds no verdict."""

from collections import defaultdict
from typing import TYPE_CHECKING

from mecajoints.assembly.contacts import bear_elsewhere
from mecajoints.geometry.parts.part import PartRole
from mecajoints.language import some, tr
from mecajoints.vectors import point

if TYPE_CHECKING:
    from mecajoints.assembly.solving import Solver

_HEAVY = 0.05  # of the assembly's mass


def name_unconfirmed(solver: "Solver") -> None:
    names = []
    for joint, carried in solver.path.loads.items():
        if solver.joints[joint].typed.get("doubtful") and (carried.force.any() or carried.moment.any()):
            solver.path.remarks[joint].append(
                tr("it carries load, and is a doubtful proposal that nobody has confirmed")
            )
            names.append(solver.joints[joint].name)
    if names:
        text = tr("the loads pass through {joints}, which were proposed with doubt: confirm them", joints=some(names))
        solver.path.warn(text)


def name_guessed_masses(solver: "Solver") -> None:
    """A bought unit is often drawn as a solid block, and then weighs several times too much."""
    parts = solver.structure.parts.values()
    guessed = [part for part in parts if part.told.role is PartRole.MASS and not part.is_weighed]
    if guessed and solver.cases.inertia:
        least = _HEAVY * sum(part.mass.value for part in parts)
        if heavy := [part for part in sorted(guessed, key=lambda p: -p.mass.value) if part.mass.value > least]:
            text = tr(
                "the mass of {parts} is that of solid steel, {mass} kg: type the true one",
                parts=some([part.name for part in heavy]),
                mass=round(sum(part.mass.value for part in heavy), 1),
            )
            solver.path.warn(text)


def name_other_contacts(solver: "Solver") -> None:
    structure, path, joints = solver.structure, solver.path, solver.joints
    between = defaultdict[tuple[str, str], list[int]](list)
    for joint in path.loads:
        site = joints[joint].site
        for pair in ((one, other) for one in site.sides[0] for other in site.sides[1] if one != other) if site else ():
            between[min(pair), max(pair)].append(joint)
    for pair, members in between.items():
        links = [structure.of_joint[joint] for joint in members]
        one, other = map(solver.model.part, pair)
        centres = [point(structure.links[link].at) for link in links]
        if structure.seats.keys().isdisjoint(links) and bear_elsewhere(one, other, centres):
            for joint in members:
                text = tr("{parts} also bear on each other elsewhere; that contact is ignored", parts=pair)
                path.remarks[joint].append(text)
