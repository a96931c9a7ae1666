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
_PROXY = re.compile(r'\A(<Object name="([^"]+)".*?<Property name="Proxy"[^>]*>\s*)<Python [^>]*/>', re.DOTALL)
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, RuntimeError, ValueError)


@dataclass
class Contents:
    touched: set[str] = field(default_factory=set)  # the objects that awaited a recompute when it was saved
    shaped: dict[str, str] = field(default_factory=dict)  # the entry that holds each object's shape
    links: set[str] = field(default_factory=set)  # other documents, mostly relative to this one
    proxies: dict[str, dict[str, str]] = field(default_factory=dict)  # the class and state of each scripted object
    has_looks: bool = False  # colours and views, which only FreeCAD's window reads and writes


def read(path: Path) -> Contents:
    """Raises an InputError unless the whole file can be read."""
    status = path.stat()
    return _read(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=256)
def _read(path: Path, *version: int) -> Contents:
    try:
        with zipfile.ZipFile(path) as archive:
            contents = _parsed(archive.read(_MAIN))
            contents.has_looks = "GuiDocument.xml" in archive.namelist()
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
    contents, owner, field_name, parser = Contents(), "", "", expat.ParserCreate()

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal owner, field_name
        if tag == "Object":
            owner = attributes.get("name", "")
            if attributes.get("Touched") == "1":
                contents.touched.add(owner)
        elif tag == "Property":
            field_name = attributes.get("name", "")
        elif tag == "Python" and field_name == "Proxy" and "module" in attributes:
            contents.proxies[owner] = attributes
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


def complete_copy(copy: Path, original: Path, folder: Path) -> None:
    """Mend what FreeCAD spoils in a copy that is to lie in `folder`.

    Its links are still relative to the original's folder, and the objects of a missing addon have lost their class.
    """
    lost = {name: proxy for name, proxy in read(original).proxies.items() if name not in read(copy).proxies}
    if not lost and (original.parent == folder or not read(copy).links):
        return

    def moved(match: re.Match[str]) -> str:
        linked = original.parent / html.unescape(match[2])
        same_drive = linked.anchor == folder.anchor
        return match[1] + html.escape(Path(os.path.relpath(linked, folder) if same_drive else linked).as_posix())

    def restored(match: re.Match[str]) -> str:
        attributes = lost.get(match[2])
        if attributes is None:
            return match[0]
        return match[1] + "<Python " + " ".join(f'{k}="{html.escape(v)}"' for k, v in attributes.items()) + "/>"

    with zipfile.ZipFile(copy) as archive:
        entries = {name: archive.read(name) for name in archive.namelist()}
    objects = re.split(r"(?=<Object name=)", _LINK.sub(moved, entries[_MAIN].decode()))
    entries[_MAIN] = "".join(_PROXY.sub(restored, text, count=1) for text in objects).encode()
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in entries.items():
            archive.writestr(name, data)
