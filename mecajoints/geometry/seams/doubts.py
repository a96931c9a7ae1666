"""Why a seam that could be welded is probably not: what its parts seem made of, and what else holds them."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import replace

from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.seams.likelihood import THINNEST
from mecajoints.geometry.seams.stock import Stock, stock_of
from mecajoints.geometry.search import Search
from mecajoints.geometry.site import CONFIDENT, Proposal
from mecajoints.language import Text, tr

_DOUBTFUL = 0.4
_TYPICAL = 0.8  # the confidence of joints that are seldom made any other way
_THICKEST = 100.0  # mm of solid wall
_WOOD = re.compile(r"(?<![a-z])(wood|timber|plywood|mdf|osb|bois|contreplaqu|holz|mader|madeir|legno|hout)", re.I)
_NO_METAL = re.compile(r"(?<![a-z])(ptfe|teflon|nylon|acryl|plexi|pmma|polycarb|rubber|caoutchouc)", re.I)


def reconsidered(proposals: Sequence[Proposal], stocks: Mapping[Part, Stock], search: Search) -> list[Proposal]:
    """The same proposals, those in doubt with less confidence."""
    fastened = _connected(found.site.parts for _, found in search.found if found.confidence >= CONFIDENT)
    sure = {
        number: tuple(search.model.part(side[0]) for side in proposal.site.sides)
        for number, proposal in enumerate(proposals)
        if proposal.confidence >= CONFIDENT
    }
    joinery = 2 * sum(_is_timber(stocks[one], stocks[other]) for one, other in sure.values()) > len(sure)
    shafts = _shafts_through(search, stocks)
    doubts: dict[int, Text] = {}
    for number, (one, other) in sure.items():
        first, second = stocks[one], stocks[other]
        doubt = no_metal(one) or no_metal(other)
        if _is_timber(first, second) or (joinery and min(first.gauge, second.gauge) >= 5):
            doubt = doubt or tr("solid parts of these sizes are more often timber than steel")
        if min(first.gauge, second.gauge) > _THICKEST or max(first.gauge, second.gauge) > 2.5 * _THICKEST:
            doubt = doubt or tr("a part this thick is more likely concrete, or an envelope")
        if one is not other:
            held = fastened.get(one.name), fastened.get(other.name)
            doubt = doubt or _by_fasteners(proposals[number], second, held) or _by_shape(first, second)
            if proposals[number].confidence < _TYPICAL and shafts[one.name] & shafts[other.name]:
                doubt = doubt or tr("the parts touch, but both sit on one pin or shaft")
        if doubt:
            doubts[number] = doubt
    left = {number: proposals[number] for number in sure if number not in doubts}
    doubts |= dict.fromkeys(
        _screwed(left, fastened), tr("the parts touch, in an assembly that fasteners hold together")
    )
    return [
        replace(proposal, confidence=_DOUBTFUL, reason=doubts[number]) if number in doubts else proposal
        for number, proposal in enumerate(proposals)
    ]


def _connected(links: Iterable[Sequence[str]]) -> dict[str, set[str]]:
    """For each part, all those that the links lead to: one set, which they share."""
    groups: dict[str, set[str]] = {}
    for names in links:
        *lesser, whole = sorted((groups.setdefault(name, {name}) for name in names), key=len)
        for group in lesser:
            if group is not whole:
                whole |= group
                groups.update(dict.fromkeys(group, whole))
    return groups


def _shafts_through(search: Search, stocks: Mapping[Part, Stock]) -> defaultdict[str, set[str]]:
    """For each part, the pins and shafts that it is on, in any joint found so far, however doubtful."""
    rounds = search.fasteners | {part.name for part, stock in stocks.items() if stock.rod}
    shafts = defaultdict[str, set[str]](set)
    for _, found in search.found:
        for name in set(found.site.parts) - rounds:
            shafts[name] |= rounds.intersection(found.site.parts)
    return shafts


def _screwed(proposals: Mapping[int, Proposal], fastened: Container[str]) -> list[int]:
    """The seams among parts of which none is plainly welded, and half or more are fastened."""
    groups = _connected(proposal.site.parts for proposal in proposals.values())
    by_group: dict[int, list[int]] = {}
    for number, proposal in proposals.items():
        by_group.setdefault(id(groups[proposal.site.parts[0]]), []).append(number)
    found = []
    for numbers in by_group.values():
        names = groups[proposals[numbers[0]].site.parts[0]]
        plain = any(proposals[number].confidence >= _TYPICAL for number in numbers)
        if not plain and 2 < len(names) <= 2 * sum(name in fastened for name in names):
            found += numbers
    return found


def _by_fasteners(proposal: Proposal, second: Stock, held: tuple[set[str] | None, set[str] | None]) -> Text | None:
    """`held` has for each part all that it is fastened to, however indirectly."""
    if proposal.confidence < _TYPICAL and held[0] and held[0] is held[1]:
        return tr("the parts touch, but fasteners already hold them through other parts")
    if second.block and second.sizes[2] < 150 and (held[1] or not (second.extruded and second.plain)):
        return tr("one part rests against a machine part")
    return None


def _is_timber(first: Stock, second: Stock) -> bool:
    return (first.timber or second.timber) and all(one.solid and one.sizes[0] >= 15 for one in (first, second))


def no_metal(part: Part) -> Text | None:
    if not part.material.value.is_metal:
        return tr("the parts touch, but {part} is of {material}", part=part.name, material=part.material.value.name)
    stock = part.body.study(stock_of)
    # The tubes of a wood splitter are steel.
    if _NO_METAL.search(part.source.label) or (_WOOD.search(part.source.label) and stock.solid and stock.gauge > 8):
        return tr("the parts touch, but by its name {part} is no metal", part=part.name)
    return None


def _by_shape(first: Stock, second: Stock) -> Text | None:
    both = first, second
    if first.plate and first.gauge >= 12 and first.sizes[1] > 350 and second.sizes[1] <= 60:
        return tr("a thick panel lies in a light frame, and may only rest there")
    if any(one.gauge < THINNEST or (one.gauge < 1.5 and one.sizes[2] < 30) for one in both):
        return tr("the parts touch, but one is too small or too thin to be welded")
    if all(one.machined for one in both):
        return tr("two machine parts touch")
    if first.turned and second.rod and second.length > 2 * second.sizes[0] and first.length < second.length:
        return tr("a sleeve is seated on a shaft")
    return None
