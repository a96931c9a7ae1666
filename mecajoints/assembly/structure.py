"""From parts, joints and supports to bodies and the links between them."""

import weakref
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from mecajoints.assembly.kinematics import Clusters
from mecajoints.assembly.links import GROUND, Link, rigid
from mecajoints.assembly.loading import Applied
from mecajoints.errors import InputError, NotCheckable, located
from mecajoints.geometry import polygons
from mecajoints.geometry.beams import Beam, beam_of
from mecajoints.geometry.contacts import ContactSite
from mecajoints.geometry.holes.site import HoleSite
from mecajoints.geometry.model import close_boxes
from mecajoints.geometry.parts.part import Part, PartRole
from mecajoints.geometry.patches import Patch
from mecajoints.geometry.seams import WeldSite
from mecajoints.geometry.seams.cutting import members_of, nearest_member, probes
from mecajoints.geometry.touching import TOUCHING, approach
from mecajoints.geometry.up import WIDEST_GAP, feet_of
from mecajoints.joints.base.evaluate import Joint, lay_out
from mecajoints.language import Text, tr
from mecajoints.vectors import Array, Point, across, distance_to_boxes, point

_HELD = {
    "fixed": ("axial", "shear", "torque", "bending"),
    "pinned": ("axial", "shear"),
    "bearing": ("axial", "shear"),
    "floating-bearing": ("shear",),
}
_springs: "weakref.WeakKeyDictionary[Joint, tuple[Array, Array | None]]" = weakref.WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Footing:
    """One place where a support holds a part. It has one reaction, however many links it takes."""

    name: str
    part: str
    at: Point
    support: Applied | None = None  # None where a joint's bolts stand for it
    patch: Patch | None = None


class Structure:
    """Body 0 is the ground. A part is one body, or several where its own welds cut it up."""

    def __init__(self, parts: Mapping[str, Part], joints: Sequence[Joint], loaded: Collection[str] = ()) -> None:
        """`loaded` names the parts that a load is put on."""
        self.parts, self.joints, self.loaded = parts, joints, loaded
        self.links: list[Link] = []
        self.of_joint: dict[int, int] = {}  # the link of each joint that carries load
        # For a joint with several parts on one side: the links that gather those parts.
        self.gathering: dict[int, list[list[int]]] = {}
        self.footings: dict[int, Footing] = {}  # by link
        self.seats: dict[int, ContactSite] = {}  # by link: the contacts, and the feet on a floor
        self.uncut: dict[int, int] = {}  # the body of each weld within one solid that does not sever it
        self.fused: set[int] = set()  # the welds within one solid whose seams do not go all round their member
        self.unsized: set[int] = set()  # links of joints that could not be laid out, and are taken as rigid
        self.lone_anchors: list[int] = []  # the bolts that are taken as a support for want of any other
        self.warnings: list[Text] = []

        within: dict[str, dict[int, WeldSite]] = {}
        for index, joint in enumerate(joints):
            if isinstance(joint.site, WeldSite) and len(joint.site.parts) == 1 and joint.site.seams:
                within.setdefault(joint.site.parts[0], {})[index] = joint.site
        self.solids: list[Part | None] = [None]  # by body; None for the ground, and for what gathers a side
        self.bodies: dict[str, range] = {}
        for name, part in parts.items():
            members, fused = members_of(part, list(within[name].values())) if name in within else ([part], [])
            self.fused.update(index for index, is_fused in zip(within.get(name, ()), fused, strict=True) if is_fused)
            self.bodies[name] = range(len(self.solids), len(self.solids) + len(members))
            self.solids += members
        for index, joint in enumerate(joints):
            self._add_joint(index, joint)
        for name in within:
            self._mend(name)
        self._linked = {body for link in self.links for body in (link.first, link.second)}
        self._hosts = {name: j.site.parts for j in joints if j.site for name in j.site.hardware}
        self._boxes: tuple[list[str], Array] | None = None

    def _mend(self, name: str) -> None:
        """A cut may also have severed what no weld holds, and what is in truth fused on."""
        bodies = self.bodies[name]
        pairs = [(link.first, link.second) for link in self.links if link.first in bodies and link.second in bodies]
        members = [(body, solid) for body in bodies if (solid := self.solids[body])]
        clusters = Clusters(pairs)
        for i, j in close_boxes(np.array([solid.box for _, solid in members]), TOUCHING):
            (one, first), (other, second) = members[i], members[j]
            if clusters.of(one) != clusters.of(other) and (found := approach(first, second))[0] <= TOUCHING:
                self.add(Link(one, other, found[1], rigid()))
                clusters.join(one, other)

    def names(self, bodies: Sequence[int]) -> list[str]:
        return list(dict.fromkeys(part.name for body in sorted(bodies) if (part := self.solids[body])))

    def bodies_at(self, name: str, points: Array) -> Array:
        bodies = self.bodies[name]
        if len(bodies) == 1:
            return np.full(len(points), bodies[0])
        return bodies[0] + nearest_member([solid for body in bodies if (solid := self.solids[body])], points)

    def body_at(self, name: str, points: Array) -> int:
        """The body of the part that most of the points lie on."""
        if len(self.bodies[name]) == 1:
            return self.bodies[name][0]
        points = np.reshape(points, (-1, 3))
        return int(np.bincount(self.bodies_at(name, points[:: 1 + len(points) // 30])).argmax())

    def carrier(self, name: str) -> str:
        """The part itself; for a screw or a key that bears no load of its own, the part that it sits in."""
        part = self.parts[name]
        if self.bodies[name][0] in self._linked or name in self.loaded or part.role.value is not PartRole.HARDWARE:
            return name
        names = [other for other in self._hosts.get(name, ()) if other != name]
        if names:
            boxes = np.array([self.parts[other].box for other in names])
        else:
            if self._boxes is None:
                names = [n for n, p in self.parts.items() if p.role.value is not PartRole.HARDWARE]
                self._boxes = names, np.array([self.parts[other].box for other in names])
            names, boxes = self._boxes
        if not names:
            return name
        centre = part.centre_of_mass
        outside = distance_to_boxes(boxes, centre)
        near = [self.parts[names[i]] for i in np.flatnonzero(outside <= outside.min() + 1)]
        return min(near, key=lambda other: (round(other.body.volume, 3), other.id)).name

    def add(self, link: Link) -> int:
        self.links.append(link)
        return len(self.links) - 1

    def _add_joint(self, index: int, joint: Joint) -> None:
        site = joint.site
        if site is None or not joint.kind.connects or not all(site.sides):
            return
        if isinstance(site, ContactSite):
            first, second = (self.body_at(side[0], site.points) for side in site.sides)
            self.of_joint[index] = link = self.add(Link(first, second, np.array(site.position), rigid()))
            self.seats[link] = site
            return
        if isinstance(site, WeldSite) and len(site.parts) == 1 and site.seams:
            ends = self.bodies_at(site.parts[0], probes(site)).tolist()
        elif set(site.sides[0]) & set(site.sides[1]):
            return
        else:
            ends = [self._gathered(index, joint, side) for side in site.sides]
        if ends[0] != ends[1]:
            self._add_spring(index, joint, *ends)
        else:
            self.uncut[index] = ends[0]

    def _gathered(self, index: int, joint: Joint, side: Sequence[str]) -> int:
        assert joint.site is not None
        centre, site = _spring(joint)[0], joint.site
        near = (
            np.concatenate([seam.points for seam in site.seams])
            if isinstance(site, WeldSite) and site.seams
            else centre
        )
        if len(side) == 1:
            return self.body_at(side[0], near)
        self.solids.append(None)
        ties = [self.add(Link(self.body_at(name, near), len(self.solids) - 1, centre, rigid())) for name in side]
        self.gathering.setdefault(index, []).append(ties)
        return len(self.solids) - 1

    def _add_spring(self, index: int, joint: Joint, first: int, second: int) -> int:
        centre, stiffness = _spring(joint)
        self.of_joint[index] = link = self.add(Link(first, second, centre, rigid() if stiffness is None else stiffness))
        if stiffness is None:
            self.unsized.add(link)
        return link

    def add_anchors(self, index: int, support: Applied | None) -> None:
        """Bolts into a wall that is not modelled."""
        joint = self.joints[index]
        assert isinstance(joint.site, HoleSite)
        link = self._add_spring(index, joint, self._gathered(index, joint, joint.site.sides[0]), GROUND)
        name = support.name if support else joint.name
        self.lone_anchors += [] if support else [index]
        self.footings[link] = Footing(name, joint.site.sides[0][0], point(self.links[link].at))

    def add_support(self, support: Applied, patches: Sequence[Patch]) -> None:
        with located(support.place):
            for patch in patches:
                if "bearing" in support["type"] and patch.axis is None:
                    raise InputError(tr("a bearing needs a round face or edge, for its axis"))
                stiffness = rigid(np.array(patch.axis or (0, 0, 1)), _HELD[support["type"]])
                at = patch.pivot or patch.centre
                link = Link(self.body_at(self._standing_for(patch.part), patch.points), GROUND, np.array(at), stiffness)
                self.footings[self.add(link)] = Footing(support.name, patch.part, at, support, patch)

    def _standing_for(self, name: str) -> str:
        """The part that takes a support which is put on this one."""
        if (carrier := self.carrier(name)) != name:
            text = tr(
                "{part} is hardware: its support goes to {other}, and it is not checked", part=name, other=carrier
            )
            self.warnings.append(text)
        return carrier

    def add_floor(self, support: Applied, patches: Sequence[Patch], up: Point, anchored: Sequence[str]) -> None:
        """Under what is picked; with no pick, under whatever is lowest."""
        normal, plane = np.array(up), np.array(across(up))
        if support.patches:
            feet = [(patch.part, patch.points if patch.rim is None else patch.rim) for patch in patches]
        else:
            lowest, uneven = feet_of(list(self.parts.values()), up)
            feet = [(part.name, corners) for part, corners in lowest.items()]
            if uneven:
                self.warnings.append(
                    tr("feet that are drawn up to {gap} mm above the floor stand on it", gap=WIDEST_GAP)
                )
        for name, points in (foot for foot in feet if foot[0] not in anchored):
            low = points[points @ normal < (points @ normal).min() + 0.5]
            bodies = self.bodies_at(self.carrier(name), low)
            for body in np.unique(bodies).tolist():
                corners = polygons.thinned(polygons.hull(low[bodies == body] @ plane.T), 12) @ plane
                corners += (low @ normal).min() * normal
                link = self.add(Link(body, GROUND, corners.mean(0), rigid()))
                self.footings[link] = Footing(support.name, name, point(corners.mean(0)), support)
                self.seats[link] = ContactSite(
                    sides=((name,), ()),
                    position=point(corners.mean(0)),
                    points=corners,
                    normals=np.tile(normal, (len(corners), 1)),
                    weights=np.ones(len(corners)),
                )

    def clusters(self, seats: bool = True) -> Clusters:
        """The bodies that links tie together, with or without the contacts."""
        return Clusters((k.first, k.second) for i, k in enumerate(self.links) if seats or i not in self.seats)

    def beams(self, bodies: Sequence[int]) -> dict[int, Beam]:
        """In model axes."""
        found = {}
        for body in bodies:
            if part := self.solids[body]:
                with suppress(RuntimeError):  # a part that the kernel cannot measure is taken as rigid
                    if beam := part.body.study(beam_of):
                        made_of = part.material.value
                        placed = replace(beam, origin=part.placed(beam.origin), axes=part.turned(beam.axes))
                        found[body] = replace(placed, modulus=made_of.modulus, poisson=made_of.poisson)
        return found

    def spread_supports(self, beams: Mapping[int, Beam]) -> None:
        """A fixed face that runs along a beam holds all of that stretch, not only its middle."""
        for index, footing in list(self.footings.items()):
            link = self.links[index]
            if footing.patch and footing.support and footing.support["type"] == "fixed" and link.first in beams:
                beam = beams[link.first]
                along = (footing.patch.points - link.at) @ beam.axes[0]
                for offset in (along.min(), along.max()) if np.ptp(along) > beam.depth else ():
                    self.footings[self.add(replace(link, at=link.at + offset * beam.axes[0]))] = footing


def _spring(joint: Joint) -> tuple[Array, Array | None]:
    """Its centre and its stiffness. One that cannot be laid out has none, though it still holds its parts together."""
    if joint not in _springs:
        kind, site = joint.kind, joint.site
        assert site is not None
        try:
            values, layout = lay_out(joint)
            stiffness = kind.stiffness(values, layout)
            if stiffness is None or not np.isfinite(stiffness).all() or not stiffness.any():
                carries, borne_elsewhere = kind.carried(values)
                stiffness = rigid(np.array(layout.axis), (*carries, *borne_elsewhere))
            _springs[joint] = np.array(layout.centre), stiffness
        except (InputError, NotCheckable):
            _springs[joint] = np.array(site.position), None
    return _springs[joint]
