"""The value of each input of one joint, and where it came from."""

import copy
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from mecajoints.checks.formula import Term, given
from mecajoints.errors import InputError, NotCheckable
from mecajoints.joints.base.inputs import Input, Number
from mecajoints.language import Text, tr
from mecajoints.origins import Origin, Value
from mecajoints.standards.materials import Substance

# Between a size as people type it and the same size in the model.
_SLACK, _ROUNDING = 0.05, 0.01  # mm, and a share of it


@dataclass(frozen=True)
class MadeOf:
    """What the weakest of the parts behind one material input is made of."""

    part: str
    substance: Substance
    origin: Origin
    spared: bool = False  # a mass that is no metal, and whose own strength the joint leaves aside


class Values:
    """A typed value beats an offered one, which beats the default.

    A kind offers what it measures, looks up or guesses, and gets back the value that counts.
    """

    def __init__(
        self,
        inputs: Iterable[Input],
        typed: Mapping[str, Any],
        defaults: Mapping[str, Any] | None = None,
        made_of: Mapping[str, MadeOf] | None = None,
    ):
        self.declared = {declaration.key: declaration for declaration in inputs}
        self._typed = {key: Value(value, Origin.TYPED) for key, value in typed.items()}
        assumed = {key: d.default for key, d in self.declared.items() if d.default is not None} | dict(defaults or {})
        self._offered = {key: Value(value, Origin.ASSUMED) for key, value in assumed.items()}
        # Where a table would give the value, such as a partial factor, the user's preference stands in its place.
        self._preferred = {key for key in defaults or {} if key in self.declared and self.declared[key].default is None}
        self._ruled_out: frozenset[str] = frozenset()
        self._measured: dict[str, float] = {}
        self.what_ifs: tuple[Text, ...] = ()  # the typed sizes that the model cannot hold
        self.made_of = made_of or {}  # by the prefix of the material inputs; what is spared, by its name
        for prefix, own in self.made_of.items():
            if f"{prefix}yield_strength" in self.declared:
                self._offer_material(prefix, own)

    def _offer_material(self, prefix: str, own: MadeOf) -> None:
        key, substance, note = f"{prefix}material", own.substance, tr("the material of {part}", part=own.part)
        self._offered.pop(key, None)
        if substance.is_metal:
            self._offered[key] = Value(substance.grade or substance.family, own.origin, note)
        if substance.is_metal and substance.strengths and not self.is_typed(key):
            for name, strength in zip(("yield_strength", "tensile_strength"), substance.strengths, strict=True):
                self._offered[prefix + name] = Value(strength, own.origin, note)

    @property
    def spared(self) -> list[str]:
        return [own.part for own in self.made_of.values() if own.spared]

    def copy(self) -> "Values":
        other = copy.copy(self)
        other._offered, other._measured = dict(self._offered), dict(self._measured)
        return other

    def measured(self, key: str, value: Any, note: Text | str | None = None) -> Any:
        if isinstance(value, int | float):
            self._measured[key] = value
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

    def what_if(self, cause: Text) -> None:
        """What is typed calls for a change to the model. The figures are worked out, but earn no pass."""
        self.what_ifs = (*self.what_ifs, tr("a what-if until the model is changed: {cause}", cause=cause))

    def hold_to_model(self, key: str, limit: float | None = None, least: bool = False) -> None:
        """A typed size above `limit`, by default the measured one, is a what-if; with `least`, one below it."""
        limit = self._measured.get(key) if limit is None else limit
        if limit is None or not (self.is_typed(key) and self.applies(key)):
            return
        declaration, typed = self.declared[key], self._typed[key].value
        slack = _SLACK + _ROUNDING * limit if isinstance(declaration, Number) else 0
        if (limit - typed if least else typed - limit) > slack:
            self.what_if(
                tr(
                    "{label} ({key}) is typed as {typed}, and the model has {limit}",
                    label=declaration.label,
                    key=key,
                    typed=declaration.show(typed),
                    limit=declaration.show(round(limit, 2)),
                )
            )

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
