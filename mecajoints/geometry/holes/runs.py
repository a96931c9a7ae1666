"""Which holes one fastener passes through, and from which end."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from mecajoints.geometry.holes.hardware import LARGEST, outer_radii
from mecajoints.geometry.holes.sections import is_enclosed
from mecajoints.geometry.holes.survey import Feature, Seen, Survey
from mecajoints.standards import threads
from mecajoints.vectors import Array

OUT_OF_LINE = 0.55  # mm between the axes of one stack
WIDEST_GAP = 2.5  # hole diameters between two parts, where no fastener is modelled
WIDEST_TUBE = 16.0  # hole diameters between the two walls of a tube
_UNLIKE = 1.75  # ratio of two diameters that no one fastener suits
_TOUCH = 0.1  # mm


@dataclass(frozen=True, eq=False)
class Run:
    """What lies on one fastener's line. Heights fall from the head's end, and the lists start there."""

    origin: Array
    axis: Array
    walls: list[Seen]
    shank: Seen | None = None  # of a screw, or of a stud that has a nut
    nuts: list[Seen] = field(default_factory=list)
    washers: list[Seen] = field(default_factory=list)
    filling: Seen | None = None  # a pin, a shaft or a bush in the holes
    tapped: bool = False
    in_wheel: bool = False  # whether rings turn round the fastener, as a bearing's do

    @property
    def hardware(self) -> list[Seen]:
        return [*([self.shank] if self.shank else []), *self.nuts, *self.washers]

    @property
    def thread(self) -> tuple[float, float] | None:
        """How far into the last hole its thread starts and ends, where the document says."""
        last = self.walls[-1]
        span = last.thread
        return span and (round(float(last.bearing[1] - span[1]), 4), round(float(last.bearing[1] - span[0]), 4))

    def reversed(self) -> "Run":
        walls, nuts, washers = (
            [item.reversed() for item in reversed(of)] for of in (self.walls, self.nuts, self.washers)
        )
        shank, filling = (item and item.reversed() for item in (self.shank, self.filling))
        return replace(self, axis=-self.axis, walls=walls, shank=shank, nuts=nuts, washers=washers, filling=filling)


def runs_at(survey: Survey, seed: Feature) -> list[Run]:
    """The fasteners in a hole, or the one that a piece of hardware belongs to. Only a slot or a long hole has two."""
    if seed.role == "screw":
        return [run] if (run := _screwed(survey, seed)) else []
    reach = seed.half_length + 2 * seed.radius * (WIDEST_GAP + 1)
    slot = float(np.linalg.norm(seed.half_slot))
    near = survey.along(seed.middle, seed.axis, -reach, reach, seed.radius + slot + OUT_OF_LINE)
    screws = [s for s in near if s.feature.role == "screw" and s.overlap(-seed.half_length, seed.half_length) > 0]
    runs = [run for screw in screws if (run := _screwed(survey, screw.feature))]
    runs = [run for run in runs if any(item.feature is seed for item in (*run.walls, *run.hardware))]
    if runs:
        return runs
    if seed.bore is None or seed.role in ("nut", "washer"):
        walls = [s for s in near if _is_wall(s) and s.offset <= OUT_OF_LINE and _alike(s.radius, seed.radius)]
        nearest = max(walls, key=lambda wall: wall.overlap(-seed.half_length, seed.half_length), default=None)
        runs = runs_at(survey, nearest.feature) if nearest else []
        runs = [run for run in runs if any(item and item.part is seed.part for item in (*run.hardware, run.filling))]
        if runs or seed.bore is None:
            return runs
    return [run for anchor in _anchors(seed, near) for run in _unscrewed(survey, seed, anchor)]


def _is_wall(seen: Seen) -> bool:
    return seen.feature.bore is not None and seen.feature.role not in ("nut", "washer")


def _alike(radius: float, other: float) -> bool:
    return 1 / _UNLIKE < radius / other < _UNLIKE


def _anchors(seed: Feature, near: list[Seen]) -> list[Array]:
    """Where fasteners stand in a hole: in a slot, over the round holes that it meets, or where it crosses a slot."""
    if not seed.half_slot.any():
        return [seed.middle]
    steps = seed.middle + np.linspace(-1, 1, 201)[:, None] * seed.half_slot
    found: list[Array] = []
    mates = [s for s in near if _is_wall(s) and s.part is not seed.part and _alike(s.radius, seed.radius)]
    for mate in sorted(mates, key=lambda s: (s.bore.slotted, -s.overlap(-seed.half_length, seed.half_length))):
        other = mate.feature
        offsets = steps - other.middle
        offsets -= np.outer(offsets @ seed.axis, seed.axis)
        share = np.clip(offsets @ other.half_slot / (other.half_slot @ other.half_slot + 1e-12), -1, 1)
        gaps = np.linalg.norm(offsets - np.outer(share, other.half_slot), axis=1)
        if gaps.min() <= OUT_OF_LINE and not (found and mate.bore.slotted):
            spot = steps[gaps <= gaps.min() + 1e-3].mean(0) if mate.bore.slotted else other.middle
            spot = spot - ((spot - seed.middle) @ seed.axis) * seed.axis
            if all(np.linalg.norm(spot - known) > seed.radius for known in found):
                found.append(spot)
    return found or [seed.middle]


def _passes(shank: Seen, seen: Seen) -> bool:
    """Whether a shank goes through a bore or a ring, or is screwed into it."""
    ratio = seen.radius / shank.radius
    play = max(seen.radius - shank.radius, 0) + OUT_OF_LINE
    thread = shank.feature.hardware and shank.feature.hardware.thread_radius
    return (
        0.68 * (thread or shank.radius) < seen.radius
        and ratio < 2.05
        and seen.offset <= play
        and seen.overlap(shank.low, shank.high) > 0.02
    )


def _screwed(survey: Survey, screw: Feature) -> Run | None:
    if screw not in survey.kept:
        survey.kept[screw] = _round_screw(survey, screw)
    return survey.kept[screw]


def _round_screw(survey: Survey, screw: Feature) -> Run | None:
    assert screw.hardware is not None
    reach = screw.half_length + 2 * screw.radius
    near = survey.along(screw.middle, screw.axis, -reach, reach, 1.05 * screw.radius + OUT_OF_LINE)[::-1]
    shank = next(seen for seen in near if seen.feature is screw)
    met = [seen for seen in near if seen.part is not screw.part and _passes(shank, seen)]
    walls = _without_doubles([seen for seen in met if _is_wall(seen)])
    rings = [seen for seen in met if seen.feature.role in ("nut", "washer")]
    nuts = [ring for ring in rings if ring.feature.role == "nut"]
    # The hole that the head itself stands in is not clamped.
    if len(walls) > 1 and walls[0].overlap(shank.low, shank.high) < 0.2 * min(walls[0].bore.thickness, shank.radius):
        walls = walls[1:]
    if len(walls) == 1 and not nuts and not walls[0].mouths[0].blind:
        # A screw that is drawn too short still belongs to the hole below it.
        below = [s for s in near if _is_wall(s) and s.offset <= OUT_OF_LINE and abs(s.high - walls[0].low) < _TOUCH]
        walls += [seen for seen in below if _alike(seen.radius, shank.radius) and not seen.mouths[1].blind][:1]
    # Beyond the nut or the floor of a blind hole, nothing is clamped.
    for count, (wall, next_wall) in enumerate(pairwise(walls), 1):
        between = [nut for nut in nuts if next_wall.bearing[1] < (nut.low + nut.high) / 2 < wall.bearing[0]]
        if wall.mouths[0].blind or (count > 1 and between and nuts[-1] in between):
            walls = walls[:count]
            break
    seated = bool(walls) and 2 * shank.radius <= LARGEST and _is_seated(shank, walls)
    if not walls or not (screw.hardware.certain or nuts or seated):
        return None
    run = replace(_with_rings(Run(screw.middle, screw.axis, walls, shank), rings), in_wheel=_in_wheel(walls, near))
    last = walls[-1]
    if any(nut.low < last.bearing[0] for nut in nuts) or screw.hardware.head == "rivet" or last.bore.slotted:
        return run
    ends_inside = len(walls) > 1 and shank.low > last.bearing[0] - 0.3 * shank.radius
    tight = last.radius < shank.radius + 0.02 and last.radius < max(walls[0].radius, shank.radius) - 0.02
    return replace(run, tapped=last.mouths[0].blind or last.threaded or tight or ends_inside)


def _is_seated(shank: Seen, walls: list[Seen]) -> bool:
    """Whether a plain head lies on the parts as a fastener's would. A stepped shaft has the same shape."""
    assert shank.feature.hardware is not None
    play = 1.5 * shank.radius
    tail = shank.feature.hardware.head != "rivet" or abs(shank.low - walls[-1].bearing[0]) < play
    fits = all(wall.radius < 1.45 * shank.radius for wall in walls) and shank.high - shank.low < 40 * shank.radius
    return tail and fits and walls[0].bearing[1] - play < shank.high < walls[0].high + play


def _in_wheel(walls: list[Seen], near: list[Seen]) -> bool:
    rounds = [s for s in near if s.feature.bore and s.offset <= OUT_OF_LINE and outer_radii(s.part.body, s.bore)]
    return any(
        ring.part is not wall.part
        and ring.radius > 1.2 * wall.radius
        and ring.overlap(wall.low, wall.high) > wall.radius
        for wall in walls
        if wall in rounds
        for ring in rounds
    )


def _without_doubles(walls: list[Seen]) -> list[Seen]:
    """Of two holes at one height, such as a bush and its seat or a part that is there twice, the narrower."""
    kept: list[Seen] = []
    for wall in sorted(walls, key=lambda wall: (round(wall.radius, 2), wall.part.name)):
        if not any(_side_by_side(wall, other) for other in kept):
            kept.append(wall)
    return sorted(kept, key=lambda wall: -wall.low - wall.high)


def _side_by_side(one: Seen, other: Seen) -> bool:
    (low, high), (its_low, its_high) = one.bearing, other.bearing
    shared = min(high, its_high) - max(low, its_low)
    return shared > (0.6 if one.bore.square and other.bore.square else 0.9) * min(high - low, its_high - its_low)


def _with_rings(run: Run, rings: list[Seen]) -> Run:
    nuts = [ring for ring in rings if ring.feature.role == "nut"]
    return replace(run, nuts=nuts, washers=[ring for ring in rings if ring.feature.role == "washer"])


def _unscrewed(survey: Survey, seed: Feature, anchor: Array) -> list[Run]:
    """The holes that line up with one in which no screw is modelled."""
    margin = 2 * seed.radius * (WIDEST_TUBE + 2)
    reach = seed.half_length + 1.5 * margin
    while True:
        near = survey.along(anchor, seed.axis, -reach, reach, max(OUT_OF_LINE, 0.5 * seed.radius))[::-1]
        near = [s for s in near if s.offset <= OUT_OF_LINE or s.feature.bore is None or s.feature is seed]
        start = next(seen for seen in near if seen.feature is seed)
        walls = _lined_up(survey, near, start)
        if walls[0].high + margin <= reach and walls[-1].low - margin >= -reach:
            break
        reach *= 3
    runs = [_bare_run(walls, near, anchor, seed.axis) for walls in _parted(walls) if start in walls]
    # A screw stops in the first of a tube's tapped walls, and leaves the other by itself.
    kept = [run for run in runs if any(wall.feature is seed for wall in run.walls)]
    return kept or [_bare_run([start], near, anchor, seed.axis)]


def _parted(walls: list[Seen]) -> list[list[Seen]]:
    """One line of holes may take two fasteners: either side of a wide gap, or into both ends of a tapped hole."""
    for cut, (upper, lower) in enumerate(pairwise(walls), 1):
        above, below = ({wall.part for wall in side} for side in (walls[:cut], walls[cut:]))
        tight = [a.low - b.high <= a.radius for a, b in pairwise(walls) if a.part is not b.part]
        if upper.low - lower.high > 2 * upper.radius and not above & below and any(tight):
            return _parted(walls[:cut]) + _parted(walls[cut:])
    clearance = 2 * min(walls[0].radius, walls[-1].radius)
    tapped = [i for i, wall in enumerate(walls) if _is_tap_hole(2 * wall.radius, clearance)]
    one_part = len({walls[i].part for i in tapped}) == 1 and walls[0].part is not walls[-1].part
    if one_part and sum(walls[i].high - walls[i].low for i in tapped) > (clearance if len(tapped) == 1 else 0) * 1.5:
        return [walls[: tapped[0] + 1], walls[tapped[-1] :]]
    return [walls]


def _bare_run(walls: list[Seen], near: list[Seen], anchor: Array, axis: Array) -> Run:
    radius = min(wall.radius for wall in walls)
    low, high = walls[-1].bearing[0], walls[0].bearing[1]
    rings = [s for s in near if s.feature.role in ("nut", "washer") and _alike(s.radius, radius) and s not in walls]
    rings = [ring for ring in rings if ring.overlap(low - 1.5 * radius, high + 1.5 * radius) > 0]
    run = replace(_with_rings(Run(anchor, axis, walls), rings), in_wheel=_in_wheel(walls, near))
    solids = [seen for seen in near if seen.feature.bore is None and seen.feature.role != "nut"]
    filling = next((seen for seen in solids if any(_fills(seen, wall) for wall in walls)), None)
    if filling is not None and filling.feature.role == "rod" and any(_passes(filling, nut) for nut in run.nuts):
        run = replace(run, shank=filling)
    else:
        run = replace(run, filling=filling)
    return _with_thread(run if _head_is_up(run) else run.reversed())


def _fills(solid: Seen, wall: Seen) -> bool:
    low, high = wall.bearing
    inside = solid.overlap(low, high) > min(0.3 * (high - low), wall.radius)
    return inside and solid.part is not wall.part and 0.55 < solid.radius / wall.radius < 1.3


def _lined_up(survey: Survey, near: list[Seen], seed: Seen) -> list[Seen]:
    screwed = [_screwed(survey, seen.feature) for seen in near if seen.feature.role == "screw"]
    taken = {wall.feature for run in screwed if run for wall in run.walls}
    free = [seen for seen in near if _is_wall(seen) and seen.feature not in taken]
    free = [s for s in free if s is not seed and _alike(s.radius, seed.radius) and not _side_by_side(s, seed)]
    walls = _without_doubles([seed, *free])
    first = last = walls.index(seed)
    while first > 0 and _joined(walls[first - 1], walls[first], near):
        first -= 1
    while last < len(walls) - 1 and _joined(walls[last], walls[last + 1], near):
        last += 1
    return walls[first : last + 1]


def _joined(upper: Seen, lower: Seen, near: list[Seen]) -> bool:
    if upper.mouths[0].blind or lower.mouths[1].blind or not _alike(upper.radius, lower.radius):
        return False
    gap, diameter = upper.low - lower.high, 2 * max(upper.radius, lower.radius)
    between = [seen for seen in near if seen.feature.role and lower.high < (seen.low + seen.high) / 2 < upper.low]
    if gap <= WIDEST_GAP * diameter:
        return upper.part is not lower.part or gap < diameter or abs(upper.radius - lower.radius) < 0.05 * diameter
    rods = [seen for seen in near if seen.feature.role == "rod" and _passes(seen, upper) and _passes(seen, lower)]
    if any(seen.feature.role == "nut" for seen in between) or gap > WIDEST_TUBE * diameter:
        return False
    if upper.part is not lower.part:
        return bool(rods) and gap < 6 * diameter
    middle = upper.feature.middle - upper.sense * upper.feature.axis * ((upper.high - upper.low + gap) / 2)
    return abs(upper.radius - lower.radius) < 0.05 * diameter and is_enclosed(upper.part, upper.bore, middle, gap)


def _head_is_up(run: Run) -> bool:
    first, last = run.walls[0], run.walls[-1]
    narrow = [
        _is_tap_hole(2 * wall.radius, 2 * max(w.radius for w in run.walls)) or wall.threaded for wall in (first, last)
    ]
    top, bottom = first.mouths[1], last.mouths[0]
    clues = (
        (bottom.blind, top.blind),
        (any(nut.low < last.low for nut in run.nuts), any(nut.high > first.high for nut in run.nuts)),
        (narrow[1], narrow[0]),
        (_threaded_from(first, 1), _threaded_from(last, 0)),
        (bool(top.countersink), bool(bottom.countersink)),
        (bool(top.counterbore), bool(bottom.counterbore)),
    )
    for up, down in clues:
        if up != down:
            return up
    if first.part is last.part:
        return first.sense > 0
    # Nothing tells: the head goes on the smaller part.
    sizes = [float(np.prod(wall.part.body.box[1] - wall.part.body.box[0])) for wall in (first, last)]
    volumes = [wall.part.body.volume for wall in (first, last)] if 0.3 < sizes[0] / sizes[1] < 3 else sizes
    return (
        volumes[0] < volumes[1]
        if abs(volumes[0] - volumes[1]) > 1e-6 * volumes[0]
        else first.part.name < last.part.name
    )


def _threaded_from(wall: Seen, end: int) -> bool:
    return wall.thread is not None and abs(wall.thread[end] - wall.bearing[end]) < _TOUCH


def _with_thread(run: Run) -> Run:
    """Guess whether the last hole is tapped. The screw stops in the first of several that are."""
    last, clearance = run.walls[-1], 2 * max(wall.radius for wall in run.walls)
    if last.bore.slotted or any(nut.low < last.low for nut in run.nuts):
        return run
    narrow = [_is_tap_hole(2 * wall.radius, clearance) or wall.threaded for wall in run.walls]
    if narrow[-1] and len(narrow) > 1:
        count = max(2, len(narrow) - narrow[::-1].index(False) + 1 if False in narrow else 0)
        return replace(run, walls=run.walls[:count], tapped=True)
    return replace(run, tapped=last.mouths[0].blind or narrow[-1])


def _is_tap_hole(hole: float, clearance: float) -> bool:
    """Whether a hole is drawn for the thread of the screw that suits a wider clearance hole."""
    if hole > clearance - 0.15:
        return False
    drilled, usual = threads.tabled_tap_drill(hole), threads.for_clearance_hole(clearance)
    if usual is not None and any(abs(hole - size) <= 0.06 for size in (usual.diameter, usual.tap_drill)):
        return True
    if threads.tabled_clearance(hole) is not None and not (drilled and drilled.coarse and drilled.metric):
        return False
    if drilled is not None and drilled.coarse and drilled.diameter <= clearance + threads.SAME:
        return True
    return usual is not None and usual.root_diameter - threads.SAME <= hole <= usual.diameter
