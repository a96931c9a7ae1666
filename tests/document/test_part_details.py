"""What a document says of a part beyond its shape: its material, and how deep its holes are threaded."""

import numpy as np
import pytest

from mecajoints import host
from mecajoints.document.material_cards import substance_of
from mecajoints.document.parts import read_model
from support.models import tee

STEEL = {"Density": "7800 kg/m^3", "YoungsModulus": "210000 MPa", "PoissonRatio": "0.3"}
ALLOY = {"Density": "2700 kg/m^3", "YoungsModulus": "70 GPa"}


def strong(yields, breaks):
    return {"YieldStrength": f"{yields} MPa", "UltimateTensileStrength": f"{breaks} MPa"}


@pytest.mark.parametrize(
    ("card", "grade", "family", "strengths"),
    [
        ({"Name": "Steel-S235JO"} | STEEL | strong(235, 360), "S235", "structural steel", None),
        ({"Name": "S355"}, "S355", "structural steel", None),
        ({"Name": "Steel-S355JR"} | STEEL | strong(200, 300), None, "structural steel", (200, 300)),
        ({"Name": "Aluminum-6061-T6"} | ALLOY | strong(276, 310), "6061-T6", "aluminium", None),
        ({"Name": "AlMg3F24"} | ALLOY | strong(180, 250), None, "aluminium", (180, 250)),
        ({"Name": "Steel-X6CrNiTi18-10"} | STEEL | strong(200, 500), None, "stainless steel", (200, 500)),
        ({"Name": "Steel-34CrNiMo6"} | STEEL | strong(900, 1100), None, "machine steel", (900, 1100)),
        ({"Name": "CalculiX-Steel"} | STEEL, None, "structural steel", None),
        ({"Name": "PLA-Generic", "Density": "1.24 g/cm^3"} | strong(36, 26), None, "plastic", None),
        ({"Name": "Glass-Generic", "Density": "2.65 g/cm^3", "YoungsModulus": "72 GPa"}, None, "other", None),
    ],
)
def test_a_card_is_one_of_our_grades_only_if_it_surely_is(card, grade, family, strengths):
    found = substance_of(card)
    assert (found.grade, found.family, found.strengths) == (grade, family, strengths and pytest.approx(strengths))


@pytest.mark.parametrize("density", ["1e-09 kg/mm^3", "heavy", "3 mm", "", "-5 kg/m^3"])
def test_a_card_with_no_density_is_none(density):
    assert substance_of({"Name": "Something", "Density": density}) is None


def materials(document):
    document.recompute()
    return {part.name: part.source.material and part.source.material.name for part in read_model(document).parts}


def card(document, figures, *references):
    made = document.addObject("App::MaterialObjectPython", "Material")
    made.Material = figures
    made.addProperty("App::PropertyLinkSubList", "References")
    made.References = list(references)
    return made


def test_a_fem_material_goes_to_what_it_names_and_the_weakest_of_several_counts(document):
    _, web = tee(document)
    assert materials(document) == {"Base": None, "Web": None}
    card(document, {"Name": "AlMg3F24"} | ALLOY, (web, "Solid1"))
    assert materials(document) == {"Base": None, "Web": "AlMg3F24"}
    assert read_model(document).part("Web").mass.value == pytest.approx(100 * 10 * 80 * 2.7e-6)
    card(document, {"Name": "S355"}), card(document, {"Name": "S275"})
    assert materials(document) == {"Base": "S275", "Web": "AlMg3F24"}


def test_a_bim_material_goes_to_its_object_and_its_mirror_image(document):
    _, web = tee(document)
    web.addProperty("App::PropertyLink", "Material")
    web.Material = document.addObject("App::MaterialObjectPython", "Oak")
    web.Material.Material = {"Density": "750 kg/m^3"}
    mirror = document.addObject("Part::Mirroring", "Other")
    mirror.Source, mirror.Normal, mirror.Base = web, (0, 1, 0), (0, 15, 0)
    assert materials(document) == {"Base": None, "Web": "Oak", "Other": "Oak"}


def test_a_shapes_own_material_is_read_through_links_and_compounds(document):
    base, web = tee(document)
    if not hasattr(web, "ShapeMaterial"):
        pytest.skip("a shape has a material from FreeCAD 1.0 on")
    cards = pytest.importorskip("Materials").MaterialManager().Materials.values()
    web.ShapeMaterial = next(one for one in cards if one.Name == "Aluminum-6061-T6")
    link = document.addObject("App::Link", "Second")
    link.setLink(web)
    link.Placement.Base.y = 20
    assert materials(document) == {"Base": None, "Web": "6061-T6", "Second": "6061-T6"}
    document.addObject("Part::Compound", "Compound").Links = [link, base]
    assert materials(document) == {"Base": None, "Web": "6061-T6", "Second": "6061-T6"}


@pytest.fixture
def block(document):
    """120 × 80 × 40 about the z axis, from z = 0."""
    body = document.addObject("PartDesign::Body", "Block")
    blank = body.newObject("PartDesign::AdditiveBox", "Blank")
    blank.Length, blank.Width, blank.Height, blank.Placement.Base = 120, 80, 40, (-60, -40, 0)
    return body


def tap(body, x, y, thread, depth=20, placement=None):
    """An M10 hole, from the top unless placed otherwise; through all with no depth."""
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    sketch.Placement = placement or host.App.Placement(host.App.Vector(0, 0, 40), host.App.Rotation())
    sketch.addGeometry(host.Part.Circle(host.App.Vector(x, y, 0), host.App.Vector(0, 0, 1), 3))
    body.Document.recompute()
    hole = body.newObject("PartDesign::Hole", "Hole")
    hole.Profile, hole.ThreadType, hole.Threaded = sketch, "ISOMetricProfile", bool(thread)
    hole.ThreadSize = next(size for size in hole.getEnumerationsOfProperty("ThreadSize") if size.startswith("M10"))
    hole.DepthType, hole.Depth = ("Dimension", depth) if depth else ("ThroughAll", 100)
    hole.ThreadDepthType, hole.ThreadDepth = "Dimension", thread or 1
    body.Document.recompute()
    return hole


def repeat(body, kind, hole, **values):
    pattern = body.Document.addObject(f"PartDesign::{kind}", kind)
    pattern.Originals = [hole]
    for name, value in values.items():
        setattr(pattern, name, (body.Document.getObject(value), [""]) if isinstance(value, str) else value)
    body.addObject(pattern)
    body.Tip = pattern


def threads(document, name="Block"):
    document.recompute()
    found = read_model(document).part(name).source.threads
    assert all(thread.diameter == 10 for thread in found)
    return sorted(tuple(np.round([*one.mouth, *one.inwards, one.depth], 4) + 0.0) for one in found)


def test_each_hole_has_its_own_thread_and_a_pattern_repeats_only_its_own(document, block):
    tap(block, -40, 20, 6), tap(block, 0, 20, None)
    repeat(block, "LinearPattern", tap(block, -40, -20, 18), Direction="X_Axis", Length=80, Occurrences=3)
    row = [(x, -20, 40, 0, 0, -1, 18) for x in (-40, 0, 40)]
    assert threads(document) == sorted([(-40, 20, 40, 0, 0, -1, 6), *row])


@pytest.mark.parametrize(
    ("values", "depth"),
    [
        ({"HoleCutType": "Counterbore"}, 12),
        ({"HoleCutType": "Countersink", "DrillPoint": "Flat"}, 12),
        ({"ThreadDepthType": "Hole Depth"}, 25),
        ({"DrillForDepth": True}, 12),
    ],
)
def test_a_copy_has_its_originals_thread_whatever_the_holes_form(document, block, values, depth):
    hole = tap(block, -40, 0, 12, 25)
    for name, value in values.items():
        setattr(hole, name, value)
    repeat(block, "LinearPattern", hole, Direction="X_Axis", Length=80, Occurrences=2)
    assert threads(document) == [(x, 0, 40, 0, 0, -1, depth) for x in (-40, 40)]


def test_holes_that_go_through_keep_their_mouths_in_a_polar_pattern(document, block):
    repeat(block, "PolarPattern", tap(block, 25, 0, 6, None), Axis="Z_Axis", Angle=360, Occurrences=4)
    assert threads(document) == [(x, y, 40, 0, 0, -1, 6) for x, y in ((-25, 0), (0, -25), (0, 25), (25, 0))]


def test_a_mirrored_hole_opens_the_other_way(document, block):
    side = host.App.Placement(host.App.Vector(60, 0, 20), host.App.Rotation(host.App.Vector(0, 1, 0), 90))
    repeat(block, "Mirrored", tap(block, 0, 0, 6, placement=side), MirrorPlane="YZ_Plane")
    assert threads(document) == [(-60, 0, 20, 1, 0, 0, 6), (60, 0, 20, -1, 0, 0, 6)]


def test_threads_follow_links_mirrors_and_cuts(document, block):
    tap(block, -40, 20, 6), tap(block, 10, 0, 18, None)
    link, mirror = document.addObject("App::Link", "Turned"), document.addObject("Part::Mirroring", "Image")
    link.setLink(block)
    link.Placement = host.App.Placement(host.App.Vector(500, 0, 0), host.App.Rotation(host.App.Vector(1, 0, 0), 90))
    mirror.Source, mirror.Normal, mirror.Base = block, (0, 0, 1), (0, 0, -50)
    assert threads(document, "Turned") == [(460, -40, 20, 0, 1, 0, 6), (510, -40, 0, 0, 1, 0, 18)]
    assert threads(document, "Image") == [(-40, 20, -140, 0, 0, 1, 6), (10, 0, -140, 0, 0, 1, 18)]
    cut, block.Placement.Base = document.addObject("Part::Cut", "Notched"), (0, 0, 5)
    cut.Base, cut.Tool = block, document.addObject("Part::Box", "Notch")
    cut.Tool.Placement.Base, cut.Placement.Base = (55, 35, 0), (0, 300, 0)
    assert threads(document, "Notched") == [(-40, 320, 45, 0, 0, -1, 6), (10, 300, 45, 0, 0, -1, 18)]
