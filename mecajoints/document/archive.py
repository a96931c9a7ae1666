"""What an FCStd file says of itself. FreeCAD keeps little of this, and opens a damaged file in part."""

import html
import os
import re
import zipfile
import zlib
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from xml.parsers import expat

from mecajoints import host
from mecajoints.errors import InputError, located
from mecajoints.language import Text, tr

_MAIN = "Document.xml"
_LINK = re.compile(r'(<XLink [^>]*?\bfile=")([^"]+)')
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, RuntimeError, ValueError)


@dataclass
class Contents:
    touched: set[str] = field(default_factory=set)  # the objects that awaited a recompute when it was saved
    shaped: dict[str, str] = field(default_factory=dict)  # the entry that holds each object's shape
    links: set[str] = field(default_factory=set)  # other documents, mostly relative to this one


def read(path: Path) -> Contents:
    """Raises an InputError unless the whole file can be read."""
    status = path.stat()
    return _read(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=256)
def _read(path: Path, *version: int) -> Contents:
    try:
        with zipfile.ZipFile(path) as archive:
            contents = _parsed(archive.read(_MAIN))
            if archive.testzip() is None and set(contents.shaped.values()) <= set(archive.namelist()):
                return contents
    except expat.ExpatError as error:
        raise InputError(
            tr(
                "the document is damaged at line {line} of its Document.xml, often by a control character in a name:"
                " FreeCAD reads it only in part",
                line=error.lineno,
            )
        ) from None
    except _UNREADABLE:
        pass
    raise InputError(tr("this is not a FreeCAD document, or it is damaged"))


def _parsed(xml: bytes) -> Contents:
    contents, owner, parser = Contents(), "", expat.ParserCreate()

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal owner
        if tag == "Object":
            owner = attributes.get("name", "")
            if attributes.get("Touched") == "1":
                contents.touched.add(owner)
        elif tag == "Part" and attributes.get("file"):
            contents.shaped[owner] = attributes["file"]
        elif tag == "XLink" and attributes.get("file"):
            contents.links.add(attributes["file"])

    parser.StartElementHandler = start
    parser.Parse(xml, True)
    return contents


def is_whole(path: Path) -> bool:
    try:
        _read.__wrapped__(path)
    except InputError:
        return False
    return True


def damage_of(document: host.Document) -> Text | None:
    """For a document that FreeCAD opened by itself: why it may lack objects that its file has."""
    try:
        if document.FileName and Path(document.FileName).is_file():
            read(Path(document.FileName))
    except InputError as error:
        return error.text
    return None


def with_links(path: Path) -> list[Path]:
    """The file, then all that it links to at any depth and that exist. Raises an InputError if one is damaged."""
    files = [path.resolve()]
    read(files[0])
    for file in files:
        for link in sorted(read(file).links):
            linked = Path(os.path.normpath(file.parent / link))
            if linked not in files and linked.is_file():
                with located(str(linked)):
                    read(linked)
                files.append(linked)
    return files


def move_links(path: Path, old_folder: Path, new_folder: Path) -> None:
    """A copy's links are still relative to the original's folder."""
    if old_folder == new_folder or not read(path).links:
        return

    def moved(match: re.Match[str]) -> str:
        linked = old_folder / html.unescape(match[2])
        same_drive = linked.anchor == new_folder.anchor
        return match[1] + html.escape(Path(os.path.relpath(linked, new_folder) if same_drive else linked).as_posix())

    with zipfile.ZipFile(path) as archive:
        entries = {name: archive.read(name) for name in archive.namelist()}
    entries[_MAIN] = _LINK.sub(moved, entries[_MAIN].decode()).encode()
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in entries.items():
            archive.writestr(name, data)
