"""A weld as it is specified and checked, once typed values have had their say."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from mecajoints.checks.welds.beads import Bead, WeldType
from mecajoints.checks.welds.field import Field
from mecajoints.checks.welds.path import Path
from mecajoints.geometry.seams import Arrangement, Seam
from mecajoints.joints.base.kind import Layout
from mecajoints.language import Text
from mecajoints.symbols.callout import Callout
from mecajoints.symbols.symbol import Runs


@dataclass(frozen=True, eq=False, kw_only=True)
class Weld:
    """One seam and the weld that is specified on it."""

    seam: Seam  # with the typed thicknesses and gap; a thickness that is not known is infinite
    path: Path  # its root line, at the typed length and angle
    type: WeldType = WeldType.FILLET
    size: float = 0.0  # on the drawing: a of a fillet, s of a butt or a flare, d or c of the others
    runs: Runs | None = None
    stretches: tuple[tuple[float, float], ...] = ()  # where the runs lie along the path; empty for the whole of it
    twin: int | None = None  # the seam on the other face of the same wall
    spacing: float = 0.0  # through the wall to that seam

    @property
    def thinner(self) -> float | None:
        return known(min(self.seam.thicknesses))

    @property
    def butted(self) -> bool:
        """Whether both parts end at the weld."""
        return self.seam.arrangement in (Arrangement.BUTT, Arrangement.MITRE)

    @property
    def stands(self) -> bool:
        """Whether the first part ends at the weld, rather than lying flat on the second."""
        return self.seam.arrangement is not Arrangement.LAP

    @property
    def wall(self) -> float | None:
        """The thickness that a full-penetration weld goes through."""
        return self.thinner if self.butted else known(self.seam.thicknesses[0])

    @property
    def deposits(self) -> tuple[Path, ...]:
        """Where there is weld metal, craters included."""
        return tuple(self.path.between(*stretch) for stretch in self.stretches) or (self.path,)


@dataclass
class Remarks:
    """What laying a weld out has to say, kept until it is checked."""

    warnings: list[Text] = field(default_factory=list)
    assumptions: list[Text] = field(default_factory=list)
    reasons: list[Text] = field(default_factory=list)  # why it cannot pass
    provisos: list[Text] = field(default_factory=list)  # why it can pass a slight load only


@dataclass(frozen=True, kw_only=True, eq=False)
class WeldLayout(Layout):
    welds: tuple[Weld, ...]  # one for each seam, in order; one in all for a row of spots or a seam weld
    beads: tuple[Bead, ...]  # what carries the load
    field: Field
    shortest_run: tuple[float, float] | None  # effective length and throat of the fillet nearest its least length
    remarks: Remarks
    callouts: Callable[[], tuple[Callout, ...]] = tuple
    count: int | None = None  # of `welds`, those that are this joint's own, where other joints' follow them

    @property
    def own(self) -> tuple[Weld, ...]:
        return self.welds[: self.count]


def known(thickness: float) -> float | None:
    return thickness if 0 < thickness < math.inf else None


def path_of(seam: Seam) -> Path:
    return Path.of(seam.points, seam.tangents, seam.legs, seam.outward).smoothed()
