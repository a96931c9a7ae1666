"""The one runner for long work. The work says how far it is; whoever started it shows that, and may cancel."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias, TypeVar

from mecajoints.language import Text

T = TypeVar("T")

# Told the step's title and the share of it that is done. It stops the work by raising Cancelled.
Watcher: TypeAlias = Callable[[Text, float], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched(watcher: Watcher | None) -> Iterator[None]:
    """Run the block under `watcher`. With None, it runs unseen and cannot be cancelled."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def report(title: Text, share: float = 0.0) -> None:
    if (watcher := _watcher.get()) is not None:
        watcher(title, share)


def each(title: Text, items: Collection[T]) -> Iterator[T]:
    for done, item in enumerate(items):
        report(title, done / len(items))
        yield item
