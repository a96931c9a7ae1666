"""The one result record, and the list of them that checking a joint fills."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import Any

import numpy as np

from mecajoints.checks.formula import Line, Term, working
from mecajoints.errors import NotCheckable
from mecajoints.language import Text, localised, tr
from mecajoints.vectors import Array

NO_CAPACITY = 1e6  # the utilisation of what has no strength left; JSON has no infinity
SLIGHT = 0.1  # the utilisation up to which a joint outside a method's range still has ten times what it needs
_ROUNDING = 1e-9


class Verdict(str, Enum):
    PASS = "pass"
    FAIL = "fail"
    UNCHECKED = "unchecked"

    @property
    def title(self) -> Text:  # type: ignore[override]
        return {"pass": tr("Pass"), "fail": tr("Fail"), "unchecked": tr("Unchecked")}[self.value]

    @property
    def mark(self) -> str:
        return {"pass": "✓", "fail": "✗", "unchecked": "?"}[self.value]


def overall(verdicts: Sequence[Verdict]) -> Verdict:
    """One failure fails the lot, and nothing at all is not a pass."""
    if Verdict.FAIL in verdicts:
        return Verdict.FAIL
    return Verdict.PASS if verdicts and Verdict.UNCHECKED not in verdicts else Verdict.UNCHECKED


def percent(utilisation: float | None) -> str:
    """A failing utilisation never prints as 100 %."""
    if utilisation is None:
        return "–"
    if utilisation >= 100:
        return "> 9999 %"
    if 1 < utilisation < 1.01:
        return localised(f"{math.ceil(utilisation * 1000) / 10:.1f} %")
    return f"{utilisation * 100:.0f} %"


@dataclass(frozen=True, eq=False)
class Check:
    """One comparison of a demand with a capacity, at its governing load case."""

    id: str
    title: Text
    source: Text | str
    confirmed: bool  # False where the formula could not be compared with its source or a published example
    rule: bool  # a detailing rule, which no load changes
    fatigue: bool
    load: str  # the governing case's name; empty where no one case governs
    demand: float
    capacity: float
    unit: str
    utilisation: float
    index: tuple[int, ...]  # of the governing entry in `ratios`
    ratios: Array = field(repr=False)  # every utilisation: by load case, then by place if there are several
    terms: tuple[Term, Term] = field(repr=False)

    @property
    def verdict(self) -> Verdict:
        return Verdict.PASS if self.utilisation <= 1 else Verdict.FAIL

    @property
    def case(self) -> int | None:
        return self.index[0] if self.index and not self.rule else None

    @cached_property
    def working(self) -> tuple[Line, ...]:
        return working(self.terms, self.index, self.ratios.shape)


class Digits(str):
    """Numbers written out. They are shown with the reader's decimal mark, and keep their points in JSON."""

    def __str__(self) -> str:
        return localised(super().__str__())


@dataclass(frozen=True, eq=False)
class Figure:
    """A result that is no check, such as a tightening torque."""

    key: str
    title: Text
    term: Term | str

    @property
    def by_load(self) -> bool:
        return isinstance(self.term, Term) and np.ndim(self.term.value) > 0


class Findings:
    """What checking one joint finds. `cases` are the names of its load cases."""

    def __init__(self, cases: Sequence[str] = ("",)) -> None:
        self.cases = cases
        self.checks: dict[str, Check] = {}
        self.figures: dict[str, Figure] = {}
        self.warnings: list[Text] = []
        self.assumptions: list[Text] = []
        self.uncovered: list[Text] = []
        self.reasons: list[Text] = []
        self.provisos: list[Text] = []  # reasons that stand unless the load is slight
        self.detail: Any = None  # whatever the kind wants back when it draws

    def check(
        self,
        id: str,
        title: Text,
        demand: Term,
        capacity: Term,
        source: Text | str,
        *,
        confirmed: bool = True,
        fatigue: bool = False,
        rule: bool = False,
    ) -> Check:
        """Record `|demand| ≤ capacity`. Of two records with one id, the worse is kept.

        The values are floats, or broadcast to (cases,) or (cases, places). A `rule` has no axis of cases.
        """
        asked, borne = np.broadcast_arrays(np.abs(demand.value), capacity.value)
        if not rule and asked.ndim and len(asked) not in (1, len(self.cases)):
            raise ValueError(f"{id}: the first axis must be the load cases")
        with np.errstate(all="ignore"):
            ratios = np.asarray(asked / borne)
        # Seldom true, and the general form is several times slower on a long load table.
        if not (np.min(capacity.value) > 0 and np.max(capacity.value) < math.inf and ratios.max() <= NO_CAPACITY):
            if np.isnan(asked).any() or not np.isfinite(borne).all():
                raise NotCheckable(tr("{check} could not be computed from these inputs", check=title))
            unloaded = (borne == 0) & (asked == 0)
            ratios = np.where(borne > 0, np.minimum(ratios, NO_CAPACITY), np.where(unloaded, 0.0, NO_CAPACITY))
        index = tuple(int(i) for i in np.unravel_index(ratios.argmax(), ratios.shape))
        worst = float(ratios[index])
        found = Check(
            id=id,
            title=title,
            source=source,
            confirmed=confirmed,
            rule=rule,
            fatigue=fatigue,
            load=self.cases[index[0]] if index and not rule and len(ratios) == len(self.cases) else "",
            demand=min(float(asked[index]), 1e300),
            capacity=float(borne[index]),
            unit=demand.unit or capacity.unit,
            utilisation=1.0 if 1 < worst < 1 + _ROUNDING else worst,
            index=index,
            ratios=ratios,
            terms=(demand, capacity),
        )
        if id not in self.checks or found.utilisation > self.checks[id].utilisation:
            self.checks[id] = found
        return found

    def figure(self, key: str, title: Text, term: Term | str) -> None:
        """Report a value or a designation. One that varies by load case is reported for the governing case."""
        self.figures[key] = Figure(key, title, term)

    def warn(self, text: Text) -> None:
        self.warnings.append(text)

    def assume(self, text: Text) -> None:
        """State a modelling assumption, for the note."""
        self.assumptions.append(text)

    def not_covered(self, failure_mode: Text) -> None:
        """Name a failure mode that applies to this joint and that no check covers."""
        self.uncovered.append(failure_mode)

    def unchecked(self, reason: Text) -> None:
        """Forbid a pass, and go on with the checks that can be made. Raise `NotCheckable` to stop instead."""
        self.reasons.append(reason)

    def out_of_range(self, reason: Text, borne: bool = True) -> None:
        """As `unchecked`, where the method errs by a few times at most, so that a slight load still gets a verdict.

        `borne` is whether a lower bound holds what the checks leave out.
        """
        (self.provisos if borne else self.reasons).append(reason)

    def settle_provisos(self, waive: bool) -> None:
        used = [check.utilisation for check in self.checks.values() if not check.rule]
        if waive and used and max(used) <= SLIGHT:
            self.warnings += [
                tr("the load is slight enough to pass, but a greater one would not be checked: {cause}", cause=cause)
                for cause in self.provisos
            ]
        else:
            self.reasons += self.provisos
        self.provisos = []
