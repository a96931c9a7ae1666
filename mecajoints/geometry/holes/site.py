"""What is measured of a group of bolt holes, in model axes and millimetres."""

from dataclasses import dataclass

from mecajoints.geometry.holes.outline import Outline
from mecajoints.geometry.site import Site
from mecajoints.vectors import Point


@dataclass(frozen=True)
class Recess:
    """A counterbore or a countersink."""

    diameter: float  # at the mouth
    depth: float
    angle: float = 0.0  # a countersink's included angle, in degrees


@dataclass(frozen=True, kw_only=True)
class Layer:
    """One wall that a fastener passes through or is screwed into. Washers and nuts are no layers."""

    part: str
    side: int  # 0 or 1, as in `Site.sides`
    # Of the fastener's shear force, what this wall bears: 1 in single shear, 0.5 for a cover, 0 for a packing.
    share: float
    centre: Point  # on this wall's own axis, halfway through `thickness`
    diameter: float  # a slot's width
    thickness: float  # net of counterbores, with countersinks; of a blind hole, the depth of its full diameter
    gap: float = 0.0  # to the next layer
    blind: bool = False
    tapped: bool = False  # a guess
    counterbore: Recess | None = None
    countersink: Recess | None = None  # a mere chamfer is none
    slot_length: float = 0.0  # over both round ends; 0 for a round hole
    slot_direction: Point | None = None
    outline: Outline

    @property
    def packing(self) -> bool:
        return self.share == 0


@dataclass(frozen=True, kw_only=True)
class Fastener:
    """A modelled bolt, screw or stud, with its nut and washers."""

    parts: tuple[str, ...]
    diameter: float | None = None  # of the shank; None where only a nut or a washer is modelled
    length: float | None = None  # under the head; overall for a countersunk head or a stud
    head: str | None = None  # "hexagon", "socket", "countersunk", "round" or "rivet" (one at each end); None for a stud
    head_diameter: float | None = None  # across flats for a hexagon
    nut_height: float | None = None
    washers: tuple[float, ...] = ()  # their thicknesses
    size: str | None = None  # as a Fasteners object spells it, such as "M8" or "1/4in"
    grade: str | None = None  # read off a label, such as "8.8" or "A2-70"


@dataclass(frozen=True, kw_only=True)
class Stack:
    """The holes of one fastener. The layers run from the head's end."""

    centre: Point  # on the axis, in the first shear plane; halfway through a lone layer
    axis: Point  # from the second side towards the first: towards the head, unless this bolt is put in the other way
    top: Point  # on the axis, where the head or its washer bears
    layers: tuple[Layer, ...]
    diameter: float  # the narrowest hole that is not tapped; the tapped one where there is no other
    grip: float  # from `top` to the nut's seat, or to the tapped part; gaps included, washers not
    shear_planes: int
    misalignment: float = 0.0  # between the two axes that are farthest apart
    # In the tapped layer, from its face: as far as the modelled screw reaches, else all that the hole allows.
    engagement: float | None = None
    fastener: Fastener | None = None

    @property
    def tapped(self) -> bool:
        return self.layers[-1].tapped

    @property
    def blind_depth(self) -> float | None:
        return self.layers[-1].thickness if self.layers[-1].blind else None


@dataclass(frozen=True, kw_only=True)
class HoleSite(Site):
    """The stacks need not be alike, nor parallel."""

    stacks: tuple[Stack, ...]
    # The convex outline of where the two sides touch round the holes. Empty where they do not, or not in one plane.
    contact: tuple[Point, ...] = ()

    @property
    def hardware(self) -> tuple[str, ...]:
        return tuple(name for stack in self.stacks if stack.fastener for name in stack.fastener.parts)

    @property
    def holders(self) -> tuple[tuple[tuple[str, ...], ...], ...]:
        """For each side, the different sets of parts that its fasteners bear on. A splice's plates make two."""

        def held(stack: Stack, side: int) -> tuple[str, ...]:
            return tuple(sorted({layer.part for layer in stack.layers if layer.side == side and layer.share}))

        return tuple(tuple(filter(None, dict.fromkeys(held(stack, side) for stack in self.stacks))) for side in (0, 1))

    def json(self) -> dict[str, object]:
        holes = [
            {"centre": list(stack.centre), "axis": list(stack.axis), "diameter": stack.diameter, "grip": stack.grip}
            for stack in self.stacks
        ]
        return {"holes": holes}
