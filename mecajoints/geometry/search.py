"""What a kind's finder works with while joints are being looked for."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

from mecajoints.errors import Cancelled
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.site import Proposal
from mecajoints.language import Text, tr

T = TypeVar("T")


@dataclass
class Search:
    model: Model
    # Told the share of the current finder's work that is done; raises Cancelled to stop the search.
    progress: Callable[[float], None] = lambda share: None
    found: list[tuple[str, Proposal]] = field(default_factory=list)  # by the finders that ran before, with their kind
    fasteners: set[str] = field(default_factory=set)  # names of modelled bolts, nuts, washers, keys and pins
    warnings: list[Text] = field(default_factory=list)

    def each(self, items: Sequence[T]) -> Iterator[T]:
        """Go through a finder's main loop, reporting progress."""
        for done, item in enumerate(items):
            self.progress(done / len(items))
            yield item

    @contextmanager
    def guarding(self, *parts: Part, subject: Text | None = None) -> Iterator[None]:
        """Whatever the kernel cannot do with these parts is named and skipped; the search goes on."""
        try:
            yield
        except Cancelled:
            raise
        except Exception as error:
            text = tr(
                "{parts} skipped: {cause}",
                parts=subject or [part.name for part in parts],
                cause=str(error) or repr(error),
            )
            if text not in self.warnings:
                self.warnings.append(text)
