"""The load path: the solution of an assembly, with all that keeps a joint's load from being trusted."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from mecajoints.assembly.doubts import Doubt
from mecajoints.assembly.solution import Solution
from mecajoints.joints.base.evaluate import Joint
from mecajoints.joints.base.loads import Loads
from mecajoints.language import Text


@dataclass(eq=False)
class LoadPath(Solution):
    obstacles: dict[int, list[Text]] = field(default_factory=lambda: defaultdict(list))
    remarks: dict[int, list[Text]] = field(default_factory=lambda: defaultdict(list))
    settled: dict[int, Joint] = field(default_factory=dict)  # joints whose site the load path has added to
    floors: list[Joint] = field(default_factory=list)  # a loaded contact for each support that is a floor
    loose: Sequence[str] = ()  # parts that nothing holds
    moving: Sequence[str] = ()  # parts of a mechanism that a load drives
    beams: Sequence[str] = ()  # parts whose bending shares the load
    doubts: list[Doubt] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    refusal: Text | None = None  # a load, support or combination is bad input
    incomplete: bool = False  # some load is not known to reach the supports, so the whole cannot pass
    held: Sequence[str | None] = ()  # the parts from the ground outwards
    cuts: dict[int, tuple[slice, bool]] = field(default_factory=dict)  # those beyond a joint; whether its first side

    @property
    def adrift(self) -> tuple[str, ...]:
        """The parts to highlight."""
        return (*self.loose, *self.moving)

    def sides(self, joint: int) -> tuple[list[str], list[str]] | None:
        """All the parts on the joint's first and second side, or None where a closed loop ties the two together."""
        if joint not in self.cuts:
            return None
        cut, first_is_beyond = self.cuts[joint]
        beyond, rest = self.held[cut], [*self.held[: cut.start], *self.held[cut.stop :]]
        first, second = (beyond, rest) if first_is_beyond else (rest, beyond)
        return list(dict.fromkeys(filter(None, first))), list(dict.fromkeys(filter(None, second)))

    def warn(self, text: Text) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def block(self, joints: Iterable[int], reason: Text) -> None:
        self.warn(reason)
        for joint in joints:
            self.obstacles[joint].append(reason)
            self.loads.pop(joint, None)

    def fold(self, joint: int, strands: Sequence[int], worst: int) -> None:
        """Let the worst of a joint's strands stand for it."""
        carried = self.loads.get(worst)
        for strand in strands:
            self.loads.pop(strand, None)
            self.cuts.pop(strand, None)
        self.loads |= {} if carried is None else {joint: carried}
        self.estimates = self.estimates.difference(strands) | (
            {joint} if self.estimates.intersection(strands) else set()
        )
        self.doubts = [
            replace(doubt, joints=tuple(dict.fromkeys(joint if j in strands else j for j in doubt.joints)))
            for doubt in self.doubts
        ]

    def loaded(self, index: int, given: Joint) -> Joint:
        """The joint with what the load path brings to it."""
        joint = self.settled.get(index, given) if index in self.loads else given
        return replace(
            joint,
            loads=joint.loads + self.loads.get(index, Loads()),
            obstacles=(*joint.obstacles, *self.obstacles.get(index, ())),
            remarks=(*joint.remarks, *self.remarks.get(index, ())),
        )
