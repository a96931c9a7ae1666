"""Parts that keep joints from a verdict, each with what would settle it."""

from dataclasses import dataclass
from enum import Enum

from mecajoints.language import Text, tr


class Remedy(Enum):
    WELD = tr("Weld it")
    REST = tr("Let it rest")
    MASS = tr("Make it a mass")
    IGNORE = tr("Ignore it")


@dataclass(frozen=True)
class Doubt:
    parts: tuple[str, ...]  # by name; they are joined to one another
    reason: Text  # as it stands among the reasons or the warnings of the joints concerned
    remedies: tuple[Remedy, ...]  # the likeliest first
    joints: tuple[int, ...] = ()  # those that it leaves unchecked, by their place in the study
