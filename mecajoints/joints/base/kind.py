"""What a joint kind declares. The GUI, the command line and the note know kinds through this class alone."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeAlias, TypeVar

from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings
from mecajoints.drawing.meshes import Drawn
from mecajoints.drawing.sketch import Sketch
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.search import Search
from mecajoints.geometry.site import Proposal, Site
from mecajoints.joints.base.inputs import Choice, Flag, Input, Option, Section
from mecajoints.joints.base.values import Values
from mecajoints.language import Text, tr
from mecajoints.symbols.callout import Callout
from mecajoints.vectors import Array, Point

if TYPE_CHECKING:
    from mecajoints.joints.base.result import Result

Component: TypeAlias = Literal["axial", "shear", "torque", "bending"]
COMPONENTS: dict[Component, Text] = {
    "axial": tr("axial force"),
    "shear": tr("transverse force"),
    "torque": tr("torque"),
    "bending": tr("bending moment"),
}

LOADED_SIDE = Choice(
    "loaded_side",
    tr("Loads act on"),
    tr("The side that the loads push or pull. By default the one nearest the load's point, else the smaller."),
    (
        Option("nearest", tr("The nearest side")),
        Option("first", tr("The first side")),
        Option("second", tr("The second side")),
    ),
    section=Section.METHOD,
    default="nearest",
)

DOUBTFUL = Flag(
    "doubtful",
    tr("Not confirmed"),
    tr("The joint was proposed with doubt, and nobody has confirmed it. The result says so if it carries load."),
    section=Section.METHOD,
    advanced=True,
)


class Family(Enum):
    """Kinds of one family share a drop-down in the toolbar."""

    WELDS = tr("Welds")
    FASTENERS = tr("Fasteners")
    HUBS = tr("Shafts and hubs")
    ELEMENTS = tr("Springs and members")


@dataclass(frozen=True, kw_only=True, eq=False)
class Layout:
    """The joint as it is checked, once typed values have had their say. Each kind extends it."""

    centre: Point = (0.0, 0.0, 0.0)  # loads are reduced to this point
    axis: Point = (0.0, 0.0, 1.0)  # from the second side towards the first; scalar loads refer to it


@dataclass(frozen=True, eq=False)
class Member:
    """One of the joints of a connection, as it is laid out by itself."""

    values: Values
    site: Any
    layout: Any


@dataclass(frozen=True)
class Size:
    """A standard choice that sizing may try."""

    inputs: Mapping[str, Any]  # plain values to type
    needs: Text | None = None  # the change to the model that it calls for


@dataclass(frozen=True)
class ScheduleRow:
    schedule: Literal["welds", "fasteners"]
    cells: Mapping[Text, Text | str | float] = field(default_factory=dict)  # by column title, which holds the unit


S = TypeVar("S", bound=Site)
L = TypeVar("L", bound=Layout)


class Kind(Generic[S, L]):
    """A module or package of `mecajoints.joints` that holds an instance named KIND adds a kind. Its icon is KEY.svg."""

    key: str
    title: Text  # of the command, and the stem of new joints' names
    description: Text
    family: Family
    rank: int = 50  # its place in the family, lowest first
    pick_hint: Text  # what to pick
    inputs: Sequence[Input]
    scalars: Sequence[str] = ()  # the scalar loads that suit it, the usual one first
    # A load with any other component leaves the joint unchecked ...
    carries: Sequence[Component] = tuple(COMPONENTS)
    # ... unless something else bears it. The text names that, and is listed as not covered.
    borne_elsewhere: Mapping[Component, Text] = {}
    sided: bool = False  # whether the checks tell a push from a pull, and so need to know the loaded side
    connects: bool = True  # whether it ties parts together in an assembly's load path
    find_rank: int = 50  # finders run lowest first, and see what the earlier ones found
    held_to_model: Sequence[str] = ()  # sizes that, typed above the measured ones, are a what-if
    # The checks of a part rather than of the joint. They bear the loads of all the family's joints between two parts.
    shared_checks: Sequence[str] = ()

    @cached_property
    def all_inputs(self) -> tuple[Input, ...]:
        return (*self.inputs, *([LOADED_SIDE] if self.sided else []), *([DOUBTFUL] if self.connects else []))

    @property
    def load_scalars(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self.scalars, "cycles")))

    def carried(self, values: Values) -> tuple[Sequence[Component], Mapping[Component, Text]]:
        """`carries` and `borne_elsewhere`, for a kind whose inputs decide them. Asked after `prepare`."""
        return self.carries, self.borne_elsewhere

    def measure(self, model: Model, picks: Sequence[Pick]) -> S:
        """The only step that touches geometry. Raises a PickError that says what was expected."""
        raise NotImplementedError

    def prepare(self, values: Values, site: S | None) -> L:
        """Offer `values` what was measured, looked up or assumed, and lay the joint out. No site: all is typed."""
        raise NotImplementedError

    def check(self, values: Values, layout: L, actions: Actions, findings: Findings) -> None:
        """A joint with no load comes here with one case of zero, for the sake of its rules and figures."""
        raise NotImplementedError

    def material_parts(self, site: S) -> Mapping[str, Sequence[str]]:
        """By the prefix of each material input, the names of the parts that it stands for."""
        return {}

    def sparable(self, site: S) -> Sequence[str]:
        """The parts without whose strength the rest of the joint can still be checked."""
        return ()

    def is_calculated(self, values: Values) -> bool:
        """False for a joint that is only drawn."""
        return True

    def group_key(self, member: Member) -> Hashable:
        """Joints between two parts that have one key can be laid out as one group. None: this one cannot."""
        return None

    def grouped(self, own: Member, others: Sequence[Member]) -> L:
        """The layout of `own` within that group, about the centre of the whole. It may offer `own.values` more."""
        raise NotImplementedError

    def find(self, search: Search) -> Iterable[Proposal]:
        return ()

    # The rest is asked only of a result that has a layout. Its `detail` is None where checking stopped early.

    def overlay(self, result: "Result[S, L]") -> Iterable[Drawn]:
        """The joint's body in the 3D view. The label and the applied loads are drawn for it."""
        return ()

    def sketches(self, result: "Result[S, L]") -> Iterable[tuple[Text, Sketch]]:
        """Captioned drawings for the panel and the note."""
        return ()

    def callouts(self, result: "Result[S, L]") -> Iterable[Callout]:
        """Its ISO 2553 symbols, each with the point that its arrow touches."""
        return ()

    def schedule(self, result: "Result[S, L]") -> Iterable[ScheduleRow]:
        """The joint's name, parts and verdict are added to each row."""
        return ()

    def sizes(self, result: "Result[S, L]") -> Iterable[Size]:
        """Standard choices, the smallest first."""
        return ()

    def stiffness(self, values: Values, layout: L) -> Array | None:
        """6 × 6 about the centre, in model axes, forces first. None: rigid in all that is carried or borne."""
        return None
