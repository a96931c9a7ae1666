"""The finder: what it proposes with confidence, what it does not, and the fasteners that it recognises."""

import json
import math

import numpy as np
import pytest

from mecajoints.document.opening import open_model
from mecajoints.document.parts import read_model
from mecajoints.errors import Cancelled
from mecajoints.geometry.body import Body
from mecajoints.geometry.holes.finder import find_hole_patterns
from mecajoints.geometry.holes.hardware import grade_in, hardware_of
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.source import Source
from mecajoints.geometry.search import Search
from mecajoints.vectors import distance_to_segments
from support.bolting import (
    bolt,
    box,
    cone,
    drilled,
    flipped,
    found,
    fused,
    hexagon,
    nut,
    plate,
    ring,
    rod,
    slot,
)
from support.joints import askew, placed_model
from support.shared import shared_file

PAIR = [(0, 0), (40, 0)]
WIDE = {"xs": (-30, 70)}


def two_plates(lower=11, offset=0.0, gap=0):
    moved = [(x + offset, y) for x, y in PAIR]
    return {"Top": plate((0, 10), 11, PAIR, **WIDE), "Base": plate((-15 - gap, -gap), lower, moved, xs=(-99, 99))}


def counts(shapes):
    return sorted(len(proposal.site.stacks) for proposal in found(shapes)[0])


@pytest.mark.parametrize("case", [{}, {"lower": 8.5}, {"offset": 0.5}, {"gap": 20}])
def test_holes_in_line_are_one_pattern(case):
    assert counts(two_plates(**case)) == [2]


@pytest.mark.parametrize("case", [{"offset": 1.5}, {"gap": 60}, {"lower": 30}])
def test_holes_that_no_bolt_would_join_are_not(case):
    assert counts(two_plates(**case)) == []


def test_patterns_go_by_their_set_of_parts():
    holes = [(0, 0), (30, 0), (60, 0), (150, 0), (180, 0)]
    base = plate((-10, 0), 11, holes, xs=(-99, 299))
    shapes = {"Base": base, "A": plate((0, 5), 11, holes, (-15, 75)), "B": plate((0, 5), 11, holes, (135, 195))}
    assert counts(shapes) == [2, 3]


@pytest.mark.parametrize("splines", [False, True])
def test_fasteners_are_told_by_shape_and_are_no_clamped_parts(splines):
    shapes = two_plates()
    for number, at in enumerate(PAIR):
        pieces = bolt(10, 12, 40, at), ring(10.5, 20, (10, 12), at), nut(10, -15, at)
        shapes |= {f"SOLID {number}{k}": piece for k, piece in enumerate(pieces)}
    model, _ = placed_model({name: s.toNurbs() if splines else s for name, s in shapes.items()}, askew())
    (proposal,), search = found(model)
    assert proposal.site.parts == ("Top", "Base")
    assert search.fasteners == {name for name in shapes if name.startswith("SOLID")}
    for stack in proposal.site.stacks:
        sizes = stack.fastener.diameter, stack.fastener.length, stack.fastener.nut_height, stack.grip
        assert sizes == pytest.approx((10, 40, 8, 25), abs=0.02)


@pytest.mark.parametrize("head", ["hexagon", "socket", "countersunk", "round"])
def test_each_head_is_recognised(head):
    shape = Body(bolt(8, 0, 30, head=head).Solids[0]).study(hardware_of)
    assert (shape.role, shape.head, shape.radius, shape.end - shape.start) == ("screw", head, 4, pytest.approx(30))


def test_a_shoulder_screw_has_the_size_of_its_thread():
    screw = fused(bolt(10, 10, 10, head="socket"), rod(8, (-13, 0)))
    (proposal,), _ = found({"Top": plate((0, 10), 10.2), "Base": plate((-15, 0), 6.8), "Screw": screw})
    assert (proposal.site.stacks[0].fastener.diameter, proposal.site.stacks[0].tapped) == (8, True)


def test_a_spring_washer_is_a_fastener():
    washer = ring(10.2, 18, (10, 12.2)).cut(box((0, 20), (-0.4, 0.4), (0, 20)))
    _, search = found(two_plates() | {"Bolt": bolt(10, 12.2, 40), "Washer": washer})
    assert search.fasteners == {"Bolt", "Washer"}


def test_a_stud_and_its_nuts():
    shapes = two_plates() | {"Stud": rod(10, (-26, 21)), "Lower": nut(10, -15), "Upper": nut(10, 18)}
    (proposal,), search = found(shapes)
    assert search.fasteners == {"Stud", "Lower", "Upper"}
    assert {stack.fastener and stack.fastener.diameter for stack in proposal.site.stacks} == {10, None}


def test_a_rivet_has_two_heads():
    rivet = fused(bolt(10, 10, 25, head="round"), rod(16, (-19, -15)))
    (proposal,), search = found({"Top": plate((0, 10), 10), "Base": plate((-15, 0), 10), "Rivet": rivet})
    assert (proposal.site.stacks[0].fastener.head, search.fasteners) == ("rivet", {"Rivet"})


def test_a_modelled_bolt_joins_parts_however_far_apart():
    shapes = two_plates(gap=60) | {"Bolt": bolt(10, 10, 100), "Nut": nut(10, -75)}
    assert counts(shapes) == [1]


def test_the_catalogue_gives_the_size_and_the_label_the_grade():
    sources = [(shape.Solids[0], Source(label=name)) for name, shape in two_plates().items()]
    for at in PAIR:
        sources.append((bolt(10, 10, 40, at).Solids[0], Source(label="M10x40 8.8", catalogue={"diameter": "(M10)"})))
    (proposal,), _ = found(Model(sources))
    assert (proposal.site.stacks[0].fastener.size, proposal.inputs) == ("M10", {"grade": "8.8"})


@pytest.mark.pure
@pytest.mark.parametrize(
    ("label", "grade"),
    [
        ("M16x50 8.8", "8.8"),
        ("ISO 4762 - M6 x 20 - 12.9", "12.9"),
        ("Vis_CHC_M8-10,9", "10.9"),
        ("DIN 933 M8x20 A4-80", "A4-80"),
        ("Screw 4.8x19", None),
        ("Screw M4 x 10.9", None),
        ("Part 01.8.8", None),
        ("Bolt 8.8 or 10.9", None),
        ("SOLID", None),
    ],
)
def test_a_grade_is_read_only_where_the_label_is_clear(label, grade):
    assert grade_in(label) == grade


def test_two_screws_on_one_axis_stay_apart():
    post = drilled(box((-30, 30), (-25, 25), (-30, 30)), 8.5)
    shapes = {"Post": post, "Upper": plate((30, 40)), "Lower": plate((-40, -30))}
    assert counts(shapes) == [1, 1]
    assert counts(shapes | {"A": bolt(10, 40, 25), "B": flipped(bolt(10, 40, 25))}) == [1, 1]


def test_two_bolted_pairs_on_one_axis_stay_apart():
    heights = {"A": (25, 30), "B": (20, 25), "C": (-5, 0), "D": (-10, -5)}
    assert counts({name: plate(zs) for name, zs in heights.items()}) == [1, 1]


def test_two_bolts_in_one_slot():
    top = box((-30, 70), (-25, 25), (0, 10)).cut(slot(11, (0, 10), (-5, 0), (45, 0)))
    assert counts(two_plates() | {"Top": top}) == [2]


def test_a_countersunk_screw_in_its_hole():
    top = plate((0, 10)).cut(cone((11, 21), (5, 10)))
    (proposal,), _ = found({"Top": top, "Base": plate((-15, 0), 8.5), "S": bolt(10, 10, 22, head="countersunk")})
    assert (proposal.site.stacks[0].grip, proposal.site.stacks[0].engagement) == (10, 12)


def test_perforated_sheets_are_not_bolted_through_every_hole():
    grid = [(9 * i - 20, 9 * j - 18) for i in range(5) for j in range(5)]
    assert counts({"A": plate((0, 1), 6, grid), "B": plate((-1, 0), 6, grid)}) == []


def test_a_catalogue_nut_of_any_shape_is_no_clamped_part():
    wing_nut = drilled(box((-25, 25), (-9, 9), (-30, -15)), 8.4)
    sources = [(shape.Solids[0], Source(label=name)) for name, shape in two_plates().items()]
    sources.append((wing_nut.Solids[0], Source(label="Nut", catalogue={"diameter": "M10"})))
    (proposal,), search = found(Model(sources))
    assert (proposal.site.parts, search.fasteners) == (("Top", "Base"), {"Nut"})


def test_the_bore_of_two_flanges_is_not_proposed():
    circle = [(40 * math.cos(k * math.pi / 2), 40 * math.sin(k * math.pi / 2)) for k in range(4)]
    shapes = {name: drilled(ring(17, 110, zs), 14, circle) for name, zs in (("A", (0, 10)), ("B", (-10, 0)))}
    assert counts(shapes) == [4]


def fork():
    return drilled(box((-30, 60), (-25, 25), (-6, 26)).cut(box((-30, 50), (-25, 25), (0, 20))), 10)


@pytest.mark.parametrize(
    "build",
    [
        lambda: {"A": plate((0, 10), 20), "B": plate((-10, 0), 20), "Shaft": rod(20, (-100, 100))},
        lambda: {"A": plate((0, 10), 8), "B": plate((-10, 0), 8), "Dowel": rod(8, (-8, 8))},
        lambda: {"A": plate((0, 10), 20), "B": plate((-10, 0), 20), "Pin": bolt(20, 10, 30, head="round")},
        lambda: {
            "Pin": cone((8, 8.8), (-20, 20)),
            "A": box((-30, 30), (-25, 25), (0, 20)).cut(cone((8, 8.8), (-20, 20))),
            "B": box((-30, 30), (-25, 25), (-20, 0)).cut(cone((8, 8.8), (-20, 20))),
        },
        lambda: {"Fork": fork(), "Wheel": ring(10, 80, (1, 19))},
        lambda: {"Fork": fork(), "Wheel": ring(10, 80, (1, 19)), "Axle": bolt(10, 26, 45), "Nut": nut(10, -6)},
        lambda: {"Housing": plate((0, 10), 20), "Bearing": ring(20, 47, (10, 24))},
        lambda: {"Pipe": ring(16, 21, (0, 100)), "Next": ring(16, 21, (100, 200))},
        lambda: {"A": plate((0, 10), 42), "B": plate((-10, 0), 42)},
        lambda: {
            "A": drilled(box((-30, 30), (-25, 25), (0, 20)), 8, zs=(0, 10)),
            "B": drilled(box((-30, 30), (-25, 25), (-20, 0)), 8, zs=(-10, 0)),
        },
    ],
    ids=[
        "shaft",
        "dowel",
        "clevis pin",
        "taper pin",
        "wheel",
        "wheel on a bolt",
        "bearing",
        "pipes",
        "wide bore",
        "blind pair",
    ],
)
def test_what_turns_or_locates_is_no_confident_bolt(build):
    assert counts(build()) == []


def test_a_keyed_shaft_and_a_pipe_fitting_are_no_fasteners():
    shaft = fused(rod(20, (0, 120)), rod(30, (120, 130))).cut(box((6, 11), (-3, 3), (10, 50)))
    nipple = drilled(fused(rod(20, (0, 30)), hexagon(30, (30, 42)), rod(20, (42, 72))), 12)
    nipple.translate((200, 0, 0))
    assert found({"Shaft": shaft, "Nipple": nipple})[1].fasteners == set()


def test_a_part_that_cannot_be_studied_is_named_and_the_rest_is_found():
    far = plate((0, 5), 9)
    far.translate((500, 0, 0))
    model = Model.of_shapes(two_plates() | {"Broken": far})
    model.part("Broken").body.shape = None
    search = Search(model)
    assert len(list(find_hole_patterns(search))) == 1
    assert ["Broken skipped" in str(warning) for warning in search.warnings] == [True]


def test_the_search_can_be_cancelled():
    def stop(share):
        raise Cancelled("stopped")

    with pytest.raises(Cancelled):
        find_hole_patterns(Search(Model.of_shapes(two_plates()), stop))


@pytest.mark.parametrize(
    "name",
    [
        "bolt_counterbore_tapped_mould",
        "bolt_gapped_flanges_keyway",
        "bolt_gearmotor_misaligned",
        "key_spur_gear_hub",
        "negative_toy_brick",
    ],
)
def test_the_facts_of_real_files(name):
    entries = json.loads(shared_file("corpus/facts.json").read_text())
    (facts,) = [entry["facts"] for entry in entries if entry["file"] == f"{name}.step"]
    proposals, _ = found(read_model(open_model(shared_file(f"corpus/{name}.step"))))
    centres = np.array([stack.centre for proposal in proposals for stack in proposal.site.stacks]).reshape(-1, 3)
    for fact in facts:
        if "hole" in fact:
            middle, half = np.array(fact["hole"]), np.array(fact["axis"]) * fact["span"] / 2
            assert (distance_to_segments(centres, middle - half, middle + half) <= 0.6).sum() == 1
        assert len(centres) <= (0 if "bolts" in fact.get("never", ()) else fact.get("holes_at_most", math.inf))
