"""The pages of the note that speak of one joint."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from mecajoints import units
from mecajoints.checks.findings import Check, Verdict, percent
from mecajoints.checks.formula import Line, typeset
from mecajoints.geometry.model import Model
from mecajoints.joints.base.inputs import Input
from mecajoints.joints.base.loads import SCALARS, VECTORS
from mecajoints.joints.base.result import Reading, Result
from mecajoints.language import number, tr
from mecajoints.origins import Origin, Value
from mecajoints.report.as_text import factor_text
from mecajoints.report.note.front import MOST_CASES, wrench_cells, wrench_header
from mecajoints.report.note.markup import PIXELS_PER_MM, Block, Html, badge, block, bullets, image, join, table, tag
from mecajoints.report.note.pictures import Picture, joint_picture
from mecajoints.report.note.wording import input_value, place, quantity, sentence
from mecajoints.symbols.layout import captioned

_WIDEST = 86.0  # mm, of one drawing
_LONGEST = 80  # characters of an equation that fit on one line
_MOST_PICTURES = 100  # joints past these, which are the least loaded, get no rendering


def joint_pages(
    position: int, result: Result[Any, Any], model: Model | None, factor: float | None, system: units.System
) -> Iterator[Block]:
    used = None if result.utilisation is None else percent(result.utilisation)
    heading = tag(
        "h2",
        f"{position}. {result.name}\xa0\xa0",
        badge(result.verdict, join(result.verdict.title, used, between=" ")),
        id=f"joint-{position}",
    )
    facts = [
        tr("{kind} joining {parts}.", kind=result.kind.title, parts=result.parts) if len(result.parts) > 1 else None,
        tr("{kind} on {parts}.", kind=result.kind.title, parts=result.parts) if len(result.parts) == 1 else None,
        used and tr("Governing check: {check}.", check=result.summary),
        tr("Load factor: {factor}.", factor=factor_text(factor)) if factor is not None else None,
    ]
    reasons = [tr("Unchecked: {reason}", reason=reason) for reason in result.reasons]
    drawings = _in_rows(list(_drawings(result, model if position <= _MOST_PICTURES else None, system)))
    reasons_said = (tag("p", tag("b", sentence(reason))) for reason in reasons)
    yield block(
        heading, tag("p", join(*facts, between=" ")), *reasons_said, *drawings[:1], starts=f"{position}. {result.name}"
    )
    yield from map(block, drawings[1:])
    if listed := [row for row in result.values.listed() if row[1].value != ""]:
        rows = [
            (
                d.label,
                input_value(d, entry.value, system, entry.origin is Origin.TYPED),
                _origin(result, d, entry, system),
            )
            for d, entry in listed
        ]
        header: Sequence[object] = (tr("Input"), tr("Value"), tr("Origin")) * 2
        yield block(tag("h3", tr("Inputs")), table(header, _side_by_side(rows), small=True))
    yield from _loads(result, system)
    if result.checks:
        header = (tr("Check"), tr("Load case"), tr("Demand"), tr("Limit"), tr("Utilisation"))
        rows_ = [(c.title, c.load, *_compared(c, system), _outcome(c)) for c in result.checks]
        yield block(tag("h3", tr("Checks")), table(header, rows_, (2, 3, 4)))
    remarks = {
        tr("Warnings"): result.warnings,
        tr("Assumptions"): result.assumptions,
        tr("Not covered"): result.not_covered,
    }
    yield from (block(tag("h3", title), bullets(map(sentence, texts))) for title, texts in remarks.items() if texts)
    for check in result.checks:
        yield _check(check, system)
    if result.readings:
        figures = [(r.title, _reading(r, system)) for r in result.readings]
        yield block(tag("h3", tr("Other results")), table((), _side_by_side(figures), small=True))


def _side_by_side(rows: Sequence[tuple[object, ...]]) -> list[tuple[object, ...]]:
    half = (len(rows) + 1) // 2
    return [(*left, *right) for left, right in zip_longest(rows[:half], rows[half:], fillvalue=("",) * len(rows[0]))]


def _reading(reading: Reading, system: units.System) -> object:
    if isinstance(reading.value, str):
        return str(reading.value)
    if reading.working and reading.working[-1].formula:
        return _equation(reading.working[-1], system)
    return quantity(reading.value, reading.unit, system)


def _in_rows(drawings: Sequence[tuple[object, Picture]]) -> list[Html]:
    rows: list[list[tuple[object, Picture]]] = []
    for title, picture in drawings:
        if not rows or sum(min(p.width, _WIDEST) + 2 for _, p in (*rows[-1], (title, picture))) > 177:
            rows.append([])
        rows[-1].append((title, picture))

    def cell(title: object, picture: Picture, spare: float) -> Html:
        drawn = tag("p", image(picture, title, _WIDEST), align="center")
        width = round((min(picture.width, _WIDEST) + spare) * PIXELS_PER_MM)
        return tag("td", drawn, tag("p", title, class_="quiet", align="center"), width=width, valign="middle")

    def spread(row: Sequence[tuple[object, Picture]]) -> Html:
        spare = (175 - sum(min(picture.width, _WIDEST) for _, picture in row)) / len(row)
        return tag("table", tag("tr", *(cell(*drawing, spare) for drawing in row)), cellspacing=0)

    return [spread(row) for row in rows]


def _drawings(result: Result[Any, Any], model: Model | None, system: units.System) -> Iterator[tuple[object, Picture]]:
    if result.layout is None:
        return
    drawn: list[tuple[object, Picture | None]] = []
    if model is not None or result.site is None:
        caption = tr("Governing load, brought to the joint's centre") if result.actions else result.name
        drawn.append((caption, joint_picture(model, result, system)))
    if callouts := list(result.kind.callouts(result)):
        symbols = captioned("", [(callout.symbol, len(callout.places)) for callout in callouts])
        drawn.append((tr("Weld symbol"), Picture.of(symbols)))
    drawn += [(caption, Picture.of(sketch)) for caption, sketch in result.kind.sketches(result)]
    yield from ((title, picture) for title, picture in drawn if picture is not None)


def _origin(result: Result[Any, Any], declaration: Input, entry: Value, system: units.System) -> Html:
    note, otherwise = entry.note, result.values.untyped(declaration.key)
    if (
        entry.origin is Origin.TYPED
        and otherwise
        and otherwise.origin is Origin.MEASURED
        and otherwise.value != entry.value
    ):
        note = tr("the model has {value}", value=input_value(declaration, otherwise.value, system, False))
    label = tag("b", entry.origin.label) if entry.origin is Origin.ASSUMED else entry.origin.label
    return join(label, note, between=", ")


def _loads(result: Result[Any, Any], system: units.System) -> Iterator[Block]:
    loads, actions = result.loads, result.actions
    if actions is None or result.layout is None:
        return
    governing = {check.case for check in result.checks if check.load and check.case is not None}
    cases = sorted(governing | set(range(min(len(loads), max(0, MOST_CASES - len(governing))))))
    declared = {d.key: d for d in (*VECTORS, *SCALARS.values())}
    given = [
        (
            loads.names[case],
            join(
                *(
                    f"{declared[k].label} {input_value(declared[k], v, system)}"
                    for k, v in loads.row(case).items()
                    if k != "name"
                ),
                between="<br>",
            ),
        )
        for case in cases
        if not loads.is_carried[case]
    ]
    reduced = [(loads.names[case], *wrench_cells(actions.force[case], actions.moment[case], system)) for case in cases]
    centre = place(result.layout.centre, system)
    remarks = [
        tr("In model axes, about the joint's centre at ({centre}).", centre=centre),
        tr("They come from the assembly's loads.") if loads.is_carried.all() else None,
        tr("They pass from {parts} into the joint.", parts=result.site.sides[0])
        if result.site and (result.kind.sided or loads.is_carried.all())
        else None,
        tr("Of {count} load cases, those that govern a check are listed with the first.", count=len(loads))
        if len(cases) < len(loads)
        else None,
    ]
    yield block(
        tag("h3", tr("Loads")),
        table((tr("Load case"), tr("As given")), given, small=True) if given else None,
        table((tr("Load case"), *wrench_header(system)), reduced, range(1, 7), small=True),
        tag("p", join(*remarks, between=" "), class_="quiet"),
    )


def _outcome(check: Check) -> Html:
    """A least size that is met at 100 % would seem to govern the joint."""
    met = check.rule and check.verdict is Verdict.PASS
    return badge(check.verdict, tr("rule met") if met else percent(check.utilisation))


def _compared(check: Check, system: units.System) -> list[str]:
    """With enough figures that a demand just over its limit does not print as equal to it."""
    figures = next(
        (n for n in range(4, 10) if check.utilisation <= 1 or number(check.demand, n) != number(check.capacity, n)), 10
    )
    return [quantity(value, check.unit, system, figures) for value in (check.demand, check.capacity)]


def _equation(line: Line, system: units.System = "metric") -> Html:
    *steps, value = line.parts()
    converted = f" ({quantity(line.value, line.unit, system)})" if system == "us" and line.unit not in ("", "°") else ""
    written = [typeset(step) for step in steps]
    if len(steps) > 2 and sum(map(len, steps)) > _LONGEST:  # the values then go under the formula
        written[-2] += "<br>"
    return Html(" = ".join([*written, f"<b>{typeset(value).replace(' ', '&nbsp;')}</b>{converted}"]))


def _check(check: Check, system: units.System) -> Block:
    source = tr("Based on {source}.", source=check.source)
    doubt = None if check.confirmed else tag("b", tr("Not confirmed against its source."))
    case = tr("Load case: {name}.", name=check.load) if check.load else None
    givens = [
        join(
            Html(_equation(line).replace(" ", "&nbsp;")),
            line.title and tag("span", f"({line.title})", class_="quiet"),
            between=" ",
        )
        for line in check.working
        if not line.formula
    ]
    steps = [
        tag("tr", tag("td", line.title, class_="quiet", width="24%"), tag("td", _equation(line, system)))
        for line in check.working
        if line.formula
    ]
    symbols = [Html(typeset(term.symbol)) for term in check.terms]
    demand, limit = _compared(check, system)
    closing = join(
        symbols[0], f" = {demand} {'≤' if check.utilisation <= 1 else '>'} ", symbols[1], f" = {limit}\xa0\xa0"
    )
    steps.append(tag("tr", tag("td", width="24%"), tag("td", tag("b", closing), _outcome(check))))
    return block(
        tag("h3", check.title),
        tag("p", join(source, doubt, case, between=" "), class_="quiet"),
        tag("p", join(*givens, between=" · ")) if givens else None,
        tag("table", *steps, width="100%", cellspacing=0, cellpadding=2),
    )
