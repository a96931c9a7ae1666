"""Keyed joints: a shaft's seat, a hub's keyway and a key brought together, whichever of them are modelled."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mecajoints.errors import PickError
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.shafts.grooves import Groove, Role, grooves_of, station_of
from mecajoints.geometry.shafts.keystock import Key, key_in
from mecajoints.geometry.shafts.rounds import (
    OUT_OF_LINE,
    PARALLEL,
    SAME,
    Faces,
    Line,
    fits,
    mating,
    parts_round,
    picked_points,
)
from mecajoints.geometry.shafts.sites import KeySite
from mecajoints.geometry.shafts.spans import Span, Spans, common, hull, merged, moved, total
from mecajoints.language import Text, tr
from mecajoints.vectors import point

_ALIGNED = 0.996  # the cosine of 5°
_THIN_HUB = 0.2  # of the shaft's diameter; usual hubs have walls of 0.3 or more
_TOP_CLEARANCE = 0.2  # mm above a key, in which a fillet of the keyway costs nothing


@dataclass(frozen=True)
class Cut:
    """The grooves that stand side by side in one part: one for each key."""

    part: Part
    grooves: tuple[Groove, ...]

    @property
    def lead(self) -> Groove:
        return self.grooves[0]

    @property
    def in_hub(self) -> bool:
        return self.lead.role is Role.KEYWAY

    @property
    def line(self) -> Line:
        """In model axes."""
        return self.lead.round.line.placed(self.part)

    @property
    def pick(self) -> Pick:
        return Pick(self.part, "Face", self.lead.floor)


def cuts_of(part: Part) -> list[Cut]:
    grooves = part.body.study(grooves_of)
    return [Cut(part, station) for station in dict.fromkeys(tuple(station_of(each, grooves)) for each in grooves)]


def neighbours(model: Model, cut: Cut) -> list[Part]:
    near = parts_round(model, cut.line, cut.lead.extent, cut.lead.round.radius)
    return [part for part in near if part is not cut.part]


def overlap(cut: Cut, other: Cut) -> float | None:
    """The length that a seat and a keyway share; None unless one fits round the other."""
    line, own, its = cut.line, cut.lead, other.lead
    if cut.in_hub == other.in_hub or not fits(own.round.radius, its.round.radius):
        return None
    if abs(line.axis @ other.line.axis) < PARALLEL or other.line.away(line.at(sum(own.extent) / 2)) > OUT_OF_LINE:
        return None
    if not common([own.extent], line.taking([its.extent], other.line)):
        return None
    return total(common(own.flanks, line.taking(its.flanks, other.line)))


def partners(model: Model, cut: Cut) -> list[Cut]:
    """The keyways round a seat, or the seats in a keyway: one for each part, the one that bears most first."""
    found = [
        (round(length, 3), other)
        for part in neighbours(model, cut)
        for other in cuts_of(part)
        if (length := overlap(cut, other)) is not None
    ]
    ranked = [other for _, other in sorted(found, key=lambda item: -item[0])]
    return [other for other in ranked if other is next(each for each in ranked if each.part is other.part)]


def measure_key(model: Model, picks: Sequence[Pick]) -> KeySite:
    picked = [_picked(model, pick) for pick in picks]
    direct = [cut for cut, through_key in picked if not through_key]
    cuts = list(dict.fromkeys(direct + [cut for cut, _ in picked if all(cut.in_hub != each.in_hub for each in direct)]))
    seats, keyways = ([cut for cut in cuts if cut.in_hub == hub] for hub in (False, True))
    if not cuts:
        raise PickError(_EXPECTED)
    if (
        len(seats) > 1
        or len({cut.part for cut in keyways}) > 1
        or (seats and keyways and overlap(seats[0], keyways[0]) is None)
    ):
        raise PickError(tr("the picks belong to different keyed joints: make one joint of each"))
    if seats and keyways:
        return key_site(model, seats[0], keyways[0])
    others = partners(model, cuts[0])
    other = others[0] if others else None
    if keyways:
        return key_site(model, other, keyways[0])
    shared = tr(
        "other hubs sit on this key ({parts}): pick a hub's keyway to check that one",
        parts=[each.part.name for each in others[1:]],
    )
    return key_site(model, seats[0], other, [shared] if len(others) > 1 else [])


_EXPECTED = tr(
    "a keyseat was expected: pick a face or an edge of a straight groove along a round shaft or a bore, or of its key"
)


def _picked(model: Model, pick: Pick) -> tuple[Cut, bool]:
    """The cut that a pick means, and whether it was the key in it that was picked."""
    points = picked_points(pick)
    holding = [cut for cut in cuts_of(pick.part) if any(groove.holds(points) for groove in cut.grooves)]
    if holding:
        return max(
            holding, key=lambda cut: (cut.lead.floor == pick.index, _near(cut, points), total(cut.lead.flanks))
        ), False
    round_it = [
        cut
        for part in model.near(pick.part.box, 0.0)
        for cut in cuts_of(part)
        if any(key_in(part, groove, pick.part) for groove in cut.grooves)
    ]
    if not round_it:
        raise PickError(_EXPECTED)
    return min(round_it, key=lambda cut: cut.in_hub), True


def _near(cut: Cut, points: np.ndarray) -> bool:
    along = cut.lead.round.line.along(points)
    return bool(common(cut.lead.flanks, [(along.min() - SAME, along.max() + SAME)]))


def key_site(model: Model, seat: Cut | None, keyway: Cut | None, warnings: Sequence[Text] = ()) -> KeySite:
    """At least one of `seat` and `keyway` is given."""
    cut = seat or keyway
    assert cut is not None
    notes, line, near = list(warnings), cut.line, neighbours(model, cut)
    grooves = _in_use(seat, keyway, notes) if seat and keyway else list(cut.grooves)
    keyed = {groove: key for groove in grooves if (key := _key_of(cut, groove, near, keyway))}
    grooves, keys = list(keyed) or grooves, list(keyed.values())
    lead, key = grooves[0], keys[0] if keys else None
    flanks = common(*(groove.flanks for groove in grooves), *(each.flanks for each in keys))
    shaft, hub, reach = _members(model, cut, seat, keyway, near, notes)
    if seat is None and key is not None:
        flanks = common(*(each.flanks for each in keys))
    extent = key.extent if key else hull(reach) if reach and shaft and not seat else lead.extent
    middle = sum(hull(common(flanks, flanks if reach is None else reach) or [extent])) / 2
    raised = lead.role is Role.RAISED
    hub_depth = keyway.lead.depth if keyway else None
    wall = (
        _outer_radius(hub, line, common(flanks, reach), lead.round.radius) - lead.round.radius
        if hub and reach
        else np.inf
    )
    if hub and wall < _THIN_HUB * 2 * lead.round.radius:
        notes.append(
            tr(
                "{part} has a wall of only {wall} mm round the shaft: it may burst at the keyway",
                part=hub.name,
                wall=round(wall, 2),
            )
        )
        hub_depth = hub_depth or wall  # a keyway that breaks through the wall is not seen as one
    return KeySite(
        sides=((shaft.name,), (hub.name,)) if shaft and hub else ((cut.part.name,), ()),
        position=point(line.at(middle)),
        warnings=tuple(notes),
        axis=point(line.axis),
        radials=tuple(point(cut.part.turned(groove.radial)) for groove in grooves),
        diameter=2 * lead.round.radius,
        bore=bore_of(shaft, line, extent, lead.round.radius) if shaft else 0.0,
        width=lead.width,
        depth=lead.depth if seat and not raised else None,
        hub_depth=hub_depth,
        height=key.height if key else None,
        key_width=min((each.width for each in (key, keyway and keyway.lead) if each), default=None),
        protrusion=lead.depth if raised else None,
        chamfer=_chamfer(seat, keyway, key),
        slope=max(lead.slope, keyway.lead.slope if keyway else 0.0, key.slope if key else 0.0),
        extent=moved([extent], -middle)[0],
        rounded=key.rounded if key else lead.rounded if seat else None,
        flanks=moved(flanks or lead.flanks, -middle),
        hub=None if reach is None else moved(reach, -middle),
        keys=tuple(each.part.name for each in keys),
    )


def _key_of(cut: Cut, groove: Groove, near: list[Part], keyway: Cut | None) -> Key | None:
    """Of several keys in one long seat, the one under this hub."""
    keys = [key for part in near if (key := key_in(cut.part, groove, part))]
    under = groove.flanks if keyway is None else cut.line.taking(keyway.lead.flanks, keyway.line)
    return max(keys, key=lambda key: round(total(common(key.flanks, under)), 3), default=None)


def _in_use(seat: Cut, keyway: Cut, notes: list[Text]) -> list[Groove]:
    """The seats that have a keyway over them."""
    ways = keyway.part.turned([groove.radial for groove in keyway.grooves])
    met = [groove for groove in seat.grooves if (ways @ seat.part.turned(groove.radial)).max() > _ALIGNED]
    if not met:
        notes.append(tr("the hub's keyway is not in line with the shaft's seat; it is checked as if it were"))
    if abs(seat.lead.width - keyway.lead.width) > 0.1 + 0.03 * seat.lead.width:
        notes.append(
            tr("the seat is {seat} mm wide and the keyway {keyway} mm", seat=seat.lead.width, keyway=keyway.lead.width)
        )
    return met or [seat.lead]


def _members(
    model: Model, cut: Cut, seat: Cut | None, keyway: Cut | None, near: list[Part], notes: list[Text]
) -> tuple[Part | None, Part | None, Spans | None]:
    """The shaft, the hub, and where the hub can bear. A part that lacks its groove is still the joint's other side."""
    line = cut.line
    reach = None
    if keyway is not None:
        in_line = [
            groove
            for groove in keyway.part.body.study(grooves_of)
            if groove.round is keyway.lead.round and groove.radial @ keyway.lead.radial > _ALIGNED
        ]
        reach = line.taking(
            merged(span for groove in (in_line if seat else [keyway.lead]) for span in groove.flanks), keyway.line
        )
    if seat and keyway:
        return seat.part, keyway.part, reach
    part, spans = max(
        _plain(cut, near), key=lambda found: round(total(common(found[1], cut.lead.flanks)), 3), default=(None, ())
    )
    if seat is not None:
        if stray := _stray_hub(model, seat):
            notes.append(tr("the keyway of {part} lies beside the seat, not over it", part=stray.name))
            return seat.part, stray, ()
        if part is None:
            notes.append(tr("no hub is modelled on this seat: check the bearing length"))
            return seat.part, None, None
        notes.append(tr("{part} has no keyway, and is taken as the hub", part=part.name))
        return seat.part, part, spans
    assert reach is not None
    if part is None:
        notes.append(tr("no shaft is modelled in this keyway: check the key's length and form"))
        return None, cut.part, reach
    if any(
        fits(other.lead.round.radius, cut.lead.round.radius) and not partners(model, other) for other in cuts_of(part)
    ):
        notes.append(tr("the keyway of {part} lies beside the seat, not over it", part=cut.part.name))
        return part, cut.part, ()
    notes.append(tr("{part} has no keyseat inside this hub: a standard one is assumed", part=part.name))
    return part, cut.part, common(reach, spans)


def _stray_hub(model: Model, seat: Cut) -> Part | None:
    """A keyed hub that has slid off this seat along its journal, and sits on no other."""
    journal = seat.lead.round
    whole = Cut(seat.part, (replace(seat.lead, extent=hull(journal.spans)),))
    return next((keyway.part for keyway in partners(model, whole) if not partners(model, keyway)), None)


def _plain(cut: Cut, near: list[Part]) -> Iterator[tuple[Part, Spans]]:
    """The parts that fit round a seat, or inside a keyway, over more than their mere end."""
    lead = cut.lead
    line = Line(cut.line.at(middle := sum(lead.extent) / 2), cut.line.axis)
    for part in near:
        spans = moved(
            merged(s for _, own in mating(part, line, lead.round.radius, not cut.in_hub) for s in own), middle
        )
        if total(common(spans, lead.flanks)) >= min(lead.width / 2, total(lead.flanks) / 2):
            yield part, spans


def bore_of(shaft: Part, line: Line, span: Span, radius: float) -> float:
    """The diameter of the widest hole along a shaft within a span of `line`, which is in model axes."""
    own = Line(line.at(middle := sum(span) / 2), line.axis).local(shaft)
    radii = [
        each.radius
        for each in shaft.body.study(Faces).coaxial(own)
        if each.hollow
        and each.radius < radius - SAME
        and common(own.taking(each.spans, each.line), moved([span], -middle))
    ]
    return 2 * max(radii, default=0.0)


def _outer_radius(hub: Part, line: Line, bearing: Spans, bore: float) -> float:
    """The least radius that a turned hub stays within over half of where the key bears. Infinite for other shapes."""
    own, covered = line.local(hub), list[Span]()
    for each in sorted(hub.body.study(Faces).coaxial(own), key=lambda each: each.radius):
        if not each.hollow and each.radius > bore and each.wrap > 270:
            covered += own.taking(each.spans, each.line)
            if total(common(merged(covered), bearing)) > total(bearing) / 2:
                return float(each.radius)
    return np.inf


def _chamfer(seat: Cut | None, keyway: Cut | None, key: Key | None) -> float:
    """The most that either flank loses. A key's chamfer and a groove's fillet take the same strip."""
    edge = key.chamfer if key else 0.0
    losses = [edge]
    if seat is not None:
        losses.append(seat.lead.rim_loss + max(seat.lead.floor_loss, edge))
    if keyway is not None:
        play = max(0.0, keyway.lead.round.radius - seat.lead.round.radius) if seat else 0.0
        losses.append(play + keyway.lead.rim_loss + max(keyway.lead.floor_loss - _TOP_CLEARANCE, edge))
    return round(max(losses), 3) if max(losses) > SAME else 0.0
