"""The reference of job keys, written from the declarations, for the terminal and for the manual."""

import math
import textwrap
from collections.abc import Iterable, Iterator
from typing import Any

from mecajoints.assembly.loading import ROLES, Role
from mecajoints.assembly.part_inputs import MATERIAL, PART_INPUTS, UP, Direction
from mecajoints.joints import all_kinds
from mecajoints.joints.base.inputs import Choice, Count, Flag, Input, Number, Table, Triple
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.materials import OPTIONS as MATERIALS
from mecajoints.language import tr


def _takes(declaration: Input) -> str:
    if isinstance(declaration, Number):
        low = f"> {declaration.show(0)}" if declaration.least is None else f"≥ {declaration.show(declaration.least)}"
        limits = [low] if declaration.least is None or declaration.least > -1e14 else []
        limits += [f"≤ {declaration.show(declaration.most)}"] if math.isfinite(declaration.most) else []
        return ", ".join([str(declaration.dimension.name), *limits])
    if isinstance(declaration, Count):
        return f"{declaration.least} … {declaration.most}"
    if isinstance(declaration, Choice):
        return ", ".join(option.value for option in declaration.options)
    if isinstance(declaration, Table):
        return str(tr("rows of {keys}", keys=[column.key for column in declaration.columns]))
    if isinstance(declaration, Direction):
        return "[x, y, z], +x, -x, +y, -y, +z, -z"
    if isinstance(declaration, Triple):
        return f"[x, y, z], {declaration.dimension.name}"
    return "true, false" if isinstance(declaration, Flag) else str(tr("text"))


def _default(declaration: Input) -> str:
    value = declaration.default
    if value is None or isinstance(value, str | bool):
        return "" if value is None else str(value).lower() if isinstance(value, bool) else value
    return declaration.show(value)


def _meaning(declaration: Input) -> str:
    conditions = [
        tr(
            "Only with {key} = {values}.",
            key=key,
            values=sorted(str(v).lower() if isinstance(v, bool) else str(v) for v in allowed),
        )
        for key, allowed in declaration.when.items()
    ]
    return " ".join(map(str, [declaration.help, *conditions]))


def _with_columns(inputs: Iterable[Input]) -> Iterator[tuple[str, Input]]:
    for declaration in inputs:
        yield declaration.key, declaration
        for column in declaration.columns if isinstance(declaration, Table) else ():
            yield f"{declaration.key}.{column.key}", column


def _load_keys(kind: Kind[Any, Any]) -> list[str]:
    return ["force", "moment", "at", *kind.load_scalars]


def kind_text(kind: Kind[Any, Any]) -> str:
    lines = [
        f"{kind.key}: {kind.description}",
        "",
        f"pick: {kind.pick_hint}",
        f"load: {', '.join(_load_keys(kind))}",
        "",
    ]
    for key, declaration in _with_columns(kind.all_inputs):
        default = _default(declaration)
        lines += textwrap.wrap(
            f"{key}{f' = {default}' if default else ''}  ({_takes(declaration)})", 100, subsequent_indent=" " * 8
        )
        lines += textwrap.wrap(_meaning(declaration), 100, initial_indent=" " * 4, subsequent_indent=" " * 4)
    return "\n".join(lines)


def reference_page() -> str:
    """Markdown."""
    lines = [
        "# Inputs",
        "",
        "The job keys of each kind of joint, which the Python API takes as arguments. `scripts/reference` writes",
        "this page from the kinds' declarations. An input with no default is measured, looked up or asked for.",
        "",
        "A *material* is one of: " + ", ".join(_material(o.value, o.aliases) for o in MATERIALS) + ".",
        "With a family in place of a grade, type the strengths.",
    ]
    declarations: list[Kind[Any, Any] | Role] = [*all_kinds(), *ROLES.values()]
    for declared in declarations:
        heading = f"`{declared.key}`" if isinstance(declared, Kind) else f"`[[{declared.key}]]`"
        lines += ["", f"## {heading}", "", " ".join(str(t) for t in (declared.description, declared.pick_hint) if t)]
        if isinstance(declared, Kind):
            lines += ["", "Load keys: " + ", ".join(f"`{key}`" for key in _load_keys(declared)) + "."]
        lines += _table(declared.all_inputs)
    others = [_material(o.value, o.aliases) for o in MATERIAL.options if o not in MATERIALS]
    lines += ["", "## `[[part]]`", "", "Tell of the parts that `name` matches. It may have wildcards."]
    lines += [
        *_table(PART_INPUTS),
        "",
        "These have a weight and a stiffness, and no strength: " + ", ".join(others) + ".",
    ]
    lines += ["", "## At the top of a job", *_table([UP])]
    return "\n".join(lines) + "\n"


def _table(inputs: Iterable[Input]) -> Iterator[str]:
    yield from ("", "| Key | Takes | Default | Meaning |", "|---|---|---|---|")
    for key, d in _with_columns(inputs):
        takes = "a *material*" if isinstance(d, Choice) and d.options is MATERIALS else _takes(d)
        takes = "a *material*, or one listed below" if d is MATERIAL else takes
        yield "| " + " | ".join(c.replace("|", "\\|") for c in (f"`{key}`", takes, _default(d), _meaning(d))) + " |"


def _material(name: str, aliases: tuple[str, ...]) -> str:
    return f"{name} ({', '.join(aliases)})" if aliases else name
