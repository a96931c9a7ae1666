"""Results as plain tables, for a terminal."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from mecajoints.assembly.load_path import LoadPath
from mecajoints.assembly.scan import Scan
from mecajoints.assembly.sizing import Sizing, load_factors, weakest
from mecajoints.assembly.study import Study
from mecajoints.checks.findings import percent
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import PartRole
from mecajoints.joints.base.result import Result
from mecajoints.language import Text, localised, number, tr
from mecajoints.report.listing import ListedPart, listed_parts, parts_of, total_mass, worst_first
from mecajoints.units import System


def table(rows: Sequence[Sequence[object]], right: Sequence[int] = ()) -> str:
    """Aligned columns. Control characters in a name cannot reach the terminal."""
    cells = [["".join(c if c.isprintable() else " " for c in str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = (
        "  ".join(cell.rjust(widths[i]) if i in right else cell.ljust(widths[i]) for i, cell in enumerate(row))
        for row in cells
    )
    return "\n".join(line.rstrip() for line in lines)


def study_text(study: Study) -> str:
    factors = load_factors(study)
    factor_of = dict(zip(study.results, factors, strict=True))
    rows: list[Sequence[object]] = [
        (tr("Joint"), tr("Kind"), tr("Verdict"), tr("Utilisation"), tr("Load factor"), tr("Governed by"))
    ]
    notes: dict[tuple[Text, str], list[str]] = {}
    for result in worst_first(study):
        governing = result.governing if result.utilisation is not None else None
        why = f"{result.summary} ({governing.load})" if governing and governing.load else result.summary
        verdict, factor = f"{result.verdict.mark} {result.verdict.title}", factor_text(factor_of.get(result))
        rows.append((result.name, result.kind.title, verdict, percent(result.utilisation), factor, why))
        said: list[tuple[Text, object]] = [
            (tr("Unchecked"), reason) for reason in result.reasons if reason is not result.summary
        ]
        said += [(tr("Warning"), warning) for warning in result.warnings]
        said += [(tr("Not covered"), str(tr("; ")).join(map(str, result.not_covered)))] if result.not_covered else []
        for heading, text in said:
            notes.setdefault((heading, str(text)), []).append(result.name)
    lines = [[tr("{heading} ({joints}): {text}", heading=h, joints=names, text=t)] for (h, t), names in notes.items()]
    closing = [[tr("Verdict: {verdict}", verdict=study.verdict.title)]]
    if len(study.results) > 1 and (first := weakest(study, factors)):
        closing.insert(0, [weakest_text(*first)])
    whole: list[object] = [*study.warnings, *_parts_lines(parts_of(study), study.warnings)]
    for doubt in study.doubts:
        remedies = [str(remedy.value).lower() for remedy in doubt.remedies]
        whole += [tr("Remedies for {parts}: {remedies}", parts=some_names(doubt.parts), remedies=remedies)] * bool(
            remedies
        )
    blocks = [table(rows, right=[3, 4]), table(lines), *(_path_text(study.path) if study.path else ())]
    return "\n\n".join(filter(None, [*blocks, table([[line] for line in whole]), table(closing)]))


def some_names(names: Sequence[str], most: int = 8) -> object:
    if len(names) <= most:
        return ", ".join(names)
    return tr("{names} and {count} more", names=list(names[: most - 1]), count=len(names) - most + 1)


def _parts_lines(parts: Sequence[ListedPart], said: Sequence[Text]) -> Iterator[object]:
    """`said` is not repeated."""
    counted = [part for part in parts if not part.is_ignored]
    if counted:
        roles = Counter(part.role.value for part in counted)
        counts = [f"{roles[role]} {str(role.label).lower()}" for role in PartRole if roles[role]]
        yield tr("Parts: {counts}; {mass} kg in all", counts=counts, mass=float(total_mass(counted)))
    if ignored := [part.name for part in parts if part.is_ignored]:
        yield tr("Ignored: {parts}", parts=some_names(ignored))
    yield from dict.fromkeys(w for part in counted if part.volume is None for w in part.warnings if w not in said)


def factor_text(factor: float | None) -> str:
    """Rounded down, since it is a margin."""
    return "–" if factor is None else localised(f"{math.floor(factor * 100 + 1e-6) / 100:.2f}")


def weakest_text(result: Result[Any, Any], factor: float) -> Text:
    return tr("Weakest joint: {name}, at {factor} times its loads", name=result.name, factor=factor_text(factor))


def _path_text(path: LoadPath) -> list[str]:
    rows: list[Sequence[object]] = [
        (tr("Support"), tr("Load case"), "Fx [N]", "Fy [N]", "Fz [N]", "Mx [N·m]", "My [N·m]", "Mz [N·m]")
    ]
    for reaction in path.reactions:
        for case, force, moment in zip(path.cases, reaction.force, reaction.moment, strict=True):
            rows.append((reaction.support, case, *(number(round(x, 2)) for x in (*force, *moment / 1000))))
    lines = []
    if path.reactions and path.residual is not None:
        lines.append([tr("Equilibrium residual: {residual} of the load", residual=number(path.residual, 2))])
    return [table(rows, right=range(2, 8)) if path.reactions else "", table(lines)]


def sizing_text(study: Study, sizings: Mapping[int, Sizing]) -> str:
    rows: list[Sequence[object]] = [(tr("Joint"), tr("Before"), tr("After"), tr("Proposal"))]
    for sizing in sizings.values():
        states = (f"{result.verdict.mark} {percent(result.utilisation)}" for result in (sizing.before, sizing.after))
        rows.append((sizing.before.name, *states, proposal_text(sizing)))
    for floor in study.floors:
        state = f"{floor.verdict.mark} {percent(floor.utilisation)}"
        rows.append((floor.name, state, state, ""))
    return "\n\n".join(filter(None, [table(rows, right=[1, 2]), table([[line] for line in study.warnings])]))


def changed_inputs(sizing: Sizing) -> dict[str, Any]:
    entry = sizing.before.values.entry
    return {key: value for key, value in sizing.inputs.items() if not ((old := entry(key)) and old.value == value)}


def proposal_text(sizing: Sizing, system: System = "metric") -> str:
    """What changes; or, where nothing does, the sizes that are kept."""
    values, changes = sizing.before.values, []
    for key, value in (changed_inputs(sizing) or sizing.inputs).items():
        declaration, before = values.declared[key], values.entry(key)
        old = f"{declaration.show(before.value, system)} → " if before and before.value != value else ""
        changes.append(f"{declaration.label} {old}{declaration.show(value, system)}")
    return str(tr("; ")).join(map(str, filter(None, [*changes, sizing.needs, sizing.problem])))


def scan_text(scan: Scan, model: Model) -> str:
    rows: list[Sequence[object]] = [(tr("Joint"), tr("Confidence"), tr("Parts"), tr("Reason"))]
    for found in scan.found:
        confidence, parts = localised(f"{found.proposal.confidence:.2f}"), " + ".join(found.proposal.site.parts)
        rows.append(
            (
                found.joint.name,
                confidence,
                parts if len(parts) <= 60 else f"{parts[:28]}…{parts[-31:]}",
                found.proposal.reason,
            )
        )
    masses = [
        tr("Proposed as a mass: {parts} ({reason})", parts=some_names(m.parts), reason=m.reason) for m in scan.masses
    ]
    listed = _parts_lines(listed_parts(model, model.all_parts), scan.warnings)
    sure = sum(found.confident for found in scan.found)
    closing = tr("Joints found: {sure} sure, {doubtful} doubtful", sure=sure, doubtful=len(scan.found) - sure)
    blocks = [
        table(rows, right=[1]) if scan.found else "",
        table([[line] for line in (*masses, *scan.warnings, *listed)]),
        str(closing),
    ]
    return "\n\n".join(filter(None, blocks))
