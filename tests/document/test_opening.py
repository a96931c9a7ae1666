"""No work is lost in opening or saving, and nothing is checked on half a file or on an old shape."""

import zipfile
from pathlib import Path

import pytest

import mecajoints
from mecajoints import host
from mecajoints.document import archive, opening, recomputing
from mecajoints.errors import InputError
from support.commands import python, write_step
from support.models import tee
from support.shared import PROJECT
from support.window import in_window


def closed(document, path):
    document.saveAs(str(path))
    host.App.closeDocument(document.Name)
    return path


def rewritten(path, change):
    with zipfile.ZipFile(path) as file:
        entries = {name: file.read(name) for name in file.namelist()}
    change(entries)
    with zipfile.ZipFile(path, "w") as file:
        for name, data in entries.items():
            file.writestr(name, data)
    return path


def replaced(path, old, new):
    return rewritten(path, lambda entries: entries.update({"Document.xml": entries["Document.xml"].replace(old, new)}))


@pytest.fixture
def block(document):
    document.addObject("Part::Box", "Box")
    document.recompute()
    return document


@pytest.fixture
def linking(block, tmp_path):
    """A file that mirrors a link to a cube of 10 mm in another folder. Both are open."""
    for folder in ("parts", "top"):
        (tmp_path / folder).mkdir()
    block.saveAs(str(tmp_path / "parts" / "block.FCStd"))
    top = host.App.newDocument()
    top.saveAs(str(tmp_path / "top" / "top.FCStd"))
    top.addObject("App::Link", "Link").LinkedObject = block.Box
    top.addObject("Part::Compound", "Copy").Links = [top.Link]
    top.recompute()
    top.save()
    return top


def close_all():
    for name in reversed(list(host.App.listDocuments())):
        host.App.closeDocument(name)


def test_open_documents_are_left_as_they_are_and_the_files_are_read(linking, block):
    block.Box.Length = 77
    before = host.App.listDocuments()
    apart = opening.open_apart(Path(linking.FileName))
    assert host.Part.getShape(apart.document.Link).Volume == pytest.approx(1000)
    apart.document.removeObject("Copy")
    apart.document.recompute()
    assert host.App.ActiveDocument is linking
    apart.close()
    assert host.App.listDocuments() == before and linking.Copy and linking.Link.LinkedObject is block.Box
    assert opening.open_model(Path(block.FileName)) is block
    assert (block.Box.Length, block.Box.State) == (77, ["Touched"])


def test_documents_opened_for_links_are_closed_too(linking):
    path = Path(linking.FileName)
    close_all()
    opening.open_apart(path).close()
    assert not host.App.listDocuments()


def test_a_copy_saved_in_another_folder_keeps_its_links(linking, tmp_path):
    opening.save_copy(linking, tmp_path / "copy.FCStd")
    close_all()
    assert host.Part.getShape(opening.open_model(tmp_path / "copy.FCStd").Link).Volume == pytest.approx(1000)


def test_a_document_saved_before_its_recompute_is_recomputed(block, tmp_path):
    block.addObject("Part::Compound", "Copy").Links = [block.Box]
    block.recompute()
    block.Box.Length = 30
    path = closed(block, tmp_path / "stale.FCStd")
    assert len(recomputing.outdated(host.App.openDocument(str(path)))) == 2
    close_all()
    document = opening.open_model(path)
    assert document.Copy.Shape.Volume == pytest.approx(3000) and not recomputing.outdated(document)


def test_so_is_what_was_made_from_a_linked_file_that_was(linking, block):
    path = Path(linking.FileName)
    host.App.closeDocument(linking.Name)
    block.Box.Length = 30
    closed(block, block.FileName)
    assert opening.open_model(path).Copy.Shape.Volume == pytest.approx(3000)


def test_what_a_missing_addon_made_keeps_its_shape_and_is_outdated_only_behind_a_change(block, tmp_path):
    for name in ("Behind", "Aside"):
        block.addObject("Part::FeaturePython", name).Shape = host.Part.makeBox(5, 5, 5)
    block.Behind.addProperty("App::PropertyLink", "Base").Base = block.Box
    block.recompute()
    block.Box.Length = 30
    path = closed(block, tmp_path / "stale.FCStd")
    for _ in ("as saved", "in our own copy"):
        document = opening.open_model(path)
        document.recompute()
        assert [obj.Shape.Volume for obj in document.Objects] == pytest.approx([3000, 125, 125])
        assert list(recomputing.outdated(document)) == [document.Behind.FullName]
        opening.save_copy(document, path := tmp_path / "copy.FCStd")
        close_all()


def test_saving_over_a_file_loses_neither_a_missing_addons_objects_nor_its_colours(block, tmp_path):
    for name in ("Plain", "Screw"):
        block.addObject("Part::FeaturePython", name).Shape = host.Part.makeBox(5, 5, 5)
    block.recompute()
    proxy = b'<Python value="e30=" encoded="yes" module="Absent" class="Screw"/>'

    def as_its_author_saved_it(entries):
        head, _, tail = entries["Document.xml"].rpartition(b"<Python ")
        entries["Document.xml"] = head + proxy + tail.partition(b"/>")[2]
        entries["GuiDocument.xml"] = b"<Document/>"

    path = rewritten(closed(block, tmp_path / "a.FCStd"), as_its_author_saved_it)
    before = path.read_bytes()
    opening.save_copy(opening.open_model(path), path)
    with zipfile.ZipFile(path) as file:
        assert proxy in file.read("Document.xml").partition(b'<Object name="Screw"')[2]
    assert list(archive.read(path).proxies) == ["Screw"] and (tmp_path / "a.FCStd1").read_bytes() == before


@in_window()
def test_in_the_window_saving_mends_a_name_and_checking_the_file_disturbs_nothing(window):
    from mecajoints.gui.qt import Gui, QtWidgets

    document, path = window.new_document(), window.folder / "tee.FCStd"
    tee(document)
    load = {"force": ["0 N", "0 N", "1 kN"]}
    weld = mecajoints.add_joint(document, "weld", pick=[(50, 5, 0), (50, -5, 0)], throat=5, loads=load)
    weld.Label = "Over\x0bloaded"
    document.saveAs(str(path))
    mecajoints.edit(weld, loads={"force": ["0 N", "0 N", "9000 kN"]})
    (saved,) = mecajoints.check_file(path)
    window.settle()
    assert (saved.name, saved.verdict, weld.Verdict) == ("Over loaded", "pass", "fail")
    assert list(host.App.listDocuments()) == [Gui.ActiveDocument.Document.Name] == [document.Name]
    assert len(window.main.findChild(QtWidgets.QMdiArea).subWindowList()) == 1


DAMAGE = {
    "control character": lambda path: replaced(path, b'value="Box"', b'value="B\x0box"'),
    "lost shape": lambda path: rewritten(path, lambda e: e.pop(next(name for name in e if name.endswith(".brp")))),
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:-30]),
    "changed byte": lambda path: path.write_bytes(rewritten(path, len).read_bytes().replace(b"CASCADE", b"CASCADA")),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_document_is_refused_and_so_is_one_that_links_to_it(linking, block, damage):
    paths = Path(block.FileName), Path(linking.FileName)
    assert archive.damage_of(block) is None
    DAMAGE[damage](paths[0])
    assert "damaged" in str(archive.damage_of(block))
    close_all()
    for path in paths:
        with pytest.raises(InputError, match=r"block\.FCStd: .*damaged"):
            opening.open_model(path)


def test_a_document_that_freecad_opened_in_part_does_not_pass(document, tmp_path):
    tee(document)
    for name, y, force in (("Light", 5, "1 N"), ("Heavy", -5, "9000 kN")):
        load = {"force": [force, "0 N", "0 N"]}
        mecajoints.add_joint(document, "weld", name=name, pick=[(50, y, 0)], throat=5, loads=load)
    path = replaced(closed(document, tmp_path / "a.FCStd"), b'value="Heavy"', b'value="Hea\x0bvy"')
    results = mecajoints.check_all(host.App.openDocument(str(path)))
    assert results.verdict == "unchecked" and "damaged" in str(results)


def test_a_shape_that_this_freecad_cannot_read_is_not_left_out(block, tmp_path):
    path = replaced(closed(block, tmp_path / "later.FCStd"), b'type="Part::Box"', b'type="Part::Later"')
    with pytest.raises(InputError, match="cannot read the object Box"):
        opening.open_model(path)
    assert not host.App.listDocuments()


def test_control_characters_from_anywhere_do_not_damage_a_copy(document, tmp_path):
    tee(document)
    load = {"name": "Li\x01ft\uffff", "force": ["0 N", "0 N", "1 kN"]}
    weld = mecajoints.add_joint(document, "weld", pick=[(50, 5, 0), (50, -5, 0)], throat=5, loads=load)
    weld.Label, document.Web.Label, document.Comment = "Over\x0bloaded", "W\x1beb", "\x0c"
    document.addObject("Spreadsheet::Sheet", "Sheet").set("A1", "a\x02b")
    opening.save_copy(document, tmp_path / "copy.FCStd")
    (result,) = mecajoints.check_file(tmp_path / "copy.FCStd")
    assert (result.name, result.verdict) == ("Over loaded", "pass")


def test_those_of_a_step_file_are_gone_on_import(tmp_path):
    path = write_step(tmp_path / "a.step", {"Left_arm": host.Part.makeBox(1, 1, 1), "B": host.Part.makeBox(2, 2, 2)})
    path.write_text(path.read_text().replace("Left_arm", "Left\\X2\\000B\\X0\\arm"))
    assert "Left arm" in [obj.Label for obj in opening.open_model(path).Objects]


FULL_DISK = """
import resource, sys
from mecajoints.cli.main import main
resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
for option, path in zip(sys.argv[2::2], sys.argv[3::2]):
    print(main(["check", sys.argv[1], option, path]))
"""


def test_on_a_full_disk_the_old_file_stays_and_the_command_fails(tmp_path):
    outputs = {tmp_path / "a.FCStd": "--save", tmp_path / "a.pdf": "--report", tmp_path / "a.html": "--report"}
    for path in outputs:
        path.write_text("old")
    words = [word for path, option in outputs.items() for word in (option, path)]
    job = next((PROJECT / "examples" / "jobs").glob("key*.toml"))
    # Under this limit Python would leave its own compiled files cut short.
    ran = python("-B", "-c", FULL_DISK, job, *words)
    assert ran.stdout.split() == ["2"] * 3 and ran.stderr.count("cannot be written") == 3
    assert {path: path.read_text() for path in tmp_path.iterdir()} == dict.fromkeys(outputs, "old")
