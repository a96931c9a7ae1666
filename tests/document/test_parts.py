"""Which solids of a document count, and under what names."""

import pytest

from mecajoints import host
from mecajoints.document import results
from mecajoints.document.parts import read_model
from mecajoints.errors import PickError
from mecajoints.geometry.spots import Spot, pick_of, with_picked
from support.models import add, box, tee

ASIDE = (0, 900, 0)


@pytest.fixture(autouse=True)
def _tee(document):
    tee(document)


def read(document):
    document.recompute()
    return read_model(document)


def counted(document):
    """Beside the base."""
    return sorted(part.name for part in read(document).parts if part.name != "Base")


def left_out(document):
    return {part.name: str(part.source.left_out) for part in read(document).all_parts if part.is_ignored}


def link(holder, original, label, at=(0, 0, 0)):
    made = original.Document.addObject("App::Link", "Link")
    made.setLink(original)
    made.Label, made.Placement.Base = label, host.App.Vector(*at)
    if holder is not None:
        holder.addObject(made)
    return made


def body(document, label, at):
    made = document.addObject("PartDesign::Body", "Body")
    blank = made.newObject("PartDesign::AdditiveBox", "Blank")
    blank.Length, blank.Width, blank.Height, made.Label, made.Placement.Base = 100, 10, 80, label, at
    return made


def solid(document, label, shape, kind="Part::Feature", **links):
    """With `links`, it is a feature of an addon that is not installed."""
    made = document.addObject("Part::FeaturePython" if links else kind, "Solid")
    made.Label, made.Shape = label, shape
    for name, source in links.items():
        made.addProperty("App::PropertyLink", name)
        setattr(made, name, source)
    return made


def block(size, corner):
    return host.Part.makeBox(*size, host.App.Vector(*corner))


def hide(*objects):
    for obj in objects:
        obj.Visibility = False


def test_hiding_alone_takes_nothing_out(document):
    cap, far = box(document, "Cap", (100, 30, 5), (0, -15, 82)), box(document, "Far", (5, 5, 5), ASIDE)
    hide(document.Web, cap)
    assert counted(document) == ["Cap", "Far", "Web"]
    hide(far)
    assert left_out(document) == {"Far": "it is hidden, and touches nothing that is shown"}
    hide(document.Base)
    assert counted(document) == ["Cap", "Far", "Web"]


def test_a_hidden_variant_is_left_out_but_not_a_plate_that_a_screw_is_sunk_in(document):
    hide(box(document, "Taller", (100, 10, 200), (0, -5, 0)), box(document, "Thicker", (100, 14, 80), (0, -7, 0)))
    box(document, "Screw", (4, 4, 10), (150, 0, -11))
    hide(document.Base)
    assert left_out(document) == dict.fromkeys(("Taller", "Thicker"), "it is hidden, and takes the place of Web")


def test_of_variants_that_are_all_hidden_one_counts(document):
    hide(document.Web, box(document, "Taller", (100, 10, 200), (0, -5, 0)))
    assert counted(document) == ["Web"]


def test_an_addons_insert_does_not_use_up_its_host(document):
    solid(document, "Insert", block((4, 4, 8), (150, 0, -8)), host_plate=document.Base)
    assert [part.name for part in read(document).parts] == ["Base", "Web", "Insert"]


def test_a_hidden_part_in_the_hollow_of_a_shown_one_is_no_variant(document):
    solid(document, "Hub", host.Part.makeCylinder(12, 40).cut(host.Part.makeCylinder(10, 40))).Placement.Base.x = 150
    hide(bush := solid(document, "Bush", host.Part.makeCylinder(10, 40)))
    bush.Placement.Base.x = 150
    assert counted(document) == ["Bush", "Hub", "Web"]


def test_what_a_joint_picks_stays_in(document):
    weld = add(document, "weld", [(25, 5, 0)], {"name": "Pull", "force": ["1 kN", "0 N", "0 N"]}, throat="4 mm")
    box(document, "Elsewhere", (5, 5, 5), ASIDE)
    hide(document.Web, document.Base)
    assert counted(document) == ["Elsewhere", "Web"] and results.result_of(weld).site is not None


def test_a_job_that_picks_a_hidden_part_brings_back_what_it_is_joined_to(document):
    box(document, "Elsewhere", (5, 5, 5), ASIDE)
    hide(document.Web, document.Base, box(document, "Scrap", (5, 5, 5), (0, -900, 0)))
    assert with_picked(read(document), [Spot((50, 0, 80))]) == ["Web.0", "Base.0"]
    assert with_picked(read(document), [Spot(ASIDE)]) == []
    with pytest.raises(PickError, match="Web is ignored"):
        pick_of(read(document), Spot((50, 0, 80), "Web"))


@pytest.mark.parametrize(("at", "counts"), [(ASIDE, False), ((0, 30, -6), False), ((0, 30, 0), True)])
@pytest.mark.parametrize("copier", ["link", "array", "mirror", "clone"])
def test_a_hidden_original_counts_only_where_it_is_seated_like_a_part(document, copier, at, counts):
    original, place = body(document, "Original", at), host.App.Vector(0, -40, 0)
    if copier == "mirror":
        copy = document.addObject("Part::Mirroring", "Copy")
        copy.Source, copy.Normal = original.Tip, (0, 1, 0)
        copy.Base = (0, -15, 0)
    elif copier == "clone":
        copy = document.addObject("PartDesign::Body", "Copy")
        copy.newObject("PartDesign::FeatureBase", "Clone").BaseFeature, copy.Placement.Base = original, place
    else:
        copy = link(None, original, "Copy", place)
        copy.ElementCount = int(copier == "array")
        copy.Placement.Base = place
    assert counted(document) == ["Copy", "Original", "Web"]
    hide(original)
    assert left_out(document) == ({} if counts else {"Original": "it is hidden, and only the original of Copy"})


def test_an_original_under_its_own_link_counts_once(document):
    link(None, document.Web, "Twin", (0, -5, 0))
    assert counted(document) == ["Twin"]


@pytest.mark.parametrize("kind", ["App::Part", "Assembly::AssemblyObject"])
def test_the_originals_beside_an_assembly_do_not_count_and_its_ground_is_known(document, kind):
    if kind != "App::Part":
        pytest.importorskip("AssemblyApp")
    assembly = document.addObject(kind, "Assembly")
    assembly.Type = "Assembly"
    floor = link(assembly, document.Base, "Floor", (0, 500, 0))
    link(assembly, document.Web, "Post", (0, 520, 12))
    link(assembly, assembly.newObject("Part::Box", "Pad1"), "Pad2", (50, 0, 0))
    joint = document.addObject("App::FeaturePython", "GroundedJoint")
    joint.addProperty("App::PropertyLinkGlobal", "ObjectToGround")
    joint.ObjectToGround = floor
    found = {part.name: part.source.grounded for part in read(document).all_parts}
    assert found == {"Floor": True, "Post": False, "Pad1": False, "Pad2": False}


def test_a_sub_assembly_counts_where_it_is_inserted(document):
    pytest.importorskip("AssemblyApp")
    unit, machine = (document.addObject("Assembly::AssemblyObject", name) for name in ("Unit", "Machine"))
    link(unit, document.Base, "Floor", (0, 500, 0)), link(unit, document.Web, "Post", (0, 520, 12))
    inserted = machine.newObject("Assembly::AssemblyLink", "Inserted")
    inserted.LinkedObject, inserted.Placement.Base = unit, (0, 0, 1000)
    parts = read(document).all_parts
    assert [(part.source.root, round(part.centre_of_mass[2])) for part in parts] == [
        ("Machine", 1006),
        ("Machine", 1052),
    ]


@pytest.mark.parametrize(("use_link", "expanded"), [(False, False), (True, False), (True, True)])
def test_a_draft_array_counts_its_copies_and_not_its_original(document, use_link, expanded):
    draft = pytest.importorskip("Draft")
    row = draft.make_ortho_array2d(document.Web, v_y=host.App.Vector(0, 20, 0), n_x=1, n_y=3, use_link=use_link)
    if expanded:
        row.ExpandArray = True
    assert [round(part.centre_of_mass[1]) for part in read(document).all_parts[1:]] == [0, 20, 40]


@pytest.mark.parametrize("shown", [False, True])
def test_the_earlier_stages_of_an_addon_do_not_count_nor_its_flat_pattern(document, shown):
    uncut = solid(document, "Uncut", block((20, 20, 100), (40, -10, 70)))
    cut = solid(document, "Cut once", block((20, 20, 90), (40, -10, 80)), this_beam=uncut, cut_obj=document.Web)
    flange = block((20, 20, 90), (40, -10, 80)).fuse(block((300, 20, 20), (40, -10, 170))).Solids[0]
    bent = solid(document, "Bent", flange, baseObject=cut)
    flat = solid(document, "Flat", block((20, 20, 400), (40, -10, 80)), baseObject=bent)
    flat.addProperty("App::PropertyFloat", "KFactor").addProperty("App::PropertyBool", "GenerateSketch")
    uncut.Visibility = cut.Visibility = flat.Visibility = shown
    assert counted(document) == ["Bent", "Web"] and list(left_out(document)) == ["Flat"]


def test_a_cuts_tool_is_a_part_only_if_it_was_shown_again(document):
    notched = document.addObject("Part::Cut", "Notched")
    notched.Base, notched.Tool = box(document, "Rail", (10, 60, 20), (45, -30, 70)), document.Web
    assert counted(document) == ["Notched"]
    hide(document.Rail)
    assert counted(document) == ["Notched", "Web"]


def test_a_section_uses_nothing_up_and_a_boolean_uses_up_its_bodies(document):
    section = document.addObject("Part::Section", "Section")
    section.Base, section.Tool = document.Base, document.Web
    rib, boss = body(document, "Rib", (0, 0, 0)), body(document, "Boss", (50, 0, 0))
    document.recompute()
    rib.newObject("PartDesign::Boolean", "Boolean").addObject(boss)
    assert counted(document) == ["Rib", "Web"]


def test_links_to_a_folder_and_to_an_array_are_opened(document):
    folder, row = document.addObject("App::DocumentObjectGroup", "Folder"), link(None, document.Web, "Row", ASIDE)
    folder.addObject(box(document, "Shim", (5, 5, 5), (0, -900, 0)))
    row.ShowElement, row.ElementCount = False, 2
    row.PlacementList = [host.App.Placement(host.App.Vector(0, y, 0), host.App.Rotation()) for y in (100, 200)]
    link(None, folder, "Spare", (0, 0, 300)), link(None, row, "Second row", (0, 0, 600))
    assert counted(document) == ["Row", "Row (2)", "Second row", "Second row (2)", "Shim", "Spare", "Web"]


def test_a_part_has_the_name_that_its_author_gave_and_still_answers_to_its_former_one(document):
    bracket = document.addObject("App::Part", "Bracket")
    bracket.addObject(body(document, "Body", (0, 20, 0)))
    link(None, bracket, "Rear bracket", (0, -60, 0))
    motor = document.addObject("App::Part", "Motor")
    motor.addObjects([solid(document, f"SOLID{x}", block((5, 5, 5), (x, 0, 0))) for x in (150, 155)])
    frame = document.addObject("Part::Compound", "Frame")
    frame.Links = [box(document, name, (5, 5, 5), (x, 0, 0)) for name, x in (("Box", -50), ("Gusset", -45))]
    assert counted(document) == ["Bracket", "Frame", "Gusset", "Motor", "Motor (2)", "Rear bracket", "Web"]
    for former, at, name in (
        ("Body", (0, 25, 40), "Bracket"),
        ("Body (2)", (0, -35, 40), "Rear bracket"),
        ("SOLID155", (155, 2, 2), "Motor (2)"),
        ("Frame (2)", (-45, 2, 2), "Gusset"),
    ):
        assert pick_of(read(document), Spot(at, former)).part.name == name


def test_shells_meshes_and_broken_links_are_named_and_construction_is_not(document):
    holder = document.addObject("App::Part", "Holder")
    holder.Placement.Base.z = 80
    holder.addObject(solid(document, "Chute", host.Part.Shell(block((10, 20, 30), (0, 0, 0)).Faces[:5])))
    mesh = pytest.importorskip("Mesh")
    pump = holder.newObject("Mesh::Feature", "Pump")
    pump.Mesh, pump.Placement.Base = mesh.createBox(10, 10, 10), (50, 0, 5)
    document.addObject("Mesh::Feature", "Printed").Mesh = host.MeshPart.meshFromShape(document.Web.Shape, 0.1)
    document.addObject("App::Link", "Counterweight")
    document.addObject("Part::Plane", "Construction"), document.addObject("Sketcher::SketchObject", "Sketch")
    hide(solid(document, "Scrap", host.Part.Shell(block((10, 20, 30), ASIDE).Faces[:5])))
    assert {one.name: (one.box, one.volume) for one in read(document).unread} == {
        "Chute": (((0, 0, 80), (10, 20, 110)), 6000),
        "Pump": (((45, -5, 80), (55, 5, 90)), pytest.approx(1000)),
        "Counterweight": (None, None),
    }


def faults(document):
    return {part.name: str(part.source.fault) for part in read_model(document).parts if part.source.fault}


def test_a_failed_or_pending_recompute_marks_what_is_built_on_it_and_nothing_else(document):
    cut, holder = document.addObject("Part::Cut", "Slotted"), document.addObject("App::Part", "Holder")
    cut.Base, cut.Tool = document.Web, box(document, "Slot", (10, 20, 10), (40, -10, 30))
    holder.addObjects([cut, document.Base])
    link(None, cut, "Second", (0, 20, 0))
    document.recompute()
    assert not faults(document)
    document.Slot.Length = 0
    assert faults(document).keys() == {"Slotted", "Second"} and "not recomputed" in faults(document)["Second"]
    document.recompute()
    assert faults(document).keys() == {"Slotted", "Second"}
    assert "could not be recomputed, since Slot fails" in faults(document)["Slotted"]


@pytest.mark.parametrize("recomputed_within", [True, False])
def test_an_undo_leaves_a_fault_only_if_it_leaves_the_shape_behind(document, recomputed_within):
    cut = document.addObject("Part::Cut", "Slotted")
    cut.Base, cut.Tool = document.Web, box(document, "Slot", (10, 20, 10), (40, -10, 30))
    read(document)
    document.openTransaction("Widen")
    document.Slot.Length = 30
    if recomputed_within:
        document.recompute()
    document.commitTransaction()
    document.recompute()
    document.undo()
    assert list(faults(document)) == ([] if recomputed_within else ["Slotted"])
    document.Slot.Height = 5
    assert list(faults(document)) == ["Slotted"]


def test_undoing_a_deletion_leaves_no_fault(document):
    read(document)
    document.openTransaction("Delete")
    document.removeObject("Web")
    document.commitTransaction()
    document.undo()
    assert not faults(document)


def test_a_failure_in_a_linked_file_is_seen(tmp_path, document):
    other = host.App.newDocument()
    rib = box(other, "Rib", (10, 10, 10))
    other.recompute()
    other.saveAs(str(tmp_path / "rib.FCStd"))
    document.saveAs(str(tmp_path / "top.FCStd"))
    document.addObject("App::Link", "Far").setLink(rib)
    document.recompute()
    rib.Length = 0
    other.recompute()
    assert "could not be recomputed" in str(*faults(document).values())
