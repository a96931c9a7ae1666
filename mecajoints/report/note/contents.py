"""What the note holds, in order."""

from mecajoints import progress, units
from mecajoints.assembly.sizing import load_factors
from mecajoints.assembly.study import Study
from mecajoints.language import tr
from mecajoints.report.listing import worst_first
from mecajoints.report.note import front
from mecajoints.report.note.joint import joint_pages
from mecajoints.report.note.markup import Block
from mecajoints.report.note.parts import parts_table
from mecajoints.report.title_block import TitleBlock


def blocks_of(study: Study, title: TitleBlock, system: units.System) -> list[Block]:
    factors = load_factors(study)
    factor_of = dict(zip(study.results, factors, strict=True))
    blocks = [*front.opening(study, title, factors, system), *parts_table(study, system), *front.loading(study, system)]
    for position, result in enumerate(progress.each(tr("Writing the note"), worst_first(study)), 1):
        blocks += joint_pages(position, result, study.model, factor_of.get(result), system)
    return [*blocks, *front.schedules(study)]
