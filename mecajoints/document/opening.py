"""Opening a STEP or FreeCAD file as a document, and saving a copy of one."""

import codecs
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from mecajoints import host
from mecajoints.document import archive, recomputing
from mecajoints.document.parts import is_definition, top_level
from mecajoints.document.texts import mend_texts
from mecajoints.errors import InputError, located
from mecajoints.files import decode, replacing, require_file, storable, write_bytes
from mecajoints.language import tr

STEP_SUFFIXES = (".step", ".stp")
MOST_MEGABYTES = 1000


def open_model(path: Path) -> host.Document:
    """A FreeCAD file is opened and brought up to date, or given as it stands if it is open already.

    A STEP file is imported into a new document.
    """
    with located(str(path)):
        return _open(path)


@dataclass(frozen=True)
class Apart:
    """A model for our use alone. Its `FileName` may be that of a copy."""

    document: host.Document
    _undoing: ExitStack

    def close(self) -> None:
        """The document, and those that were opened for its links."""
        self._undoing.close()


def open_apart(path: Path) -> Apart:
    """The model as its file has it, to alter and close at will. Documents that the user has open are not involved."""
    before, active = set(host.App.listDocuments()), host.App.ActiveDocument
    with located(str(path)), ExitStack() as undoing:
        require_file(path, MOST_MEGABYTES)
        if path.suffix.lower() == ".fcstd":
            files = list(archive.with_links(path))
            if any(map(_already_open, files)):  # FreeCAD would hand us the user's own document
                path = _copied(files, Path(undoing.enter_context(tempfile.TemporaryDirectory())))
        document = _open(path, hidden=True)
        undoing.callback(_close, set(host.App.listDocuments()) - before)
        if active is not None:
            host.App.setActiveDocument(active.Name)
        return Apart(document, undoing.pop_all())


def _open(path: Path, hidden: bool = False) -> host.Document:
    require_file(path, MOST_MEGABYTES)
    if path.suffix.lower() in STEP_SUFFIXES:
        with _as_plain_text(path) as plain:
            return _import_step(plain, hidden)
    if path.suffix.lower() != ".fcstd":
        raise InputError(tr("a model must be a STEP (.step, .stp) or FreeCAD (.FCStd) file"))
    return _already_open(path) or _open_document(path, hidden)


def _already_open(path: Path) -> host.Document | None:
    named = (one for one in host.App.listDocuments().values() if one.FileName and Path(one.FileName).is_file())
    return next((one for one in named if path.samefile(one.FileName) and not one.Partial), None)


def _copied(files: list[Path], folder: Path) -> Path:
    """The copy of the first. They lie as the originals do, so that their links to each other hold."""
    common = os.path.commonpath([file.parent for file in files])
    copies = [folder / file.relative_to(common) for file in files]
    for file, copy in zip(files, copies, strict=True):
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    return copies[0]


def _close(names: set[str]) -> None:
    for name in reversed([name for name in host.App.listDocuments() if name in names]):
        host.App.closeDocument(name)


def _open_document(path: Path, hidden: bool) -> host.Document:
    archive.with_links(path)  # refuses damage, past which FreeCAD would open what it can and carry on
    before = set(host.App.listDocuments())
    try:
        with host.silenced():
            try:
                document = host.App.openDocument(str(path.resolve()), hidden)
            except (OSError, RuntimeError):
                raise InputError(tr("this is not a FreeCAD document, or it is damaged")) from None
            opened = [one for name, one in host.App.listDocuments().items() if name not in before]
            for one in opened:
                _require_every_shape(one)
            recomputing.bring_up_to_date(opened)
    except InputError:
        _close(set(host.App.listDocuments()) - before)
        raise
    return document


def _require_every_shape(document: host.Document) -> None:
    """FreeCAD leaves out an object of a type that it does not know, such as one of a later version."""
    for name in () if document.Partial else archive.read(Path(document.FileName)).shaped:
        if document.getObject(name) is None:
            raise InputError(tr("this FreeCAD cannot read the object {name}: use the one that saved it", name=name))


@contextmanager
def _as_plain_text(path: Path) -> Iterator[Path]:
    """The kernel cannot read a STEP file that an editor has saved with a byte-order mark."""
    with path.open("rb") as file:
        marked = file.read(3).startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if not marked:
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        (plain := Path(folder) / path.name).write_text(decode(path.read_bytes()), encoding="utf-8")
        yield plain


def _import_step(path: Path, hidden: bool) -> host.Document:
    _require_whole_step(path)
    document = host.App.newDocument(storable(path.stem), hidden=hidden)
    try:
        with host.silenced():
            # With the default options, a headless FreeCAD 0.20 crashes on most assemblies.
            host.Import.insert(str(path.resolve()), document.Name, merge=False, useLinkGroup=True)
        if not document.Objects:
            raise OSError
    except (OSError, RuntimeError):
        host.App.closeDocument(document.Name)
        raise InputError(tr("no shape could be read from this STEP file")) from None
    mend_texts(document)
    for obj in top_level(document):
        if is_definition(obj):
            obj.Visibility = False
    document.recompute()
    return document


def _require_whole_step(path: Path) -> None:
    """The kernel reads half a file without complaint, and gives half a model."""
    with path.open("rb") as file:
        head = file.read(4096)
        file.seek(max(0, path.stat().st_size - 4096))
        tail = file.read()
    if b"ISO-10303-21" not in head:
        raise InputError(tr("this is not a STEP file"))
    if b"END-ISO-10303-21" not in tail:
        raise InputError(tr("the STEP file is cut short"))


def require_document_name(path: Path) -> None:
    if path.suffix.lower() != ".fcstd":
        raise InputError(tr("{file}: a FreeCAD document's name must end in .FCStd", file=path))


def save_copy(document: host.Document, path: Path) -> None:
    """Without the window FreeCAD saves no colours, so a file that has some and is saved over is kept as a backup."""
    require_document_name(path)
    mend_texts(document)
    recomputing.mark_outdated(document)
    with replacing(path, archive.is_whole) as scratch, host.silenced():
        try:
            document.saveCopy(str(scratch))
        except (RuntimeError, ValueError) as error:
            raise OSError(str(error)) from None
        original = Path(document.FileName)
        if original.is_file() and archive.is_whole(original) and archive.is_whole(scratch):
            archive.complete_copy(scratch, original, path.resolve().parent)
            in_place = path.exists() and path.samefile(original)
            if in_place and archive.read(original).has_looks and not host.App.GuiUp:
                write_bytes(path.with_name(f"{path.name}1"), original.read_bytes())  # as FreeCAD names its backups
