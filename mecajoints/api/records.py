"""What the API gives back. Quantities are pint's, or FreeCAD's where pint is not installed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from mecajoints import language, units
from mecajoints.assembly import sizing
from mecajoints.assembly.scan import Found, FoundMass
from mecajoints.assembly.study import Study
from mecajoints.checks.findings import Check, percent
from mecajoints.errors import unknown
from mecajoints.joints.base.evaluate import Joint
from mecajoints.joints.base.inputs import Input, Number, Section
from mecajoints.joints.base.result import Result
from mecajoints.language import tr
from mecajoints.report.as_json import study_json
from mecajoints.report.as_text import some_names, study_text
from mecajoints.report.listing import ListedPart, parts_of
from mecajoints.report.title_block import TitleBlock

_MASS_CONFIDENCE = 0.4  # not sure: the part may be held by a joint that was not found


def _public(declaration: Input, value: Any) -> Any:
    return units.quantity(value, declaration.dimension.unit) if isinstance(declaration, Number) else value


class CheckResult:
    """One check, at its governing load case."""

    def __init__(self, check: Check) -> None:
        self._check = check
        self.id, self.title, self.source = check.id, str(check.title), str(check.source)
        self.load = check.load or None
        self.demand = units.quantity(check.demand, check.unit)
        self.capacity = units.quantity(check.capacity, check.unit)
        self.utilisation, self.verdict = check.utilisation, check.verdict.value

    @property
    def working(self) -> list[str]:
        """Each line as formula, values put in and result, in N, mm and MPa."""
        return [str(line) for line in self._check.working]

    @property
    def utilisations(self) -> Any:
        """An array with one value per load case, or None for a check that no one case governs."""
        ratios = self._check.ratios
        return ratios.reshape(len(ratios), -1).max(1) if self._check.load else None

    def __repr__(self) -> str:
        return f"<{self.id}: {percent(self.utilisation)}>"


class JointResult:
    """One joint. Its `verdict` is "pass", "fail" or "unchecked", and its `utilisation` None while unchecked."""

    def __init__(self, joint: Joint | None, result: Result[Any, Any]) -> None:
        self._joint, self._result = joint, result
        self.name, self.kind, self.parts = result.name, result.kind.key, list(result.parts)
        self.verdict, self.utilisation = result.verdict.value, result.utilisation
        self.unchecked_because = [str(text) for text in result.reasons]
        self.warnings = [str(text) for text in result.warnings]
        self.not_covered = [str(text) for text in result.not_covered]

    @cached_property
    def checks(self) -> dict[str, CheckResult]:
        return {check.id: CheckResult(check) for check in self._result.checks}

    @property
    def governing(self) -> CheckResult | None:
        governing = self._result.governing
        return None if governing is None or self.utilisation is None else self.checks[governing.id]

    @cached_property
    def inputs(self) -> dict[str, Any]:
        return {d.key: _public(d, entry.value) for d, entry in self._result.values.listed()}

    @property
    def origins(self) -> dict[str, str]:
        """Of each input: "measured", "standard", "assumed" or "typed"."""
        return {d.key: entry.origin.value for d, entry in self._result.values.listed()}

    @property
    def dimensions(self) -> dict[str, Any]:
        return {d.key: self.inputs[d.key] for d, _ in self._result.values.listed() if d.section is Section.DIMENSIONS}

    @cached_property
    def results(self) -> dict[str, Any]:
        """Figures that are not checks, such as a tightening torque."""
        return {
            r.key: r.value if isinstance(r.value, str) else units.quantity(r.value, r.unit)
            for r in self._result.readings
        }

    @cached_property
    def load_factor(self) -> float | None:
        """By how much all its loads may be multiplied before it reaches its limit."""
        return None if self._joint is None else sizing.load_factor(self._joint, self._result)

    def __repr__(self) -> str:
        return f"<{self.name}: {self.verdict}, {percent(self.utilisation)}, {self._result.summary}>"


class PartResult:
    """One part. What could not be read as a solid has no `form`, `material` or `volume`, and a warning."""

    def __init__(self, part: ListedPart) -> None:
        self.name, self.id, self.role = part.name, part.id, part.role.value.value
        self.form = part.form.value.value if part.form else None
        self.material = part.material.value if part.material else None
        self.mass = units.quantity(part.mass.value, "kg") if part.mass else None
        self.volume = None if part.volume is None else units.quantity(part.volume, "mm³")
        self.origins = {key: entry.origin.value for key, entry in part.values.items()}
        self.warnings = [str(text) for text in part.warnings]

    def __repr__(self) -> str:
        return f"<{self.name}: {self.role}, {self.material}, {self.mass}>"


@dataclass(frozen=True)
class Reaction:
    """What a support puts on the assembly in one load case, in model axes."""

    support: str
    case: str
    force: tuple[Any, ...]
    moment: tuple[Any, ...]


class Results:
    """All the joints of a job or a document. Iterate over it, or index it by a joint's name."""

    def __init__(self, study: Study, title: TitleBlock) -> None:
        self._study, self._title = study, title
        self.verdict = study.verdict.value
        self.joints = [JointResult(*pair) for pair in zip(study.joints, study.results, strict=True)]
        self.joints += [JointResult(None, floor) for floor in study.floors]
        self.warnings = [str(text) for text in study.warnings]

    def __iter__(self) -> Iterator[JointResult]:
        return iter(self.joints)

    def __len__(self) -> int:
        return len(self.joints)

    def __getitem__(self, name: str) -> JointResult:
        return {joint.name: joint for joint in self.joints}[name]

    def __str__(self) -> str:
        return study_text(self._study)

    @property
    def weakest(self) -> JointResult | None:
        """The checked joint with the least load factor."""
        first = sizing.weakest(self._study, [joint.load_factor for joint in self.joints[: len(self._study.results)]])
        return None if first is None else self.joints[self._study.results.index(first[0])]

    @cached_property
    def parts(self) -> list[PartResult]:
        """Every part of the model, the ignored ones too."""
        return [PartResult(part) for part in parts_of(self._study)]

    @property
    def reactions(self) -> list[Reaction]:
        path = self._study.path
        return [
            Reaction(
                r.support,
                case,
                tuple(units.quantity(x, "N") for x in force),
                tuple(units.quantity(x, "N·mm") for x in moment),
            )
            for r in (path.reactions if path else ())
            for case, force, moment in zip(path.cases if path else (), r.force.tolist(), r.moment.tolist(), strict=True)
        ]

    def as_json(self) -> dict[str, Any]:
        """What `mecajoints check --json` prints."""
        return study_json(self._study)

    def write_note(self, path: str | PathLike[str], *, lang: str = "en", units: units.System = "metric") -> None:
        """The calculation note, as .html or .pdf."""
        from mecajoints.report.note import write_note

        for what, given, known in ((tr("language"), lang, language.LANGUAGES), (tr("value"), units, ("metric", "us"))):
            if given not in known:
                raise unknown(what, str(given), known)
        with language.using(lang):
            write_note(Path(path), self._study, self._title, units)


class Proposal:
    """A joint that was found and is not yet in the document, or parts to make a mass of: its `kind` is then "mass".

    One that is `needed` is doubtful, yet without it some part has no load path.
    """

    def __init__(self, found: Found | FoundMass) -> None:
        self._found = found
        if isinstance(found, FoundMass):
            self.name, self.kind, self.parts = str(some_names(found.parts, 2)), "mass", list(found.parts)
            self.confidence, self.reason, self.needed = _MASS_CONFIDENCE, str(found.reason), True
            return
        self.needed = found.needed
        self.name, self.kind, self.parts = found.joint.name, found.joint.kind.key, list(found.proposal.site.parts)
        self.confidence, self.reason = float(found.proposal.confidence), str(found.proposal.reason)

    @property
    def dimensions(self) -> dict[str, Any]:
        found = self._found
        return {} if isinstance(found, FoundMass) else JointResult(found.joint, found.result).dimensions

    def __repr__(self) -> str:
        return f"<{self.name}: {self.confidence:.2f}, {self.reason}>"


@dataclass(frozen=True)
class SizeProposal:
    """`needs` is the change to the model that the proposal calls for, and `problem` why there is no proposal."""

    name: str
    inputs: Mapping[str, Any] = field(default_factory=dict)
    before: float | None = None
    after: float | None = None
    needs: str | None = None
    problem: str | None = None


def size_proposal(found: sizing.Sizing) -> SizeProposal:
    declared = found.before.values.declared
    inputs = {key: _public(declared[key], value) for key, value in found.inputs.items()}
    needs, problem = (None if text is None else str(text) for text in (found.needs, found.problem))
    return SizeProposal(found.before.name, inputs, found.before.utilisation, found.after.utilisation, needs, problem)
