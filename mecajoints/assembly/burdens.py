"""What acts on each body, and how the parts that no joint holds pass their weight to what they touch."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from mecajoints.assembly.cases import Cases, Inertia
from mecajoints.assembly.kinematics import Clusters
from mecajoints.assembly.links import Burden, carry
from mecajoints.assembly.structure import Structure
from mecajoints.geometry import polygons
from mecajoints.geometry.beams import Beam
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part, PartRole
from mecajoints.geometry.touching import TOUCHING, Touch, approach, nearest_of, touches
from mecajoints.geometry.up import WIDEST_GAP
from mecajoints.vectors import Array, Point, across, distance_to_boxes

BENEATH = 0.7  # the least cosine to up of a contact that bears a weight
_SPOT = 5.0  # mm: the radius over which one point takes a moment, where the points give no lever arm
_PIECES = 16  # of a beam's weight
_NEAREST = 4  # parts that are tried for one that touches none


def forces_on(mass: float, inertia: Sequence[Inertia], volume: float | None = None) -> Array:
    """(3, cases). With a volume, a load's own density overrules the mass."""
    masses = [mass if volume is None or each.density is None else volume * each.density for each in inertia]
    # A kilogram at 1 mm/s² takes a millinewton.
    return np.sum(
        [m / 1000 * np.outer(e.acceleration, e.factors) for m, e in zip(masses, inertia, strict=True)], axis=0
    )


def weight_at(body: int, points: Array, forces: Array) -> Burden:
    return Burden(body, points, np.tile(np.eye(6, 3) / len(points), (len(points), 1, 1)), forces, weight=True)


def burdens_of(structure: Structure, cases: Cases, beams: Mapping[int, Beam]) -> dict[int, list[Burden]]:
    """By body. The weight of a screw or a key goes to the part that it sits in."""
    found = defaultdict[int, list[Burden]](list)
    for load in cases.on_parts:
        bodies = structure.bodies_at(load.part, load.points)
        for body in np.unique(bodies).tolist():
            own = bodies == body
            found[body].append(Burden(body, load.points[own], load.wrenches[own, :, None], load.factors[None]))
    for name, part in structure.parts.items() if cases.inertia else ():
        forces = forces_on(part.mass.value, cases.inertia, None if part.is_weighed else part.body.volume)
        solids = {body: solid for body in structure.bodies[name] if (solid := structure.solids[body])}
        for body, solid in solids.items():
            points, share = solid.centre_of_mass[None], solid.body.volume / sum(s.body.volume for s in solids.values())
            if beam := beams.get(body):
                along = (np.arange(_PIECES) - (_PIECES - 1) / 2) / _PIECES * (beam.end - beam.start)
                points = points + np.outer(along, beam.axes[0])
            if (carrier := structure.carrier(name)) != name:
                body = structure.body_at(carrier, points)
            found[body].append(weight_at(body, points, share * forces))
    return found


@dataclass(frozen=True, eq=False)
class Perch:
    """Where a part that no joint holds lies against another."""

    part: str
    carrier: str
    points: Array
    weights: Array
    gap: float
    normals: Array | None = None


@dataclass(eq=False)
class Rider:
    """Parts that are joined to one another, and not to the supports."""

    bodies: list[int]
    names: list[str]
    is_mass: bool  # none of its parts is structure, so it need not be held by any joint
    perches: list[Perch] = field(default_factory=list)


def spread(perches: Sequence[Perch], about: Array) -> list[Array]:
    """For each perch, the (n, 6, 6) wrenches at its points from a wrench about a place: the elastic method."""
    reaches = [carry(perch.points - about) for perch in perches]
    springs = np.repeat([1, _SPOT**2], 3)[:, None]
    taken = [perch.weights[:, None, None] * springs * reach for perch, reach in zip(perches, reaches, strict=True)]
    whole = sum((reach.transpose(0, 2, 1) @ each).sum(0) for reach, each in zip(reaches, taken, strict=True))
    return [each @ np.linalg.inv(whole) for each in taken]


def hand_down(structure: Structure, rider: Rider, burdens: dict[int, list[Burden]]) -> tuple[Array, Array]:
    """Put all that acts on a rider on its perches. Gives that (6, cases) resultant, and the place that it is about.

    The rider is left in balance, so that it stiffens nothing and the joints within it can still be solved.
    """
    about = np.concatenate([perch.points for perch in rider.perches]).mean(0)
    resultant = np.sum([burden.about(about) for body in rider.bodies for burden in burdens[body]], axis=0)
    if resultant.any():
        for perch, wrenches in zip(rider.perches, spread(rider.perches, about), strict=True):
            for name, sign in ((perch.carrier, 1), (perch.part, -1)):
                body = structure.body_at(name, perch.points)
                burdens[body].append(Burden(body, perch.points, sign * wrenches, resultant))
    return resultant, about


class Perching:
    """Finds what each rider lies on, working outwards from the parts that are held."""

    def __init__(self, model: Model, parts: Mapping[str, Part], held: set[str], up: Point) -> None:
        self.model, self.parts, self.settled, self.up = model, parts, set(held), np.array(up)
        self._around: dict[str, list[Part]] = {}
        self._gaps: dict[tuple[str, str], tuple[float, Array]] = {}

    def in_order(self, riders: Sequence[Rider]) -> list[Rider]:
        """Each after those that it lies on."""
        waiting, done = list(riders), list[Rider]()
        while waiting:
            for rider, perches in self._next(waiting).items():
                rider.perches = perches
                waiting.remove(rider)
                done.append(rider)
                self.settled.update(rider.names)
        return done

    def _next(self, waiting: Sequence[Rider]) -> dict[Rider, list[Perch]]:
        touching = {rider: found for rider in waiting if (found := self.perches(rider.names, self.settled))}
        if standing := {r: found for r, perches in touching.items() if (found := self._stood_on(r.names, perches))}:
            return standing
        if touching:  # one that stands on a rider still waiting must not be hung on a post that it grazes
            others = {name for rider in waiting for name in rider.names}
            hanging = {
                rider: perches
                for rider, perches in touching.items()
                if not self._stood_on(rider.names, perches + self.perches(rider.names, others - set(rider.names)))
            }
            return hanging or touching
        if sunk := {rider: found for rider in waiting if (found := self.meeting(rider.names, self.settled))}:
            return sunk
        nearest = {rider: self.nearest(rider.names, self.settled) for rider in waiting}
        least = min(min(perch.gap for perch in found) for found in nearest.values())
        return {rider: found for rider, found in nearest.items() if min(p.gap for p in found) <= 2 * least}

    def pairs(self, names: Sequence[str], among: set[str]) -> Iterator[tuple[Part, Part]]:
        for part in map(self.model.part, names):
            if part.name not in self._around:
                self._around[part.name] = self.model.near(part.box, WIDEST_GAP)
            yield from ((part, other) for other in self._around[part.name] if other.name in among)

    def perches(self, names: Sequence[str], among: set[str]) -> list[Perch]:
        found: dict[Touch, Perch] = {}
        for part, other in self.pairs(names, among):
            for each in touches(part, other):
                found[each] = Perch(part.name, other.name, each.points, each.weights, each.gap, each.normals)
        return [found[touch] for touch in nearest_of(list(found))]

    def _stood_on(self, names: Sequence[str], perches: Sequence[Perch]) -> list[Perch]:
        """Those beneath it, if its weight falls within them."""
        beneath = []
        for perch in perches:
            under = perch.normals @ self.up > BENEATH if perch.normals is not None else np.zeros(0, dtype=bool)
            if under.any():
                beneath.append(replace(perch, points=perch.points[under], weights=perch.weights[under]))
        if not beneath:
            return []
        plane, parts = np.array(across(self.up)), [self.parts[name] for name in names]
        centre = np.average([part.centre_of_mass for part in parts], axis=0, weights=[p.body.volume for p in parts])
        base = polygons.hull(np.concatenate([perch.points for perch in beneath]) @ plane.T)
        outwards, offsets = polygons.edges(base)
        return beneath if len(base) > 2 and (outwards @ plane @ centre <= offsets).all() else []

    def _perch(self, part: Part, other: Part) -> Perch:
        if (part.name, other.name) not in self._gaps:
            self._gaps[part.name, other.name] = approach(part, other)
        gap, place = self._gaps[part.name, other.name]
        return Perch(part.name, other.name, place[None], np.ones(1), gap)

    def meeting(self, names: Sequence[str], among: set[str]) -> list[Perch]:
        """For parts of free form, and those that run into others."""
        found = [perch for pair in self.pairs(names, among) if (perch := self._perch(*pair)).gap <= WIDEST_GAP]
        return [perch for perch in found if perch.gap <= TOUCHING] or found

    def nearest(self, names: Sequence[str], among: set[str]) -> list[Perch]:
        """The nearest parts, for one that touches none: those up to twice as far as the very nearest."""
        others = [part for part in self.model.parts if part.name in among]
        boxes, ranked = np.array([other.box for other in others]), []
        for part in map(self.model.part, names):
            apart = distance_to_boxes(boxes, *part.box)
            ranked += [
                (round(apart[i], 3), part.id, others[i].id, part, others[i]) for i in np.argsort(apart)[:_NEAREST]
            ]
        found = [self._perch(*row[3:]) for row in sorted(ranked, key=lambda row: row[:3])[:_NEAREST]]
        return [perch for perch in found if perch.gap <= 2 * min(other.gap for other in found)]


def riders_of(structure: Structure, held: set[int], clusters: Clusters) -> list[Rider]:
    gathered = defaultdict[int, list[int]](list)
    for body, solid in enumerate(structure.solids):
        if body not in held and (solid is None or structure.carrier(solid.name) == solid.name):
            gathered[clusters.of(body)].append(body)

    def is_mass(name: str) -> bool:
        # A load on a screw or a pin goes through that fastener, which no check has seen.
        role = structure.parts[name].role.value
        return role is PartRole.MASS or (role is PartRole.HARDWARE and name not in structure.loaded)

    found = [(bodies, structure.names(bodies)) for bodies in gathered.values()]
    return [Rider(bodies, names, all(map(is_mass, names))) for bodies, names in found if names]
