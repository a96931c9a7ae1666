"""The value of each input of one joint, and where it came from."""

import copy
from collections.abc import Iterable, Mapping
from typing import Any

from mecajoints.checks.formula import Term, given
from mecajoints.errors import InputError, NotCheckable
from mecajoints.joints.base.inputs import Input, Number
from mecajoints.language import Text, tr
from mecajoints.origins import Origin, Value


class Values:
    """A typed value beats an offered one, which beats the default.

    A kind offers what it measures, looks up or guesses, and gets back the value that counts.
    """

    def __init__(self, inputs: Iterable[Input], typed: Mapping[str, Any], defaults: Mapping[str, Any] | None = None):
        self.declared = {declaration.key: declaration for declaration in inputs}
        self._typed = {key: Value(value, Origin.TYPED) for key, value in typed.items()}
        assumed = {key: d.default for key, d in self.declared.items() if d.default is not None} | dict(defaults or {})
        self._offered = {key: Value(value, Origin.ASSUMED) for key, value in assumed.items()}
        # Where a table would give the value, such as a partial factor, the user's preference stands in its place.
        self._preferred = {key for key in defaults or {} if key in self.declared and self.declared[key].default is None}
        self._ruled_out: frozenset[str] = frozenset()

    def copy(self) -> "Values":
        other = copy.copy(self)
        other._offered = dict(self._offered)
        return other

    def measured(self, key: str, value: Any, note: Text | str | None = None) -> Any:
        # The kernel's noise must not fail a rule that the model meets exactly.
        return self.offer(key, float(f"{value:.7g}") if isinstance(value, float) else value, Origin.MEASURED, note)

    def standard(self, key: str, value: Any, source: Text | str) -> Any:
        return self.offer(key, value, Origin.STANDARD, source)

    def assumed(self, key: str, value: Any, why: Text | str | None = None) -> Any:
        return self.offer(key, value, Origin.ASSUMED, why)

    def offer(self, key: str, value: Any, origin: Origin, note: Text | str | None = None) -> Any:
        """An offer of None is no offer."""
        declaration = self.declared[key]
        if value is not None and (origin is Origin.MEASURED or key not in self._preferred):
            self._offered[key] = Value(float(value) if isinstance(declaration, Number) else value, origin, note)
        return self.get(key)

    def entry(self, key: str) -> Value | None:
        return self._typed.get(self.declared[key].key) or self._offered.get(key)

    def untyped(self, key: str) -> Value | None:
        """What the input would be had it not been typed."""
        return self._offered.get(key)

    def is_typed(self, key: str) -> bool:
        return self.declared[key].key in self._typed

    def get(self, key: str) -> Any:
        """None where the input has no value."""
        entry, declaration = self.entry(key), self.declared[key]
        if entry is not None and isinstance(declaration, Number):
            try:
                declaration.require_range(entry.value)
            except InputError as error:
                raise NotCheckable(tr("{place}: {cause}", place=declaration.label, cause=error.text)) from None
        return None if entry is None else entry.value

    def __getitem__(self, key: str) -> Any:
        """An input with no value leaves the joint unchecked."""
        value = self.get(key)
        if value is None:
            raise NotCheckable(tr("a value is needed for {label} ({key})", label=self.declared[key].label, key=key))
        return value

    def term(self, key: str, symbol: str) -> Term:
        """The input as a given of a formula."""
        declaration = self.declared[key]
        unit = declaration.dimension.unit if isinstance(declaration, Number) else ""
        return given(symbol, self[key], unit, declaration.label)

    def rule_out(self, *keys: str) -> None:
        """These inputs do not apply, for a reason that their `when` cannot state."""
        self._ruled_out = self._ruled_out.union(keys)

    def applies(self, key: str) -> bool:
        return key not in self._ruled_out and all(
            self.applies(other) and (entry := self.entry(other)) is not None and entry.value in allowed
            for other, allowed in self.declared[key].when.items()
        )

    def listed(self) -> list[tuple[Input, Value]]:
        """The inputs that apply and have a value, in the order declared."""
        return [(d, entry) for key, d in self.declared.items() if self.applies(key) and (entry := self.entry(key))]
