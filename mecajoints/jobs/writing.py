"""Writing found joints as a commented job file."""

import json
import os
from pathlib import Path

from mecajoints.assembly.scan import Found, Scan
from mecajoints.geometry.model import Model
from mecajoints.geometry.spots import Spot, spot_of
from mecajoints.geometry.up import Z_UP
from mecajoints.joints.base.inputs import Section, Table
from mecajoints.joints.base.loads import SCALARS
from mecajoints.language import tr, using
from mecajoints.version import FORMAT


def job_text(found: Scan, model: Model, model_file: Path, job_file: Path) -> str:
    try:
        where = Path(os.path.relpath(model_file.resolve(), job_file.resolve().parent))
    except ValueError:  # on another drive
        where = model_file.resolve()
    lines = [
        _comment(
            tr("Joints found by MecaJoints. Give them loads, or load the assembly with [[load]] and [[support]].")
        ),
        _comment(tr("A commented value is measured or assumed; take the # away to type another.")),
        *map(_comment, found.warnings),
        f"format = {FORMAT}",
        f"model = {_toml(where.as_posix())}",
        *([f"up = {_toml(found.up)}"] if found.up and found.up != Z_UP else []),
    ]
    for one in found.found:
        body = _joint_lines(one, model)
        lines += [
            "",
            _comment(
                tr(
                    "{reason} (confidence {confidence})",
                    reason=one.proposal.reason,
                    confidence=float(one.proposal.confidence),
                )
            ),
        ]
        lines.append(_comment(" + ".join(one.proposal.site.parts)))
        lines += body if one.active else [line if line.startswith("#") else f"# {line}" for line in body]
    for mass in found.masses:
        lines += ["", _comment(mass.reason)]
        lines += [line for name in mass.parts for line in ("[[part]]", f"name = {_toml(name)}", 'role = "mass"')]
    return "\n".join(lines) + "\n"


def _joint_lines(one: Found, model: Model) -> list[str]:
    joint = one.joint
    spots = ", ".join(_spot(spot_of(model, pick)) for pick in one.proposal.picks)
    lines = ["[[joint]]", f"name = {_toml(joint.name)}", f"kind = {_toml(joint.kind.key)}", f"pick = [{spots}]"]
    if not one.confident:
        lines.append(f"doubtful = true  {_comment(tr('delete this line once you have confirmed the joint'))}")
    for declaration, entry in one.result.values.listed():
        shown = not declaration.advanced and declaration.section in (
            Section.DIMENSIONS,
            Section.MATERIAL,
            Section.METHOD,
        )
        if declaration.key in joint.typed or (shown and not isinstance(declaration, Table)):
            with using("en"):
                line = f"{declaration.key} = {_toml(declaration.stored(entry.value))}"
            lines.append(line if declaration.key in joint.typed else f"# {line}  # {entry.origin.label}")
    usual = next((SCALARS[key] for key in joint.kind.scalars[:1]), None)
    load = f'{usual.key} = "0 {usual.dimension.metric}"' if usual else 'force = ["0 kN", "0 kN", "0 kN"]'
    return [*lines, "# [[joint.load]]", f"# {load}"]


def _spot(spot: Spot) -> str:
    named = [f"{key} = {_toml(value)}" for key, value in vars(spot).items() if value]
    return f"{{ {', '.join(named)} }}" if spot.part else _toml(spot.at)


def _comment(text: object) -> str:
    return "# " + "".join(c if c.isprintable() else " " for c in str(text))


def _toml(value: object) -> str:
    """JSON's strings, numbers, booleans and arrays are valid TOML."""
    text = json.dumps(value, ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08X}" for c in text)
