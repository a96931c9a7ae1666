"""Every seam that could be welded between two parts, or within one. Picking and finding both choose among these."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mecajoints.geometry.body import Body
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.seams import walls
from mecajoints.geometry.seams.bars import with_flanks
from mecajoints.geometry.seams.chains import Run, lines_of, runs_of
from mecajoints.geometry.seams.contact import standing
from mecajoints.geometry.seams.crossing import crossing
from mecajoints.geometry.seams.describe import Bead, describe
from mecajoints.geometry.seams.pieces import (
    BUTT,
    NEAR,
    NO_EDGE,
    NO_FACE,
    TOUCHING,
    Pieces,
    inside_corners,
    without_doubles,
)
from mecajoints.geometry.seams.rims import CONCAVE, Placed
from mecajoints.geometry.seams.seam import Seam
from mecajoints.vectors import Array, point


@dataclass(frozen=True, eq=False)
class Junction:
    parts: tuple[Part, Part]  # first side, second side
    beads: tuple[Bead, ...]  # shared by all instances that stand alike
    frame: Part  # whose body's axes the beads are in

    @cached_property
    def open_beads(self) -> list[Bead]:
        return [bead for bead in self.beads if bead.seam is not None]

    def seam(self, bead: Bead) -> Seam:
        """In model axes."""
        seam, frame = bead.seam, self.frame
        assert seam is not None
        first, second = (tube and replace(tube, axis=point(frame.turned(tube.axis))) for tube in seam.tubes)
        return replace(
            seam,
            points=frame.placed(seam.points),
            legs=(frame.turned(seam.legs[0]), frame.turned(seam.legs[1])),
            outward=frame.turned(seam.outward),
            parts=(self.parts[0].name, self.parts[1].name),
            tubes=(first, second),
        )


def _known(body: Body) -> dict[object, tuple[bool, tuple[Bead, ...]]]:
    return {}


def _remembered(
    frame: Part, key: object, work: Callable[[], tuple[bool, tuple[Bead, ...]]]
) -> tuple[bool, tuple[Bead, ...]]:
    known = frame.body.study(_known)
    if key not in known:
        known[key] = work()
    return known[key]


def junction(one: Part, other: Part) -> Junction:
    """The same whichever part is named first."""
    if one is other:
        return Junction((one, one), _remembered(one, None, lambda: (False, _within(one.body)))[1], one)
    one, other = sorted((one, other), key=lambda part: (part.body.study(_bulk), part.name))
    rotation, translation = one.rotation.T @ other.rotation, one.local(other.translation)
    pose = (np.round(np.append(rotation * 1000, translation), 5) + 0.0).tobytes()
    swap, beads = _remembered(
        one, (other.body, pose), lambda: _between((_at_home(one.body), Placed(other.body, rotation, translation)))
    )
    return Junction((other, one) if swap else (one, other), beads, one)


def _bulk(body: Body) -> float:
    """The length of all its edges: cheaper than its volume, and as blind to how it is turned."""
    return float(f"{sum(edge.Length for edge in body.edges):.6g}")


def _at_home(body: Body) -> Placed:
    return Placed(body, np.eye(3), np.zeros(3))


def _between(pair: tuple[Placed, Placed]) -> tuple[bool, tuple[Bead, ...]]:
    """Whether the second of the pair is the attached part, and the beads."""
    one, other = pair
    near = one.rims_near(other, NEAR), other.rims_near(one, NEAR)
    mine, theirs = with_flanks(near[0], one, other), with_flanks(near[1], other, one)
    found = standing(mine, theirs, (one, other), leads=True)
    found += [pieces.swapped() for pieces in standing(theirs, mine, (other, one), leads=False)]
    found += crossing(pair, near)
    if not found:
        return False, ()
    pieces, aliases = without_doubles(Pieces.joined(found))
    runs = runs_of(pieces) if len(pieces) else []
    if not runs:
        return False, ()
    at = walls.stations(pieces, runs)
    is_open = walls.reachable(at, list(pair))
    swap = _second_is_attached(
        pieces,
        [run for run, free in zip(runs, is_open, strict=True) if free],
        at[np.repeat(is_open, len(walls.STATIONS))],
        pair,
    )
    if swap:
        last = len(pieces) - 1
        pieces, pair = pieces.swapped(), (other, one)
        runs = [replace(run, rows=last - run.rows[::-1]) for run in runs]
        aliases = [(last - row, 1 - part, edge) for row, part, edge in aliases]
    return swap, _beads(pieces, runs, is_open, aliases, pair)


def _second_is_attached(pieces: Pieces, runs: list[Run], at: Pieces, pair: tuple[Placed, Placed]) -> bool:
    """The attached part is the one that ends at the seams; else the smaller, which comes first."""
    if not runs:
        return False
    rows = np.concatenate([run.rows for run in runs])
    edged = (pieces.edges[rows] >= 0) * 2 + (pieces.feet[rows] != NO_FACE)
    lead = np.sign(edged[:, 1] - edged[:, 0]) @ pieces.lengths[rows]
    if abs(lead) > 1e-3:
        return bool(lead > 0)
    if (pieces.edges[rows] == NO_EDGE).all():
        # Of two members that run into each other, the seam goes round more faces of the one that ends there.
        counts = [len(set(pieces.sides[rows, part].tolist())) for part in (0, 1)]
        return counts[1] > counts[0]
    if (pieces.form[rows] == BUTT).all():
        areas = [sum(side.outline.area(f) for f in set(pieces.feet[rows, n].tolist())) for n, side in enumerate(pair)]
        return areas[1] < 0.99 * areas[0]
    return False


def _within(body: Body) -> tuple[Bead, ...]:
    """The inside corners of a weldment that is modelled as one solid."""
    home = _at_home(body)
    rims = home.outline.rims
    if not (rims.bend == CONCAVE).any():
        return ()
    once = inside_corners(rims)
    # An edge names its two faces in any order: chain both orders, and keep the one with the attached wall first.
    pieces = Pieces.joined([once, once.swapped()])
    runs = runs_of(pieces)
    if not runs:
        return ()
    at = walls.stations(pieces, runs)
    lead = np.minimum(walls.carries_on(at, 1, home), 1e6) - np.minimum(walls.carries_on(at, 0, home), 1e6)
    kept: list[Run] = []
    taken: set[int] = set()
    for index in np.argsort(-np.round(lead, 3), kind="stable").tolist():
        rows = set(np.minimum(runs[index].rows, len(pieces) - 1 - runs[index].rows).tolist())
        if not rows & taken:
            taken |= rows
            kept.append(runs[index])
    return _beads(pieces, kept, walls.reachable(walls.stations(pieces, kept), [home]), [], (home, home))


def _beads(
    pieces: Pieces, runs: list[Run], is_open: Array, aliases: list[tuple[int, int, int]], pair: tuple[Placed, Placed]
) -> tuple[Bead, ...]:
    run_of = np.full(len(pieces), -1)
    for number, run in enumerate(runs):
        run_of[run.rows] = number
    also: dict[int, set[tuple[int, int]]] = {}
    for row, part, edge in aliases:
        also.setdefault(int(run_of[row]), set()).add((part, edge))
    beads = []
    for number, run in enumerate(runs):
        edges, sides, feet = (
            frozenset((part, x) for part in (0, 1) for x in set(column[run.rows, part].tolist()) if x != nothing)
            for column, nothing in ((pieces.edges, NO_EDGE), (pieces.sides, NO_FACE), (pieces.feet, NO_FACE))
        )
        beads.append(Bead(run.chain, edges | also.get(number, set()), sides, feet))
    chosen = np.flatnonzero(is_open).tolist()
    if chosen:
        open_runs = [runs[number] for number in chosen]
        described = describe([beads[number] for number in chosen], pieces, open_runs, lines_of(pieces, open_runs), pair)
        for number, bead in zip(chosen, described, strict=True):
            beads[number] = bead
    # Two ends that pass each other altogether make no butt.
    return tuple(bead for bead in beads if bead.seam is None or bead.seam.depth > TOUCHING)
