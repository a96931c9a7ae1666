"""All that is known of one joint after checking it. Colour, panel, JSON and note read this."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic

import numpy as np

from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Check, Figure, Verdict
from mecajoints.checks.formula import Line, Term, working
from mecajoints.joints.base.kind import Kind, L, S
from mecajoints.joints.base.loads import Loads
from mecajoints.joints.base.values import Values
from mecajoints.language import Text
from mecajoints.vectors import Point


@dataclass(frozen=True)
class Reading:
    """A figure at the governing load case."""

    key: str
    title: Text
    value: float | str
    unit: str = ""
    working: tuple[Line, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Result(Generic[S, L]):
    name: str
    kind: Kind[S, L]
    values: Values
    loads: Loads
    site: S | None = None
    layout: L | None = None
    actions: Actions | None = None
    checks: tuple[Check, ...] = ()
    figures: tuple[Figure, ...] = ()
    reasons: tuple[Text, ...] = ()  # why it cannot pass
    warnings: tuple[Text, ...] = ()
    assumptions: tuple[Text, ...] = ()
    not_covered: tuple[Text, ...] = ()
    loaded_parts: tuple[str, ...] = ()  # the side that the governing load acts on, where that matters
    detail: Any = None
    refusal: Text | None = None  # set where the inputs contradict one another: bad input, rather than out of range
    # Where it shares its load with other joints: all of them, itself included, each with its own loads.
    connection: tuple[Any, ...] = ()
    place: int = 0  # its own among them

    def with_worst_of(self, others: Sequence["Result[Any, Any]"]) -> "Result[S, L]":
        """With any worse check, and any reason, of other results under the same load cases."""
        reasons = tuple(dict.fromkeys(reason for result in (self, *others) for reason in result.reasons))
        return replace(self.with_checks([check for other in others for check in other.checks]), reasons=reasons)

    def with_checks(self, more: Sequence[Check]) -> "Result[S, L]":
        checks = {check.id: check for check in self.checks}
        for check in more:
            if check.id not in checks or check.utilisation > checks[check.id].utilisation * (1 + 1e-9):
                checks[check.id] = check
        return replace(self, checks=tuple(checks.values()))

    @cached_property
    def verdict(self) -> Verdict:
        if any(check.verdict is Verdict.FAIL for check in self.checks):
            return Verdict.FAIL
        computed = any(not check.rule for check in self.checks)
        return Verdict.PASS if computed and not self.reasons else Verdict.UNCHECKED

    @cached_property
    def governing(self) -> Check | None:
        """A rule that is met says nothing of the strength in hand, so it governs only when broken."""
        counted = [check for check in self.checks if not check.rule or check.verdict is Verdict.FAIL]
        return max(counted, key=lambda check: check.utilisation, default=None)

    @cached_property
    def case(self) -> int | None:
        """The load case that comes nearest a limit."""
        by_load = [check for check in self.checks if check.case is not None and len(check.ratios) == len(self.loads)]
        return max(by_load, key=lambda check: check.utilisation).case if by_load else (0 if len(self.loads) else None)

    @property
    def utilisation(self) -> float | None:
        """None while unchecked: a figure from half the checks would reassure wrongly."""
        return None if self.verdict is Verdict.UNCHECKED or self.governing is None else self.governing.utilisation

    @property
    def summary(self) -> Text:
        """The governing check, or why the joint is unchecked."""
        if self.verdict is Verdict.UNCHECKED or self.governing is None:
            return self.reasons[0]
        return self.governing.title

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts worst first: failures, then the unchecked, then passes."""
        return [Verdict.FAIL, Verdict.UNCHECKED, Verdict.PASS].index(self.verdict), -(self.utilisation or 0)

    @property
    def parts(self) -> tuple[str, ...]:
        return self.site.parts if self.site else ()

    @property
    def position(self) -> Point | None:
        if self.layout and not self.connection:
            return self.layout.centre
        return self.site.position if self.site else None

    @cached_property
    def readings(self) -> tuple[Reading, ...]:
        readings = []
        for figure in self.figures:
            if not isinstance(figure.term, Term):
                readings.append(Reading(figure.key, figure.title, figure.term))
                continue
            array = np.asarray(figure.term.value)
            index = (min(self.case or 0, len(array) - 1),) if array.ndim else ()
            if math.isfinite(value := float(array[index])):
                lines = working([figure.term], index, array.shape)
                readings.append(Reading(figure.key, figure.title, value, figure.term.unit, lines))
        return tuple(readings)
