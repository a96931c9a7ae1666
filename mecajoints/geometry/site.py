"""What measuring and finding hand over, whatever the kind of joint."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from mecajoints.geometry.model import Pick
from mecajoints.language import Text
from mecajoints.vectors import Point

CONFIDENT = 0.5  # from which a proposal comes ticked


@dataclass(frozen=True, kw_only=True)
class Site:
    """A joint's place in the model, in model axes. Each kind extends it with what it measures."""

    # The names of the parts on each of the joint's two sides. The second is empty where only one part is modelled,
    # and a one-body weldment has the same name on both.
    sides: tuple[tuple[str, ...], tuple[str, ...]]
    position: Point
    warnings: tuple[Text, ...] = ()

    @property
    def parts(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.sides[0] + self.sides[1]))

    @property
    def hardware(self) -> tuple[str, ...]:
        """The modelled screws, nuts, washers, keys and pins that belong to it."""
        return ()

    @property
    def holders(self) -> tuple[tuple[tuple[str, ...], ...], ...]:
        """For each side, the sets of parts that hold different shares of the joint, as the plates of a splice do."""
        return ()

    def json(self) -> dict[str, object]:
        """What the JSON result says of the place, such as its seams or holes."""
        return {}


@dataclass(frozen=True, kw_only=True)
class Proposal:
    """A joint that a finder believes in. Measuring `picks` gives `site` again."""

    site: Site
    picks: tuple[Pick, ...]
    confidence: float  # 0 to 1
    reason: Text
    inputs: Mapping[str, object] = field(default_factory=dict)  # as a job file types them: a grade off a label
