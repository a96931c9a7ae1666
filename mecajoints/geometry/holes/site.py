"""What is measured of a group of bolt holes, in model axes and millimetres."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from mecajoints.geometry.holes.outline import Outline
from mecajoints.geometry.site import Site
from mecajoints.vectors import Array, Point, point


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
    thread: tuple[float, float] | None = None  # how far in it starts and ends, where the document says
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
    # Where the second side is not modelled: whether it is known which face bears on it. If not, both are checked.
    face_known: bool = True
    free_face: tuple[Point, ...] = ()  # the outline of the face opposite `contact`

    @property
    def lone(self) -> bool:
        return not self.sides[1]

    def facing(self, wall: ArrayLike) -> "HoleSite":
        """A lone part's site, with what is not modelled lying in the direction `wall`."""
        leans = np.array([stack.axis for stack in self.stacks]) @ np.asarray(wall, dtype=float)
        if not self.lone or (self.face_known and (leans <= 0).all()):
            return self
        clear = np.abs(leans) > 0.1 * np.linalg.norm(wall)
        if clear.all() and ((leans > 0).all() or (leans < 0).all()):
            return self._faces[bool(leans[0] > 0)]
        stacks = (_reversed(s) if turn else s for s, turn in zip(self.stacks, clear & (leans > 0), strict=True))
        return replace(self, stacks=tuple(stacks), face_known=self.face_known or bool(clear.all()))

    @cached_property
    def _faces(self) -> tuple["HoleSite", "HoleSite"]:
        """As it is and turned over. They are kept, since a layout is reused only for the very same site."""
        known = replace(self, face_known=True)
        stacks = tuple(map(_reversed, self.stacks))
        return known, replace(known, stacks=stacks, contact=self.free_face, free_face=self.contact)

    @cached_property
    def either_face(self) -> "HoleSite":
        return replace(self, face_known=False)

    def loaded_at(self, points: Array) -> "HoleSite":
        """A lone part's site, as the points of its typed loads bear it out. NaN is no point."""
        if not self.lone or not len(points):
            return self
        stack = self.stacks[0]
        axis, depth = np.array(stack.axis), max(stack.grip, stack.layers[0].thickness)
        middle = np.mean([layer.centre for layer in stack.layers], axis=0)
        heights = (points - middle) @ axis
        flat = all(axis @ other.axis > 0.999 for other in self.stacks)
        # A point that stands clear of a face is on something that is built there.
        above, below = heights > 1.5 * depth, heights < -1.5 * depth
        if not self.face_known:
            return self._faces[bool(below.all())] if flat and (above.all() or below.all()) else self
        if stack.tapped and flat:  # the load may as well be that of what is screwed on
            return self if (heights > -0.49 * depth).all() else self.either_face
        return self.either_face if stack.tapped or (flat and below.any()) else self

    def with_sides(self, first: tuple[str, ...]) -> "HoleSite":
        """The same holes, with the side that holds the parts `first` as the first."""
        if self.lone or set(first) & set(self.sides[0]):
            return self
        stacks = tuple(
            replace(_reversed(stack), layers=tuple(replace(layer, side=1 - layer.side) for layer in stack.layers))
            for stack in self.stacks
        )
        return replace(self, sides=(self.sides[1], self.sides[0]), stacks=stacks)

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


def _reversed(stack: Stack) -> Stack:
    return replace(stack, axis=point(-np.array(stack.axis)))
