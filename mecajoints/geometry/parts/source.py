"""What a document says of a part, beyond its shape."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from mecajoints.language import Text
from mecajoints.standards.materials import Substance
from mecajoints.vectors import Point


@dataclass(frozen=True)
class Thread:
    """A hole that the document says is threaded, in model axes."""

    mouth: Point
    inwards: Point
    diameter: float
    depth: float  # of the thread, from the mouth


@dataclass(frozen=True)
class Source:
    root: str = ""  # the top-level object's name
    path: str = ""  # dotted, down to the object that holds the solid
    solid: int = 0  # its number among that object's solids
    label: str = ""  # as the user sees it; not unique
    catalogue: Mapping[str, str] = field(default_factory=dict)  # a Fasteners object's type, diameter and length
    former_label: str = ""  # what jobs of format 1 may call it, where that differs
    material: Substance | None = None  # FreeCAD's own
    threads: tuple[Thread, ...] = ()
    grounded: bool = False  # in an Assembly
    fault: Text | None = None  # why its shape cannot be trusted, such as a failed recompute
    left_out: Text | None = None  # why it is ignored unless the user says otherwise, such as a hidden variant

    @property
    def id(self) -> str:
        """FreeCAD never changes an object's name, so this survives relabelling, reordering and reopening."""
        return f"{self.root or self.label}.{self.path}{self.solid}"


@dataclass(frozen=True)
class Unread:
    """Something that the author shows and that is no solid: a shell, a mesh, or a link to a missing file."""

    source: Source
    reason: Text  # a whole sentence that names it
    box: tuple[Point, Point] | None = None  # in model axes; None where its place is not known
    volume: float | None = None  # the most that it may hold, to bound its weight
    mass: float | None = None  # kg, where the user has typed it

    @property
    def name(self) -> str:
        return self.source.label
