"""Proposing one weld group for each two parts that meet, and for each joint of a weldment that is one solid."""

from collections.abc import Collection

import numpy as np

from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part, PartRole
from mecajoints.geometry.seams.doubts import reconsidered
from mecajoints.geometry.seams.fused import groups_of, judge_fused, may_be_fused
from mecajoints.geometry.seams.group import site_of
from mecajoints.geometry.seams.junction import Junction, junction
from mecajoints.geometry.seams.likelihood import judge, piled
from mecajoints.geometry.seams.measure import choose_in
from mecajoints.geometry.seams.picks import picks_for
from mecajoints.geometry.seams.pieces import NEAR
from mecajoints.geometry.seams.stock import Stock, intricate, stock_of
from mecajoints.geometry.search import Search
from mecajoints.geometry.site import CONFIDENT, Proposal
from mecajoints.language import tr

SHORTEST_GROUP = 10.0  # mm
SMALLEST_PART = 12.0  # mm overall


def find_welds(search: Search) -> list[Proposal]:
    model, stocks = search.model, _stocks(search)
    held: dict[frozenset[str], str] = {}
    for kind, proposal in search.found:
        if proposal.confidence >= CONFIDENT:
            names = proposal.site.parts
            held |= {frozenset((one, other)): kind for one in names for other in names if one != other}
    neighbours: dict[Part, list[Part]] = {part: [] for part in model.parts}
    work, pairs = [], model.pairs(NEAR)
    for part in piled(stocks, pairs):
        del stocks[part]
    for one, other in pairs:
        neighbours[one].append(other)
        neighbours[other].append(one)
        kind = held.get(frozenset((one.name, other.name)), "")
        if one in stocks and other in stocks and _worth_a_look(stocks[one], stocks[other], kind):
            work.append((one, other, bool(kind)))
    proposals = []
    for one, other, bolted in search.each(work + [(part, part, False) for part in stocks]):
        with search.guarding(*dict.fromkeys((one, other))):
            if one is other:
                proposals += _within(one, neighbours[one])
            else:
                proposals += _between(junction(one, other), neighbours, bolted)
    return reconsidered(proposals, stocks, search)


def welds_round(model: Model, names: Collection[str]) -> list[Proposal]:
    """Every weld that could tie these parts to the others, however unlikely: the user has asked for it."""
    parts, search, found = [model.part(name) for name in names], Search(model), list[Proposal]()
    for part in parts:
        for other in model.near(part.box, NEAR):
            if other not in parts and other.role.value is PartRole.STRUCTURE:
                with search.guarding(part, other):
                    found += _between(junction(part, other), {p: model.near(p.box, NEAR) for p in (part, other)}, False)
    return [proposal for proposal in found if proposal.confidence >= CONFIDENT] or found


def _stocks(search: Search) -> dict[Part, Stock]:
    stocks = {}
    for part in search.model.parts:
        if part.told.role in (PartRole.MASS, PartRole.HARDWARE):
            continue
        if part.name not in search.fasteners and np.ptp(part.body.box, axis=0).max() >= SMALLEST_PART:
            with search.guarding(part):
                if not part.body.study(intricate):
                    stocks[part] = part.body.study(stock_of)
    return stocks


def _worth_a_look(one: Stock, other: Stock, held_by: str) -> bool:
    if held_by:  # a tab or a bracket may be welded as well as bolted; a hub on its key is not
        return held_by == "bolts" and one.member and other.member and not (one.plate and other.plate)
    if any(ring.washer and not mate.turned for ring, mate in ((one, other), (other, one))):
        return False
    return one.member or other.member


def _between(found: Junction, neighbours: dict[Part, list[Part]], bolted: bool) -> list[Proposal]:
    beads = [bead for bead in found.open_beads if not bead.in_hole]
    if sum(bead.seam.length for bead in beads if bead.seam) < SHORTEST_GROUP:
        return []
    first, second = found.parts
    picks = picks_for(found, beads, _thirds(found, neighbours))
    site = site_of([choice for pick in picks for choice in choose_in(pick, [found])])
    if bolted:
        confidence, reason = 0.2, tr("the parts touch, but they are bolted together")
    else:
        crossed = sum(bead.seam.length for bead in beads if bead.seam and not bead.edges) > 0.4 * site.length
        confidence, reason = judge(site, first.body.study(stock_of), second.body.study(stock_of), crossed)
    return [Proposal(site=site, picks=tuple(picks), confidence=confidence, reason=reason)]


def _thirds(found: Junction, neighbours: dict[Part, list[Part]]) -> list[Part]:
    """The parts next to either of the two. A base may carry thousands: then only those next to the other count."""
    few, many = sorted((neighbours[part] for part in found.parts), key=len)
    return [part for part in dict.fromkeys(few + many[:40]) if part not in found.parts]


def _within(part: Part, neighbours: list[Part]) -> list[Proposal]:
    if not part.body.study(may_be_fused):
        return []
    found, proposals = junction(part, part), []
    for beads in groups_of(found):
        picks = picks_for(found, beads, neighbours)
        site = site_of([choice for pick in picks for choice in choose_in(pick, [found])])
        confidence, reason = judge_fused(site, part.body.study(stock_of))
        proposals.append(Proposal(site=site, picks=tuple(picks), confidence=confidence, reason=reason))
    return proposals
