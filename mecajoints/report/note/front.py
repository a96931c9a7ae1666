"""The pages of the note that speak of the whole assembly."""

import datetime
from collections.abc import Iterator, Sequence

import numpy as np

from mecajoints import language, units
from mecajoints.assembly.load_path import LoadPath
from mecajoints.assembly.loading import Applied, up_of
from mecajoints.assembly.part_inputs import UP
from mecajoints.assembly.schedules import schedule
from mecajoints.assembly.sizing import weakest
from mecajoints.assembly.study import Study
from mecajoints.checks.findings import percent
from mecajoints.language import number, tr
from mecajoints.report.as_text import factor_text, weakest_text
from mecajoints.report.listing import worst_first
from mecajoints.report.note.markup import Block, Html, badge, block, bullets, image, join, table, tag
from mecajoints.report.note.pictures import model_picture
from mecajoints.report.note.wording import input_value, place, sentence
from mecajoints.report.title_block import TitleBlock, checksum
from mecajoints.vectors import Array
from mecajoints.version import VERSION

MOST_CASES = 24  # rows in a table of load cases


def opening(study: Study, title: TitleBlock, factors: list[float | None], system: units.System) -> Iterator[Block]:
    today = datetime.date.today()
    rows: list[Sequence[object]] = [
        (tr("Project"), title.project),
        (tr("Author"), title.author),
        (tr("Date"), today.strftime("%d/%m/%Y") if language.current() == "fr" else today.isoformat()),
    ]
    for label, path in (
        (tr("Model file"), title.model_file),
        (tr("Job file"), title.job_file),
        *((tr("Load table"), path) for path in title.load_tables),
    ):
        if path is not None and path.is_file():
            unsaved = tr("with changes that are not saved") if title.unsaved and path is title.model_file else None
            digest = tag("span", f"SHA-256 {checksum(path)}", class_="small", style="font-family: monospace")
            rows.append((label, join(join(path.name, unsaved, between=", "), digest, between="<br>")))
    if title.model_file is None and study.model is not None:
        rows.append((tr("Model file"), tr("not saved")))
    rows += [(tr("Program"), f"MecaJoints {VERSION}"), (tr("Verdict"), badge(study.verdict))]
    rows.append((tr("Checked by, date, signature"), Html("\xa0<br>\xa0<br>\xa0")))
    yield block(tag("h1", tr("Calculation note")), table((), [(tag("b", label), value) for label, value in rows]))

    factor_of = dict(zip(study.results, factors, strict=True))
    header = ("", tr("Joint"), tr("Kind"), tr("Verdict"), tr("Utilisation"), tr("Load factor"), tr("Governed by"))
    summary = [
        (
            n,
            tag("a", r.name, href=f"#joint-{n}", style="color: black; text-decoration: none"),
            r.kind.title,
            badge(r.verdict),
            percent(r.utilisation),
            factor_text(factor_of.get(r)),
            join("⚠" * bool(r.warnings), r.summary, between="\xa0"),
        )
        for n, r in enumerate(worst_first(study), 1)
    ]
    first = weakest(study, factors) if len(study.results) > 1 else None
    picture = model_picture(study, system)
    if picture:
        yield block(tag("p", image(picture, tr("The model with its joints"))))
    doubtful = [r.name for r in worst_first(study) if not all(check.confirmed for check in r.checks)]
    remarks = (
        first and weakest_text(*first),
        any(r.warnings for r in worst_first(study))
        and tr("⚠ marks a joint that has warnings: read them on its pages."),
        doubtful and tr("Checks that are not confirmed against their source are used in {joints}.", joints=doubtful),
    )
    said = join(*map(sentence, filter(None, remarks)), between=" ")
    yield block(tag("h2", tr("Summary")), table(header, summary, (0, 4, 5)), tag("p", said))
    if study.warnings:
        yield block(tag("h3", tr("Warnings")), bullets(map(sentence, study.warnings)))
    yield block(
        tag("h2", tr("Basis")),
        bullets(
            [
                tr("Each check is based on the source that it names. This note claims no conformity to a standard."),
                tr("Loads are used as given: a method shows any factor that it applies."),
                tr("A joint passes when all its checks are met. What is listed as not covered remains to be checked."),
                tr(
                    "Utilisation is demand over capacity. The load factor is how many times its loads a joint can take."
                ),
                tr("A detailing rule, such as a least size, counts in a joint's utilisation only if it is not met."),
                tr("The working is in N, mm and MPa, for the load case that governs each check."),
            ]
        ),
    )


def wrench_header(system: units.System) -> list[str]:
    force, moment = units.FORCE.shown(system), units.MOMENT.shown(system)
    return [*(f"F{axis} [{force}]" for axis in "xyz"), *(f"M{axis} [{moment}]" for axis in "xyz")]


def wrench_cells(force: Array, moment: Array, system: units.System) -> list[str]:
    cells = []
    for vector, dimension in ((force, units.FORCE), (moment, units.MOMENT)):
        shown = [units.express(x, dimension, dimension.shown(system)) for x in vector.tolist()]
        floor = max(1e-5 * float(np.abs(shown).max()), 1e-4)
        cells += [number(x if abs(x) > floor else 0.0) for x in shown]
    return cells


def loading(study: Study, system: units.System) -> Iterator[Block]:
    path = study.path
    if path is None:
        return
    rows = [(item.name, item.role.title, _where(item, system), _described(item, system)) for item in study.applied]
    header = (tr("Name"), tr("Kind"), tr("Acts on"), tr("Values"))
    yield block(tag("h2", tr("Loads and supports")), table(header, rows))
    if path.reactions:
        yield block(tag("h3", tr("Reactions")), _reactions(path, system))
    remarks: list[object] = []
    if study.model is not None and any(map(_needs_up, study.applied)):
        remarks.append(tr("Up is ({direction}) in model axes.", direction=UP.show(up_of(study.model, study.applied))))
    if path.reactions and path.residual is not None:
        remarks.append(tr("Equilibrium residual: {residual} of the load", residual=number(path.residual, 2)))
    if path.estimates:
        names = [study.results[index].name for index in sorted(path.estimates)]
        remarks.append(tr("Statics alone does not decide the loads on {joints}, which are estimates.", joints=names))
        remarks += [tr("Taken as beams: {parts}.", parts=list(path.beams))] if path.beams else []
    remarks.append(
        tr("Loads pass through the joints that are listed. Parts that merely touch pass on their weight at most.")
    )
    yield block(bullets(sentence(remark) for remark in remarks))


def _needs_up(item: Applied) -> bool:
    return bool(item.typed.get("self_weight") or item.typed.get("mass") or item.typed.get("type") == "floor")


def _where(item: Applied, system: units.System) -> Html:
    """The middle of each pick, without which no moment could be worked out again."""
    picks = (tr("{part} at ({point})", part=patch.part, point=place(patch.centre, system)) for patch in item.patches)
    return join(*picks, between="<br>")


def _described(item: Applied, system: units.System) -> object:
    shown = {*item.typed, "type", *(["friction"] if item.typed.get("type") == "floor" else [])}
    values = (
        tr("{place}: {cause}", place=d.label, cause=input_value(d, item[d.key], system))
        for d in item.role.all_inputs
        if d.key in shown
    )
    return join(*values, item.fault, between="<br>")


def _reactions(path: LoadPath, system: units.System) -> object:
    rows = []
    for reaction in path.reactions:
        name = tr("{name} (estimate)", name=reaction.support) if reaction.estimate else reaction.support
        largest = np.argsort(-np.linalg.norm(reaction.force, axis=1), kind="stable")[:MOST_CASES]
        for case in np.sort(largest):
            rows.append((name, path.cases[case], *wrench_cells(reaction.force[case], reaction.moment[case], system)))
    cut = tr("Of {count} load cases, the {shown} largest are listed.", count=len(path.cases), shown=MOST_CASES)
    header = (tr("Support"), tr("Load case"), *wrench_header(system))
    points = [tr("{part} at ({point})", part=each.support, point=place(each.at, system)) for each in path.reactions]
    about = tr("What each support puts on the assembly, in model axes, with moments about: {points}.", points=points)
    remarks = join(about, cut if len(path.cases) > MOST_CASES else None, between=" ")
    return join(table(header, rows, range(2, 8)), tag("p", remarks, class_="quiet"))


def schedules(study: Study) -> Iterator[Block]:
    first = True
    for found in (schedule(study.results, "welds"), schedule(study.results, "fasteners")):
        if found.rows:
            filled = [i for i in range(len(found.header)) if any(row[i] != "" for row in found.rows)]
            rows = [
                [row[i] if isinstance(row[i], str) else number(float(row[i])) for i in filled] for row in found.rows
            ]
            yield block(
                tag("h2", found.title),
                table([found.header[i] for i in filled], rows, small=True),
                starts=tr("Schedules") if first else None,
            )
            first = False
