"""What loads and holds a whole assembly: loads, supports and combinations, declared like a joint kind's inputs."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mecajoints import units
from mecajoints.errors import InputError, unknown
from mecajoints.geometry.model import Model
from mecajoints.geometry.patches import Patch
from mecajoints.geometry.up import Z_UP, likely_ups
from mecajoints.joints.base.inputs import Choice, Flag, Input, Number, Option, Triple, Words
from mecajoints.joints.base.loads import SCALARS
from mecajoints.language import Text, tr
from mecajoints.vectors import Point, point, unit


@dataclass(frozen=True, eq=False)
class Role:
    key: str
    title: Text
    description: Text
    pick_hint: Text | None  # None where nothing is picked
    all_inputs: tuple[Input, ...]


LOAD = Role(
    "load",
    tr("Load"),
    tr("Load the assembly with a force, a moment, a pressure or its own weight. Each joint gets its share."),
    tr("Pick the faces, edges or vertices that are loaded. Weight and accelerations need no pick."),
    (
        Words(
            "case",
            tr("Load case"),
            tr(
                "Loads of one case act together. Left empty, the load is checked alone, "
                "and with the others that name no case."
            ),
        ),
        Number("mass", tr("Mass"), tr("A mass that rests on what is picked. Its weight acts downwards."), units.MASS),
        Triple("force", tr("Force"), tr("Total force in model axes, spread over what is picked."), units.FORCE),
        Triple("moment", tr("Moment"), tr("Moment in model axes."), units.MOMENT),
        Triple(
            "at",
            tr("Point"),
            tr("Where the force acts, if not on what is picked. With no pick, the nearest part takes it."),
            advanced=True,
        ),
        Number("pressure", tr("Pressure"), tr("Pushes on the picked faces."), units.STRESS, least=-units.LARGEST),
        Flag("self_weight", tr("Self-weight"), tr("Add the weight of every solid."), default=False),
        Triple(
            "down",
            tr("Down"),
            tr("The direction of gravity in model axes, if it is not the model's own."),
            units.PLAIN,
            advanced=True,
        ),
        Triple(
            "acceleration",
            tr("Acceleration"),
            tr("Every solid is loaded by its mass times this, in this direction, as by gravity."),
            units.ACCELERATION,
            advanced=True,
        ),
        Number(
            "density",
            tr("Density"),
            tr("Of the parts that are given no material or mass, for their weight and inertia."),
            units.DENSITY,
            most=2.5e-5,
            advanced=True,
        ),
        SCALARS["cycles"],
    ),
)
SUPPORT = Role(
    "support",
    tr("Support"),
    tr("Hold the assembly at a face, an edge or a vertex."),
    tr("Pick where the assembly is held; for a bearing, its round seat. The floor needs no pick."),
    (
        Choice(
            "type",
            tr("Type"),
            tr(
                "Fixed holds all motion. Pinned leaves all rotation free. A bearing holds radial and axial motion. "
                "A floor only pushes, and holds by friction."
            ),
            (
                Option("fixed", tr("Fixed")),
                Option("pinned", tr("Pinned")),
                Option("bearing", tr("Bearing, locating")),
                Option("floating-bearing", tr("Bearing, free to slide")),
                Option("floor", tr("Stands on the floor")),
            ),
            default="fixed",
        ),
        Number(
            "friction",
            tr("Friction coefficient"),
            tr("Between the feet and the floor."),
            units.PLAIN,
            default=0.2,
            least=0,
            most=1.2,
            when={"type": ("floor",)},
        ),
    ),
)
COMBINATION = Role(
    "combination",
    tr("Combination"),
    tr("Add load cases with factors. The joints are then checked under the sum in place of those cases."),
    None,
    (Words("formula", tr("Formula"), tr("Factors and names of load cases, as in 1.35 G + 1.5 Q.")),),
)
ROLES = {role.key: role for role in (LOAD, SUPPORT, COMBINATION)}


@dataclass(frozen=True, eq=False)
class Applied:
    """One load, support or combination, with plain values."""

    name: str
    role: Role
    typed: Mapping[str, Any] = field(default_factory=dict)
    patches: tuple[Patch, ...] = ()
    fault: Text | None = None  # why it cannot be used, such as a lost reference
    asked_name: str = ""  # the name that it was given, where its document had to change that

    def __getitem__(self, key: str) -> Any:
        return self.typed.get(key, next(d.default for d in self.role.all_inputs if d.key == key))

    @property
    def place(self) -> Text:
        return tr('{table} "{name}"', table=self.role.title, name=self.name)

    @property
    def case(self) -> str:
        return self["case"] or self.asked_name or self.name


def up_of(model: Model, applied: Sequence[Applied]) -> Point:
    """The model's one up: as it was set, else against a load's typed gravity, else as the model seems to stand."""
    return ups_of(model, applied)[0]


def ups_of(model: Model, applied: Sequence[Applied]) -> list[Point]:
    """That up, and after it any other that is about as likely."""
    if model.up is not None:
        return [point(unit(model.up))]
    loads = [item for item in applied if item.role is LOAD]
    for load in loads:
        if any(load["down"] or ()) and (load["self_weight"] or load["mass"]):
            return [point(0.0 - unit(load["down"]))]
    # Jobs and documents that have a weight and no up have always meant Z.
    return [Z_UP] if any(load["self_weight"] for load in loads) else likely_ups(model)


_FACTOR = re.compile(r"\s*([-+−]?)\s*(?:(\d+(?:[.,]\d+)?)\s*[*×·]?\s*)?")


def factors_of(formula: str, cases: Sequence[str]) -> dict[str, float]:
    """
    >>> factors_of("1,35 G + 1.5*Wind 2 - Q", ["G", "Q", "Wind", "Wind 2"])
    {'G': 1.35, 'Wind 2': 1.5, 'Q': -1.0}
    """
    factors: dict[str, float] = {}
    rest = formula.strip()
    while rest or not factors:
        match = _FACTOR.match(rest)
        assert match is not None  # every part of the pattern is optional
        # A case's name may itself start with a digit.
        for start, size in ((match.end(), match[2] or "1"), (match.start(2), "1")):
            tail = rest[start:] if start >= 0 else ""
            named = [case for case in cases if re.match(rf"{re.escape(case)}\s*([-+−]|$)", tail)]
            if named:
                case = max(named, key=len)
                sign = -1 if match[1] in ("-", "−") else 1
                factors[case] = factors.get(case, 0.0) + sign * float(size.replace(",", "."))
                rest = tail[len(case) :].strip()
                break
        else:
            if not rest:
                raise InputError(tr("a combination needs a formula, such as 1.35 G + 1.5 Q"))
            raise unknown(tr("load case"), re.split(r"[-+−]", rest[match.end() :])[0].strip(), cases)
    return factors
