"""From joints and supports to the links between bodies."""

import weakref
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from mecajoints.assembly.links import GROUND, Link, rigid
from mecajoints.assembly.loading import Applied
from mecajoints.errors import InputError, NotCheckable, located
from mecajoints.geometry.beams import Beam, beam_of
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.patches import Patch
from mecajoints.joints.base.evaluate import Joint, lay_out
from mecajoints.language import tr
from mecajoints.vectors import Array

_HELD = {
    "fixed": ("axial", "shear", "torque", "bending"),
    "pinned": ("axial", "shear"),
    "bearing": ("axial", "shear"),
    "floating-bearing": ("shear",),
}
_springs: "weakref.WeakKeyDictionary[Joint, tuple[Array, Array]]" = weakref.WeakKeyDictionary()


@dataclass
class Structure:
    """Body 0 is the ground, and part i of the model is body i + 1."""

    model: Model
    links: list[Link] = field(default_factory=list)
    of_joint: dict[int, int] = field(default_factory=dict)  # the link of each joint that lies between parts
    # For a joint with several parts on one side: the links that gather those parts.
    gathering: dict[int, list[list[int]]] = field(default_factory=dict)
    of_support: dict[int, tuple[Applied, Patch]] = field(default_factory=dict)  # by link

    def __post_init__(self) -> None:
        self.body = {part.name: number for number, part in enumerate(self.model.parts, 1)}
        self._bodies = len(self.body) + 1

    def part(self, body: int) -> Part | None:
        return self.model.parts[body - 1] if GROUND < body <= len(self.body) else None

    def names(self, bodies: Sequence[int]) -> list[str]:
        return [part.name for body in sorted(bodies) if (part := self.part(body))]

    def _add(self, link: Link) -> int:
        self.links.append(link)
        return len(self.links) - 1

    def add_joint(self, index: int, joint: Joint) -> None:
        if joint.site is None or not ties_parts(joint):
            return
        centre, stiffness = _spring(joint)
        ends = []
        for side in joint.site.sides:
            if len(side) == 1:
                ends.append(self.body[side[0]])
                continue
            ends.append(self._bodies)
            self._bodies += 1
            ties = [self._add(Link(self.body[name], ends[-1], centre, rigid())) for name in side]
            self.gathering.setdefault(index, []).append(ties)
        self.of_joint[index] = self._add(Link(ends[0], ends[1], centre, stiffness))

    def add_support(self, support: Applied) -> None:
        with located(support.place):
            if not support.patches:
                raise InputError(tr("a support needs a pick"))
            for patch in support.patches:
                if "bearing" in support["type"] and patch.axis is None:
                    raise InputError(tr("a bearing needs a round face or edge, for its axis"))
                stiffness = rigid(np.array(patch.axis or (0, 0, 1)), _HELD[support["type"]])
                link = Link(self.body[patch.part], GROUND, np.array(patch.pivot or patch.centre), stiffness)
                self.of_support[self._add(link)] = support, patch

    def beams(self, redundant: set[int]) -> dict[int, Beam]:
        """In model axes. Only the parts between redundant links are measured: elsewhere stiffness changes nothing."""
        found = {}
        for body in {end for index in redundant for end in (self.links[index].first, self.links[index].second)}:
            if part := self.part(body):
                with suppress(RuntimeError):  # a part that the kernel cannot measure is taken as rigid
                    if beam := part.body.study(beam_of):
                        found[body] = replace(beam, origin=part.placed(beam.origin), axes=part.turned(beam.axes))
        return found

    def spread_supports(self, beams: dict[int, Beam]) -> None:
        """A fixed face that runs along a beam holds all of that stretch, not only its middle."""
        for index, (support, patch) in list(self.of_support.items()):
            link = self.links[index]
            if support["type"] == "fixed" and (beam := beams.get(link.first)):
                along = (patch.points - link.at) @ beam.axes[0]
                for offset in (along.min(), along.max()) if np.ptp(along) > beam.depth else ():
                    self.of_support[self._add(replace(link, at=link.at + offset * beam.axes[0]))] = support, patch


def ties_parts(joint: Joint) -> bool:
    first, second = joint.site.sides if joint.site else ((), ())
    return joint.kind.connects and bool(first and second) and not set(first) & set(second)


def _spring(joint: Joint) -> tuple[Array, Array]:
    """Its centre and its stiffness."""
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
        except (InputError, NotCheckable):  # it cannot be checked, but it still holds its parts together
            _springs[joint] = np.array(site.position), rigid()
    return _springs[joint]
