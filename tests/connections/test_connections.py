"""The joints between two parts, checked together."""

from dataclasses import replace

import pytest

from mecajoints.assembly.connections import checked, checked_together, connections_of, doubled
from mecajoints.assembly.sizing import load_factors, size
from mecajoints.assembly.study import study
from mecajoints.geometry.model import Model
from mecajoints.joints.base.evaluate import evaluate
from mecajoints.language import tr
from support import plates
from support import shaft_models as shafts
from support.frames import applied, newtons
from support.joints import by_id
from support.specimens import STRAP_HOLES, joint_of, plate_on_tube, rims, specimen, strap, tee
from support.weldments import base, box, fused, pipe, rod

BACK, FRONT = (50, 5, 0), (50, -5, 0)


def pull(force, name="Pull", **more):
    return [{"name": name, "force": force if isinstance(force, tuple) else (0, 0, force), **more}]


def fillets(back, front, shapes=None, throats=(4, 4), **typed):
    model = Model.of_shapes(shapes or tee())
    return [
        joint_of("weld", model, [pick], loads, name, throat=throat, craters=False, **typed)
        for pick, loads, name, throat in zip((BACK, FRONT), (back, front), ("Back", "Front"), throats, strict=True)
    ]


def demands(results, id):
    return [by_id(result)[id].demand for result in results]


def test_two_lone_fillets_make_a_pair():
    """100 kN on 800 mm² of throat gives √2 × 125 MPa. Alone, each would be prised by the load's offset."""
    half = pull(50e3, at=(50, 0, 80))
    joints = fillets(half, half)
    assert evaluate(joints[0]).verdict == "fail"
    results = checked_together(joints)
    assert demands(results, "weld.throat") == pytest.approx([2**0.5 * 125] * 2)
    assert [result.verdict for result in results] == ["pass"] * 2
    # Each is still drawn, listed and placed as itself.
    assert [len(list(result.kind.callouts(result))) for result in results] == [1, 1]
    assert [row.cells[tr("Length (mm)")] for r in results for row in r.kind.schedule(r)] == [100, 100]
    assert [result.position[1] for result in results] == pytest.approx([5, -5])
    assert all(list(result.kind.overlay(result)) and list(result.kind.sketches(result)) for result in results)


def test_unequal_throats_share_by_their_area():
    """Along the seams, 80 kN at their centroid shears 300 + 500 mm² evenly."""
    along = pull((40e3, 0, 0), at=(50, -1.25, 0))
    results = checked_together(fillets(along, along, throats=(3, 5)))
    assert demands(results, "weld.throat") == pytest.approx([3**0.5 * 100] * 2, rel=0.002)


def test_cases_of_other_names_are_not_added():
    results = checked_together(fillets(pull(80e3, "Lift", at=(50, 0, 80)), pull(40e3, "Wind", at=(50, 0, 80))))
    assert demands(results, "weld.throat") == pytest.approx([2**0.5 * 100] * 2)
    assert list(results[1].loads.names) == ["Lift", "Wind"]


def test_loads_that_cancel_are_still_borne():
    model = Model.of_shapes(strap())
    joints = [
        joint_of("bolts", model, [pick], pull((sign * 90e3, 0, 0)), str(sign), loaded_side="first")
        for pick, sign in ((STRAP_HOLES[0], 1), (STRAP_HOLES[2], -1))
    ]
    results = checked_together(joints)
    assert demands(results, "bolt.shear") == pytest.approx([90e3] * 2)
    assert [result.verdict for result in results] == ["fail"] * 2


def test_joints_far_apart_bear_what_is_typed_on_each():
    """A long handle does not bring a moment at one foot to the other, as a rigid part would."""
    feet = [box((x, x + 20), (-10, 10), (0, 100)) for x in (-140, 120)]
    model = Model.of_shapes({"Handle": fused(*feet, box((-140, 140), (-10, 10), (80, 100))), "Base": base()})
    moment = [{"name": "Twist", "moment": (0, 6e5, 0)}]
    near, far = (
        joint_of("weld", model, [(x, 10, 0), (x, -10, 0), (x + 10, 0, 0), (x - 10, 0, 0)], loads, throat=3)
        for x, loads in ((-130, moment), (130, ()))
    )
    assert checked_together([near, far])[0].utilisation == pytest.approx(evaluate(near).utilisation)


def test_a_tubes_face_bears_both_fillets():
    """EN 1993-1-8, table 7.13: 235 × 3² × (2 × 0.8 + 4 √(1 − 0.06)) = 11.6 kN."""
    model = Model.of_shapes(plate_on_tube())
    halves = [joint_of("weld", model, [(0, y, 0)], pull(8e3), str(y), throat=3) for y in (3, -3)]
    assert all(by_id(evaluate(half))["weld.wall"].utilisation < 1 for half in halves)
    walls = [by_id(result)["weld.wall"].utilisation for result in checked_together(halves)]
    assert walls == pytest.approx([16 / 11.6] * 2, rel=0.07)


@pytest.mark.parametrize(
    "load", [{"force": (62e3, 0, 0), "at": (500, 0, 0)}, {"shear": 62e3}, {"shear": 62e3, "at": (100, 0, 0)}], ids=str
)
@pytest.mark.parametrize("second", ["bolts", "rivets"])
def test_a_net_section_bears_both_rows(load, second):
    """0.9 × (100 − 2 × 18) × 6 × 360 / 1.25 = 99.5 kN, under 124 kN."""
    model, rows = Model.of_shapes(strap()), [{"name": "Pull", **load}]
    halves = [joint_of("bolts", model, STRAP_HOLES[:3], rows), joint_of(second, model, STRAP_HOLES[3:], rows)]
    for result in checked_together(halves):
        assert by_id(result)["bolt.net_section"].utilisation == pytest.approx(124 / 99.53, rel=0.002)
        assert result.actions.torque == pytest.approx(0, abs=1) or second == "rivets"


def _unequal_holes(small=14):
    def drilled(x, y, z):
        return plates.plate(x, y, z, [(40, -25), (100, -25)], 18).cut(
            [shafts.rod(small, -50, 50, at=(at, 25, 0)) for at in (40, 100)]
        )

    model = Model.of_shapes(
        {"Strap": drilled((0, 500), (-50, 50), (0, 6)), "Gusset": drilled((-99, 220), (-99, 99), (-20, 0))}
    )
    return model, rims(6, 18, [(40, -25), (100, -25)]), rims(6, small, [(40, 25), (100, 25)])


def test_unequal_bolts_share_by_their_section():
    """Stress areas of 157 and 84.3 mm²: at their centroid, each M16 takes 157 / 482.6 of the force."""
    model, large, small = _unequal_holes()
    rows = pull((40e3, 0, 0), at=(500, -25 * (157 - 84.3) / (157 + 84.3), 0))
    results = checked_together([joint_of("bolts", model, picks, rows) for picks in (large, small)])
    assert [result.values["size"] for result in results] == ["M16", "M12"]
    shares = [result.detail.forces.shear.max() / 80e3 for result in results]
    assert shares == pytest.approx([157 / 482.6, 84.3 / 482.6], rel=0.005)
    assert demands(results, "bolt.net_section") == pytest.approx([80e3] * 2, rel=0.005)


def test_one_joint_through_unequal_holes_has_one_net_section():
    model, large, small = _unequal_holes(17)
    result = evaluate(joint_of("bolts", model, large + small, pull((80e3, 0, 0), at=(500, 0, 0))))
    assert by_id(result)["bolt.net_section"].demand == pytest.approx(80e3)


def _two_keys_in_line():
    seats = [shafts.key_shape(8, (11, 30), span) for span in ((5, 45), (55, 95))]
    model = Model.of_shapes({"Shaft": shafts.rod(30, 0, 120).cut(seats), "Hub": shafts.keyed_hub(span=(0, 100))})
    return model, [(11, 0, 25)], [(11, 0, 75)]


def test_a_shaft_bears_the_torque_of_all_its_keys():
    model, *picks = _two_keys_in_line()
    joints = [joint_of("key", model, pick, [{"name": "Drive", "torque": 1e5}]) for pick in picks]
    alone, results = by_id(evaluate(joints[0])), checked_together(joints)
    assert not doubled(joints)
    assert demands(results, "key.shaft_torsion") == pytest.approx([2 * alone["key.shaft_torsion"].demand] * 2)
    assert demands(results, "key.shear") == pytest.approx([alone["key.shear"].demand] * 2)


@pytest.mark.parametrize("unknown", [{"type": "edge"}, {"type": "plug"}, {}])
def test_a_joint_is_not_relieved_by_one_that_is_not_checked(unknown):
    back, front = fillets(pull(1e3), pull(1e3))
    front = replace(front, typed=unknown, obstacles=() if unknown else (tr("no load"),))
    assert [result.verdict for result in checked_together([back, front])] == ["unchecked"] * 2


def test_connections_are_by_pair_of_parts_and_keep_their_ids():
    shapes = tee() | {"Other rib": box((0, 100), (45, 55), (0, 80))}
    ids = []
    for order in (1, -1):
        model = Model.of_shapes(dict(list(shapes.items())[::order]))
        joints = [joint_of("weld", model, [pick]) for pick in (BACK, (50, 55, 0), FRONT)[::order]]
        found = connections_of(joints, model)
        assert [connection.members for connection in found] == [(0, 2), (1,)]
        assert len(checked(found[0], joints)) == 2
        ids.append([connection.id for connection in found])
    assert ids[0] == ids[1] and len(set(ids[0])) == 2


def test_the_ribs_of_one_solid_are_connections_of_their_own():
    model = Model.of_shapes({"Weldment": fused(*tee().values(), box((0, 100), (25, 35), (0, 80)))})
    joints = [joint_of("weld", model, [(50, y, 0)]) for y in (-5, 5, 25, 35)]
    assert [connection.members for connection in connections_of(joints, model)] == [(0, 1), (2, 3)]


@pytest.mark.parametrize(
    "name",
    ["tee", "ring", "one solid", "strap", "cover", "bare plate", "key", "spline", "clevis", "press fit", "collar"],
)
def test_a_joint_entered_twice_is_told(name):
    one = specimen(name)
    model = Model.of_shapes(one.shapes)
    whole, part = (
        joint_of(one.kind, model, picks, name=n, **one.typed) for picks, n in ((one.picks, "A"), (one.picks[:1], "B"))
    )
    reasons = doubled([whole, part])
    assert '"B"' in str(reasons[0]) and '"A"' in str(reasons[1])
    if len(one.picks) > 1:
        assert not doubled([part, joint_of(one.kind, model, one.picks[1:], **one.typed)])


def test_a_hole_is_taken_once_whatever_fills_it():
    model, pick = Model.of_shapes(shafts.clevis(pin=False).shapes), [(0, 10, 19)]
    assert len(doubled([joint_of(kind, model, pick) for kind in ("bolts", "rivets", "pin")])) == 3


def test_seams_that_meet_at_a_corner_or_across_a_thin_sheet_are_not_doubled():
    model = Model.of_shapes({"Sheet": box((0, 100), (-0.2, 0.2), (0, 80)), "Base": base()})
    assert not doubled([joint_of("weld", model, [(50, y, 0)]) for y in (0.2, -0.2)])
    post = specimen("post")
    model = Model.of_shapes(post.shapes)
    assert not doubled([joint_of("weld", model, [pick]) for pick in post.picks])


def test_alternatives_with_loads_of_their_own_are_not_added():
    model = Model.of_shapes(tee())
    joints = [joint_of("weld", model, [BACK, FRONT], pull(100e3), str(a), throat=a, craters=False) for a in (4, 5)]
    results = checked_together(joints)
    assert demands(results, "weld.throat") == pytest.approx([2**0.5 * 125, 2**0.5 * 100])
    assert all("alternatives" in str(result.warnings[-1]) for result in results)


def test_the_load_path_gives_the_pieces_the_results_of_the_whole():
    for name, support, tip in (("post", (0, 0, -12), (0, 0, 200)), ("strap", (-100, 0, -20), (500, 0, 3))):
        one = specimen(name)
        model = Model.of_shapes(one.shapes)
        items = applied(model, "support", support), applied(model, "load", tip, force=newtons(4000, -900, 700))
        [whole] = study([joint_of(one.kind, model, one.picks, **one.typed)], model, items).results
        pieces = study([joint_of(one.kind, model, [pick], **one.typed) for pick in one.picks], model, items).results
        assert [piece.utilisation for piece in pieces] == pytest.approx([whole.utilisation] * len(pieces), rel=0.002)


def test_a_connection_is_sized_and_rated_as_one():
    """220 kN on 200 mm needs √2 × 220 000 / (200 × 360) = 4.3 mm of throat."""
    joints = fillets(*[pull(110e3, at=(50, 0, 80))] * 2, throats=(3, 3))
    found = study(joints, joints[0].model)
    assert load_factors(found) == pytest.approx([3 / 4.321] * 2, rel=0.002)
    sizings = size(found)
    assert [sizing.inputs for sizing in sizings.values()] == [{"throat": 5}] * 2
    assert all(sizing.after.verdict == "pass" for sizing in sizings.values())


@pytest.mark.parametrize(
    "load", [{"torque": 1e6}, {"bending": 5e5}, {"shear": 2e4}, {"axial": 2e4, "cycles": 1e6}], ids=str
)
def test_the_rings_either_side_of_a_disc_add_their_loads_though_their_axes_are_opposed(load):
    model = Model.of_shapes({"Shaft": rod(40, (0, 0, -99), (0, 0, 99)), "Disc": pipe(200, 80, (0, 0, 0), (0, 0, 12))})
    picks, twice = [(0, 20, 0), (0, 20, 12)], {key: size * (1 + (key != "cycles")) for key, size in load.items()}
    whole = evaluate(joint_of("weld", model, picks, [{"name": "Load", **twice}], throat=4))
    halves = checked_together([joint_of("weld", model, [pick], [{"name": "Load", **load}], throat=4) for pick in picks])
    assert [half.utilisation for half in halves] == pytest.approx([whole.utilisation] * 2)
