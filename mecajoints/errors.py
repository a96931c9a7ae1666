"""What can go wrong, each with a sentence for the user."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from mecajoints.language import Text, some, tr


class MecaJointsError(Exception):
    """Base of every error that is meant for the user."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text


class InputError(MecaJointsError, ValueError):
    """Something typed, picked or read from a file cannot be used."""


class PickError(InputError):
    """A picked edge or face is not what the joint needs. The text says what was expected."""


class NotCheckable(MecaJointsError):
    """The input is sound, but the method does not cover it: the joint is unchecked, for this reason."""


class Cancelled(MecaJointsError):
    """The user stopped a long command."""


@contextmanager
def located(place: Text | str) -> Iterator[None]:
    """Put the place (a file, a joint, a key) in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise type(error)(tr("{place}: {cause}", place=place, cause=error.text)) from None


def unknown(what: Text, given: str, known: Iterable[str]) -> InputError:
    """The error for a name that is not among the known ones, with the nearest of those."""
    names = {name.casefold(): name for name in known}
    near = [names[name] for name in difflib.get_close_matches(given[:80].casefold(), names, n=3, cutoff=0.6)]
    if near:
        return InputError(tr('unknown {what} "{given}"; did you mean {near}?', what=what, given=given[:80], near=near))
    listed = some(list(names.values()), 20)
    return InputError(tr('unknown {what} "{given}"; known: {known}', what=what, given=given[:80], known=listed))
