"""The patterns of bolt holes in an assembly."""

from collections.abc import Iterable

import numpy as np

from mecajoints.geometry.holes.hardware import LARGEST
from mecajoints.geometry.holes.patterns import SMALLEST, judge, patterns_of
from mecajoints.geometry.holes.runs import Run, runs_at
from mecajoints.geometry.holes.stacks import site_of
from mecajoints.geometry.holes.survey import Feature, Survey
from mecajoints.geometry.holes.tally import Tally
from mecajoints.geometry.model import Pick
from mecajoints.geometry.search import Search
from mecajoints.geometry.site import CONFIDENT, Proposal

_WORTH_SHOWING = 0.25  # confidence


def find_hole_patterns(search: Search) -> Iterable[Proposal]:
    """Also adds the bolts, nuts and washers that it recognises to `search.fasteners`."""
    proposals = []
    for pattern in patterns_of(_runs(search)):
        with search.guarding(*dict.fromkeys(wall.part for wall in pattern[0].walls)):
            confidence, reason = judge(pattern)
            bolted = [
                run
                for run in pattern
                if confidence >= CONFIDENT or run.nuts or (run.shank and _certain(run.shank.feature))
            ]
            search.fasteners.update(item.part.name for run in bolted for item in run.hardware)
            if confidence >= _WORTH_SHOWING:
                site = site_of(search.model, pattern)
                grades = {stack.fastener.grade if stack.fastener else None for stack in site.stacks}
                inputs = {"grade": grades.pop()} if len(grades) == 1 and None not in grades else {}
                picks = tuple(map(_pick, pattern))
                proposals.append(Proposal(site=site, picks=picks, confidence=confidence, reason=reason, inputs=inputs))
    # What is a nut in one place is a nut wherever it is used.
    bodies = {search.model.part(name).body for name in search.fasteners}
    search.fasteners.update(part.name for part in search.model.parts if part.body in bodies)
    return proposals


def _certain(feature: Feature) -> bool:
    return feature.hardware is not None and feature.hardware.certain


def _runs(search: Search) -> list[Run]:
    survey = Survey(search.model, search.guarding)
    parts = search.model.parts
    seeds: list[Feature] = []
    for done, part in enumerate(parts):
        search.progress(0.5 * done / len(parts))
        features = survey.features(part)
        search.fasteners.update([part.name] if part.source.catalogue or any(map(_certain, features)) else [])
        seeds += [f for f in features if f.role == "screw" or (f.bore and f.role in (None, "sleeve"))]
    # Screws settle their holes first, and round holes settle the slots over them.
    seeds = [seed for seed in seeds if SMALLEST <= 2 * seed.radius <= LARGEST or seed.role == "screw"]
    seeds.sort(key=lambda seed: (seed.role != "screw", bool(seed.half_slot.any())))
    tally = Tally()
    for done, seed in enumerate(seeds if len(parts) > 1 else ()):
        search.progress(0.5 + 0.5 * done / len(seeds))
        with search.guarding(seed.part):
            for run in () if tally.fills(seed) else runs_at(survey, seed):
                if run.shank or len({wall.part for wall in run.walls}) > 1:
                    tally.add(run)
    return tally.runs


def _pick(run: Run) -> Pick:
    """A rim that belongs to this stack alone, where it meets the next hole, so that a click there finds it again."""
    if run.shank is not None and all(wall.bore.slotted for wall in run.walls):
        shank = run.shank.part.body
        return Pick(run.shank.part, "Edge", next(i for i, faces in enumerate(shank.edge_faces) if len(faces) > 1))
    wall = next((wall for wall in run.walls if not wall.bore.slotted), run.walls[0])
    body, bore = wall.part.body, wall.bore
    inwards = wall.sense if wall is run.walls[-1] and len(run.walls) > 1 else -wall.sense
    edges = dict.fromkeys(edge for face in bore.wall for edge in body.face_edges[face])
    rims = [edge for edge in edges if not set(body.edge_faces[edge]) <= set(bore.wall)]

    def height(edge: int) -> float:
        shape = body.edges[edge]
        return inwards * float(np.dot(tuple(shape.valueAt(sum(shape.ParameterRange) / 2)), bore.axis))

    return Pick(wall.part, "Edge", max(rims, key=height))
