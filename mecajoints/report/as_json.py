"""The JSON result. Its keys are kept for ever; numbers are in N, mm, MPa and N·mm."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from mecajoints.assembly.doubts import Doubt
from mecajoints.assembly.scan import Scan
from mecajoints.assembly.sizing import Sizing, load_factors, weakest
from mecajoints.assembly.study import Study
from mecajoints.checks.findings import Check, Verdict
from mecajoints.geometry.model import Model
from mecajoints.joints.base.inputs import Choice, Count, Input, Number, Section, Table, Triple
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.result import Result
from mecajoints.report.listing import ListedPart, listed_parts, parts_of
from mecajoints.vectors import Array
from mecajoints.version import FORMAT, VERSION


def envelope(verdict: Verdict, joints: list[dict[str, Any]], warnings: Iterable[object] = ()) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "verdict": verdict.value,
        "joints": joints,
        "warnings": _texts(warnings),
    }


def study_json(study: Study) -> dict[str, Any]:
    factors, path = load_factors(study), study.path
    joints = [
        joint_json(result) | {"load_factor": factor} for result, factor in zip(study.results, factors, strict=True)
    ]
    joints += [joint_json(floor) | {"load_factor": None, "floor": True} for floor in study.floors]
    first = weakest(study, factors)
    content = envelope(study.verdict, joints, study.warnings) | {
        "weakest": first and first[0].name,
        "parts": [_part_json(part) for part in parts_of(study)],
        "doubts": [_doubt_json(doubt, study) for doubt in study.doubts],
    }
    if path is None:
        return content
    for index, loads in path.loads.items():
        carried = {"estimate": index in path.estimates, "at": loads.at[0], "sides": path.sides(index)}
        joints[index]["carried"] = plain(carried | {"cases": _wrenches(path.cases, loads.force, loads.moment)})
    reactions = [
        {
            "support": r.support,
            "part": r.part,
            "at": r.at,
            "estimate": r.estimate,
            "cases": _wrenches(path.cases, r.force, r.moment),
        }
        for r in path.reactions
    ]
    return content | plain(
        {"reactions": reactions, "residual": path.residual, "loose": path.loose, "moving": path.moving}
    )


def _part_json(part: ListedPart) -> dict[str, Any]:
    return plain(
        {
            "name": part.name,
            "id": part.id,
            **dict.fromkeys(("form", "role", "material", "mass")),
            **{key: entry.value for key, entry in part.values.items()},
            "volume": part.volume,
            "origins": {key: entry.origin for key, entry in part.values.items()},
            "notes": {key: str(entry.note) for key, entry in part.values.items() if entry.note},
            **dict.fromkeys(("verdict", "utilisation", "stress", "deflection")),
            "warnings": _texts(part.warnings),
        }
    )


def _doubt_json(doubt: Doubt, study: Study) -> dict[str, Any]:
    return {
        "parts": list(doubt.parts),
        "reason": str(doubt.reason),
        "remedies": [remedy.name.lower() for remedy in doubt.remedies],
        "joints": [study.results[index].name for index in doubt.joints],
    }


def _wrenches(cases: Sequence[str], forces: Array, moments: Array) -> list[dict[str, Any]]:
    return [
        {"name": n, "force": f, "moment": m} for n, f, m in zip(cases, forces.tolist(), moments.tolist(), strict=True)
    ]


def sizing_json(study: Study, sizings: Mapping[int, Sizing]) -> dict[str, Any]:
    content = study_json(study)
    for index, sizing in sizings.items():
        content["joints"][index] |= {
            "proposal": plain(dict(sizing.inputs)) or None,
            "needs": sizing.needs and str(sizing.needs),
            "problem": sizing.problem and str(sizing.problem),
            "after": {"verdict": sizing.after.verdict.value, "utilisation": sizing.after.utilisation},
        }
    return content


def scan_json(scan: Scan, model: Model) -> dict[str, Any]:
    joints = [
        joint_json(found.result)
        | {"confidence": round(float(found.proposal.confidence), 2), "reason": str(found.proposal.reason)}
        | {"needed": found.needed}
        for found in scan.found
    ]
    return envelope(Verdict.UNCHECKED, joints, scan.warnings) | {
        "parts": [_part_json(part) for part in listed_parts(model, model.all_parts)],
        "up": plain(scan.up),
        "masses": [{"parts": list(mass.parts), "reason": str(mass.reason)} for mass in scan.masses],
    }


def joint_json(result: Result[Any, Any]) -> dict[str, Any]:
    listed = result.values.listed()
    return plain(
        {
            "name": result.name,
            "kind": result.kind.key,
            "verdict": result.verdict.value,
            "utilisation": result.utilisation,
            "governing": result.governing.id if result.governing and result.utilisation is not None else None,
            "unchecked_because": _texts(result.reasons),
            "parts": result.parts,
            "position": result.position,
            "dimensions": {d.key: entry.value for d, entry in listed if d.section is Section.DIMENSIONS},
            "inputs": {d.key: {"value": entry.value, "origin": entry.origin.value} for d, entry in listed},
            "results": {reading.key: reading.value for reading in result.readings},
            "checks": [_check_json(check) for check in result.checks],
            "warnings": _texts(result.warnings),
            "assumptions": _texts(result.assumptions),
            "not_covered": _texts(result.not_covered),
        }
    ) | plain(result.site.json() if result.site else {})


def _check_json(check: Check) -> dict[str, Any]:
    return {
        "id": check.id,
        "title": str(check.title),
        "load": check.load or None,
        "demand": check.demand,
        "capacity": check.capacity,
        "unit": check.unit,
        "utilisation": check.utilisation,
        "source": str(check.source),
        "confirmed": check.confirmed,
        "rule": check.rule,
    }


def kind_json(kind: Kind[Any, Any]) -> dict[str, Any]:
    return {
        "kind": kind.key,
        "title": str(kind.title),
        "description": str(kind.description),
        "pick": str(kind.pick_hint),
        "loads": ["force", "moment", "at", *kind.load_scalars],
        "inputs": [_input_json(declaration) for declaration in kind.all_inputs],
    }


def _input_json(declaration: Input) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "key": declaration.key,
        "type": type(declaration).__name__.lower(),
        "label": str(declaration.label),
        "help": str(declaration.help),
        "default": declaration.default,
        "when": {key: sorted(allowed, key=str) for key, allowed in declaration.when.items()},
    }
    if isinstance(declaration, Number | Triple):
        entry["unit"] = declaration.dimension.unit
    if isinstance(declaration, Number | Count):
        entry |= {"least": declaration.least, "most": declaration.most}
    if isinstance(declaration, Choice):
        entry["options"] = [option.value for option in declaration.options]
    if isinstance(declaration, Table):
        entry["columns"] = [_input_json(column) for column in declaration.columns]
    return plain(entry)


def _texts(texts: Iterable[object]) -> list[str]:
    return [str(text) for text in texts]


def plain(value: Any) -> Any:
    """With no numpy type and no infinity left, neither of which JSON has. The json module walks it fastest."""
    return json.loads(json.dumps(value, default=lambda item: item.tolist()), parse_constant=lambda name: None)
