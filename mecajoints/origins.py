"""A value together with where it came from."""

from dataclasses import dataclass
from enum import Enum
from typing import Generic, TypeVar

from mecajoints.language import Text, tr

T = TypeVar("T")


class Origin(str, Enum):
    MEASURED = "measured"
    STANDARD = "standard"
    ASSUMED = "assumed"
    TYPED = "typed"

    @property
    def label(self) -> Text:
        names = {"measured": tr("measured"), "standard": tr("standard"), "assumed": tr("assumed"), "typed": tr("typed")}
        return names[self.value]


@dataclass(frozen=True)
class Value(Generic[T]):
    value: T
    origin: Origin
    note: Text | str | None = None  # the table it was read in, or why it was assumed
