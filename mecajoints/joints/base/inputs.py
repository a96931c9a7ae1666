"""Input declarations. They drive the document's properties, the task panel, the job-file keys and the reference."""

import math
import numbers
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum
from typing import Any

from mecajoints import units
from mecajoints.drawing.sketch import Sketch
from mecajoints.errors import InputError, located, unknown
from mecajoints.files import storable
from mecajoints.language import Text, tr
from mecajoints.units import Dimension, System
from mecajoints.vectors import Point, point


class Section(Enum):
    """Where an input stands in the panel. Those under DIMENSIONS are the JSON result's `dimensions`."""

    DIMENSIONS = tr("Dimensions")
    MATERIAL = tr("Material")
    METHOD = tr("Method")
    FATIGUE = tr("Fatigue")
    DRAWING = tr("Symbol and quality")


@dataclass(frozen=True, eq=False)
class Input:
    key: str  # the job-file key, kept for ever once released
    label: Text
    help: Text
    _: KW_ONLY
    section: Section = Section.DIMENSIONS
    default: Any = None  # shown as assumed
    # The input applies only while each of these other inputs has one of the values listed.
    when: Mapping[str, Collection[object]] = field(default_factory=dict)
    advanced: bool = False  # folded away in the panel until typed
    preference: bool = False  # its default can be set in the preferences

    def read(self, given: object) -> Any:
        """The plain value of what was typed, or an InputError. Reading what `stored` gives changes nothing."""
        raise NotImplementedError

    def show(self, value: Any, system: System = "metric") -> str:
        return str(value)

    def stored(self, value: Any) -> Any:
        """The value as a job file or a document holds it: text, numbers and lists, with nothing rounded away."""
        return value


@dataclass(frozen=True, eq=False)
class Number(Input):
    dimension: Dimension = units.LENGTH
    _: KW_ONLY
    least: float | None = None  # allowed itself; by default anything above zero
    most: float = math.inf

    def read(self, given: object, assumed_unit: str | None = None) -> float:
        value = units.read(given, self.dimension, assumed_unit)
        self.require_range(value)
        return value

    def require_range(self, value: float) -> None:
        if self.least is None and not value > 0:
            raise InputError(tr("must be above zero, not {value}", value=self.show(value)))
        if self.least is not None and not value >= self.least:
            raise InputError(
                tr("must be at least {limit}, not {value}", limit=self.show(self.least), value=self.show(value))
            )
        if value > self.most:
            raise InputError(
                tr("must be at most {limit}, not {value}", limit=self.show(self.most), value=self.show(value))
            )

    def show(self, value: float, system: System = "metric") -> str:
        return units.show(value, self.dimension.unit, system, figures=5)

    def stored(self, value: float) -> float | str:
        return f"{value:.12g} {self.dimension.unit}" if self.dimension.unit else value


@dataclass(frozen=True, eq=False)
class Count(Input):
    _: KW_ONLY
    least: int = 1
    most: int = 10_000

    def read(self, given: object) -> int:
        value = units.read(given, units.PLAIN)
        if not (value.is_integer() and self.least <= value <= self.most):
            raise InputError(
                tr(
                    "must be a whole number from {least} to {most}, not {value}",
                    least=self.least,
                    most=self.most,
                    value=value,
                )
            )
        return int(value)


@dataclass(frozen=True, eq=False)
class Flag(Input):
    def read(self, given: object) -> bool:
        words = {
            "true": True,
            "yes": True,
            "oui": True,
            "vrai": True,
            "false": False,
            "no": False,
            "non": False,
            "faux": False,
        }
        value = words.get(str(given).strip().lower())
        if value is None:
            raise InputError(tr("must be true or false, not {given}", given=str(given)[:40]))
        return value

    def show(self, value: bool, system: System = "metric") -> str:
        return str(tr("yes") if value else tr("no"))


@dataclass(frozen=True)
class Option:
    value: str  # what job files and documents store, kept for ever once released
    label: Text | None = None
    aliases: tuple[str, ...] = ()
    sketch: Callable[[], Sketch] | None = None  # shown beside it in the list

    def __str__(self) -> str:
        return str(self.label or self.value)


def _bare(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).casefold().replace(",", ".").replace("×", "x")


@dataclass(frozen=True, eq=False)
class Choice(Input):
    options: Sequence[Option] = ()
    _: KW_ONLY
    compare: bool = False  # the panel offers to show the verdict of each option side by side

    def read(self, given: object) -> str:
        text = f"{given:g}" if isinstance(given, float) else str(given)
        names = {name: option.value for option in self.options for name in (option.value, *option.aliases)}
        value = names.get(text) or {_bare(name): value for name, value in names.items()}.get(_bare(text))
        if value is None:
            raise unknown(tr("value"), text, names)
        return value

    def show(self, value: str, system: System = "metric") -> str:
        return next((str(option) for option in self.options if option.value == value), value)


def options(values: Iterable[str]) -> tuple[Option, ...]:
    """Options that need no translation, such as designations."""
    return tuple(Option(value) for value in values)


@dataclass(frozen=True, eq=False)
class Words(Input):
    _: KW_ONLY
    # Turns the text into its standard spelling or raises an InputError, for a designation such as H7/s6.
    standardise: Callable[[str], str] = str

    def read(self, given: object) -> str:
        if not isinstance(given, str | numbers.Real) or isinstance(given, bool) or len(str(given)) > 2000:
            raise InputError(tr("must be a short text"))
        return self.standardise(storable(str(given)).strip())


@dataclass(frozen=True, eq=False)
class Triple(Input):
    """A point or a direction in model axes."""

    dimension: Dimension = units.LENGTH

    def read(self, given: object) -> Point:
        return read_triple(given, self.dimension)

    def show(self, value: Point, system: System = "metric") -> str:
        return "; ".join(units.show(x, self.dimension.unit, system, figures=6) for x in value)

    def stored(self, value: Point) -> list[Any]:
        return [x if self.dimension.bare else f"{x:.12g} {self.dimension.unit}" for x in value]


def read_triple(given: Any, dimension: Dimension) -> Point:
    """From a list, an array, a FreeCAD vector, or a text such as `10; 0; 2,5`."""
    try:
        components = given.split(";") if isinstance(given, str) else list(given)
    except TypeError:
        components = []
    if len(components) != 3 or isinstance(given, Mapping):
        raise InputError(tr("must be a list of three values: x, y and z"))
    return point([units.read(component, dimension) for component in components])


@dataclass(frozen=True, eq=False)
class Table(Input):
    """Rows of values, such as the seams of a weld that has no model. A column with no default is required."""

    columns: Sequence[Input] = ()

    def read(self, given: object) -> tuple[dict[str, Any], ...]:
        if not isinstance(given, list | tuple) or not given or not all(isinstance(row, Mapping) for row in given):
            raise InputError(tr("must be a list of rows with the keys {keys}", keys=[c.key for c in self.columns]))
        return tuple(self._row(number, row) for number, row in enumerate(given, 1))

    def _row(self, number: int, row: Mapping[str, object]) -> dict[str, Any]:
        with located(tr("row {number}", number=number)):
            values = {c.key: c.default for c in self.columns if c.default is not None} | read_all(self.columns, row)
            if missing := [column.key for column in self.columns if column.key not in values]:
                raise InputError(tr("{keys} is missing", keys=missing))
        return values

    def show(self, value: Sequence[Mapping[str, Any]], system: System = "metric") -> str:
        return " | ".join(", ".join(f"{c.label}: {c.show(row[c.key], system)}" for c in self.columns) for row in value)

    def stored(self, value: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
        return [{column.key: column.stored(row[column.key]) for column in self.columns} for row in value]


def read_all(inputs: Iterable[Input], given: Mapping[str, object], also: Iterable[str] = ()) -> dict[str, Any]:
    """Plain values by key. An unknown key is refused with the nearest known ones, of which `also` lists more."""
    declared = {declaration.key: declaration for declaration in inputs}
    values = {}
    for key, value in given.items():
        if key not in declared:
            raise unknown(tr("key"), str(key), [*declared, *also])
        with located(key):
            values[key] = declared[key].read(value)
    return values
