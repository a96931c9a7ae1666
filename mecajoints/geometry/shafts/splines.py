"""Splined joints: a shaft's ring of teeth and a hub's, whichever are modelled."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mecajoints.errors import PickError
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.search import Search
from mecajoints.geometry.shafts.keys import bore_of
from mecajoints.geometry.shafts.rounds import OUT_OF_LINE, PARALLEL, Line, parts_round
from mecajoints.geometry.shafts.sites import SplineSite
from mecajoints.geometry.shafts.spans import Spans, common, total
from mecajoints.geometry.shafts.teeth import Ring, rings_of
from mecajoints.geometry.site import Proposal
from mecajoints.language import Text, tr
from mecajoints.standards.splines import straight_spline
from mecajoints.vectors import point

CLEARANCE = 0.6  # mm on a diameter, by which a model may differ from the table
_EXPECTED = tr("a spline was expected: pick a flank, a tip or a root of the straight teeth of a shaft or a bore")


@dataclass(frozen=True)
class Toothed:
    part: Part
    ring: Ring

    @property
    def line(self) -> Line:
        return self.ring.line.placed(self.part)


def _toothed(part: Part) -> list[Toothed]:
    return [Toothed(part, ring) for ring in part.body.study(rings_of)]


def _shared(one: Toothed, other: Toothed) -> Spans:
    """Where two rings are in mesh, along the first one's line."""
    own, its, line = one.ring, other.ring, one.line
    if own.hollow == its.hollow or own.teeth != its.teeth or abs(line.axis @ other.line.axis) < PARALLEL:
        return ()
    depth = min(own.outer, its.outer) - max(own.inner, its.inner)
    if depth < 0.3 * (own.outer - own.inner) or other.line.away(line.at(sum(own.span) / 2)) > OUT_OF_LINE:
        return ()
    return common([own.span], line.taking([its.span], other.line))


def _partners(model: Model, one: Toothed) -> list[Toothed]:
    near = parts_round(model, one.line, one.ring.span, one.ring.outer / 2)
    others = [other for part in near if part is not one.part for other in _toothed(part) if _shared(one, other)]
    return sorted(others, key=lambda other: -round(total(_shared(one, other)), 3))


def measure_spline(model: Model, picks: Sequence[Pick]) -> SplineSite:
    picked = list(dict.fromkeys(map(_picked, picks)))
    if not picked:
        raise PickError(_EXPECTED)
    if len(picked) > 2 or (len(picked) == 2 and not _shared(*picked)):
        raise PickError(tr("the picks belong to different splines: make one joint of each"))
    others = picked[1:] or _partners(model, picked[0])
    notes = []
    if len(others) > 1:
        names = [other.part.name for other in others[1:]]
        notes.append(tr("other parts mesh with this spline ({parts}): pick their teeth to check them", parts=names))
    return _site([picked[0], *others[:1]], notes)


def _picked(pick: Pick) -> Toothed:
    faces = {"Face": [pick.index], "Vertex": []}.get(pick.element)
    touched = set(pick.part.body.edge_faces[pick.index] if faces is None else faces)
    found = [each for each in _toothed(pick.part) if touched & each.ring.faces]
    if not found:
        raise PickError(_EXPECTED)
    return max(found, key=lambda each: len(touched & each.ring.faces))


def _site(members: list[Toothed], notes: list[Text]) -> SplineSite:
    members = sorted(members, key=lambda each: each.ring.hollow)
    lead = members[0]
    shaft, hub = (next((each for each in members if each.ring.hollow == hollow), None) for hollow in (False, True))
    span = _shared(shaft, hub)[0] if shaft and hub else lead.ring.span
    if len(members) == 1:
        notes.append(tr("only one half of the spline is modelled: check the length in mesh"))
    return SplineSite(
        sides=((lead.part.name,), tuple(each.part.name for each in members[1:])),
        position=point(lead.line.at(sum(span) / 2)),
        warnings=tuple(notes),
        axis=point(lead.line.axis),
        radial=point(lead.part.turned(lead.ring.radial)),
        teeth=lead.ring.teeth,
        straight=lead.ring.straight,
        shaft=(shaft.ring.inner, shaft.ring.outer) if shaft else None,
        hub=(hub.ring.inner, hub.ring.outer) if hub else None,
        width=lead.ring.width,
        length=span[1] - span[0],
        bore=bore_of(shaft.part, lead.line, span, lead.ring.inner / 2) if shaft else 0.0,
    )


def find_splines(search: Search) -> Iterator[Proposal]:
    for part in search.each(search.model.parts):
        found = []
        with search.guarding(part):
            for one in [] if part.name in search.fasteners else _toothed(part):
                others = _partners(search.model, one)
                if not others:
                    found.append(_proposal([one]))
                elif not one.ring.hollow:
                    found += [_proposal([one, other]) for other in others]
        yield from (proposal for proposal in found if proposal.confidence > 0.2)


def _proposal(members: list[Toothed]) -> Proposal:
    ring = members[0].ring
    slender = (ring.span[1] - ring.span[0]) / ring.outer
    if len(members) == 2:
        confidence, what = 0.95 if slender > 0.15 else 0.45, tr("a splined shaft in its hub")
    else:
        what = tr("a splined bore alone") if ring.hollow else tr("a splined shaft alone")
        if ring.straight and straight_spline(ring.teeth, ring.inner, ring.outer, CLEARANCE):
            confidence = 0.85
        else:  # as well a knurl, a toothed pulley or a screw's socket
            confidence = 0.4 if ring.teeth >= 6 and slender > 0.4 and ring.outer > 8 else 0.1
    return Proposal(
        site=_site(members, []),
        picks=tuple(Pick(each.part, "Face", each.ring.flank) for each in members),
        confidence=confidence,
        reason=tr("{what}, {teeth} teeth on Ø{diameter}", what=what, teeth=ring.teeth, diameter=ring.outer),
    )
