"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import os
import re
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from mecajoints.errors import InputError
from mecajoints.language import tr

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ENDINGS = {".png": b"IEND", ".step": b"END-ISO-10303-21"}
# XML cannot hold these, and FreeCAD writes them all the same: it then reads the document only up to the first one.
_UNSTORABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def require_file(path: Path, most_megabytes: int) -> None:
    """Refuse what is missing, unreadable or past the size limit, before any time is spent on it."""
    if not path.is_file():
        raise InputError(tr("this is a folder, not a file") if path.is_dir() else tr("no such file"))
    if not os.access(path, os.R_OK):
        raise InputError(tr("the file may not be read"))
    if path.stat().st_size > most_megabytes * 1_000_000:
        raise InputError(tr("the file is larger than the limit of {limit} MB", limit=most_megabytes))


def read_text(path: Path, most_megabytes: int) -> str:
    require_file(path, most_megabytes)
    return decode(path.read_bytes())


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark; lines end in a plain newline."""
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1]
    if not encodings and data[:200].count(0) > len(data[:200]) / 10:
        encodings = ["utf-16-le" if data[1:200:2].count(0) >= data[0:200:2].count(0) else "utf-16-be"]
    # Accents in UTF-8 beside a byte that is not UTF-8 are damage, which Windows-1252 would turn into nonsense.
    for encoding in encodings or ["utf-8", *(() if re.search(rb"\xc3[\xa0-\xbf]", data) else ["cp1252"])]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(tr("this is not a text file in UTF-8, UTF-16 or Windows-1252"))


def require_writable(path: Path) -> None:
    """Lets a command with several outputs refuse before it has written any."""
    if path.exists() and not path.is_file():
        raise InputError(tr("{file} cannot be written: it is not an ordinary file", file=path))
    if not path.resolve().parent.is_dir():
        raise InputError(tr("{file} cannot be written: its folder does not exist", file=path))


def storable(text: str) -> str:
    """With a space for each control character, such as the line break that a word processor puts on the clipboard."""
    return _UNSTORABLE.sub(" ", text)


def _has_its_ending(path: Path) -> bool:
    return _ENDINGS[path.suffix.lower()] in path.read_bytes()[-40:]


@contextmanager
def replacing(path: Path, is_whole: Callable[[Path], bool] = _has_its_ending) -> Iterator[Path]:
    """A scratch file to write. It takes the place of `path` only if the block ends well and it reads back whole.

    On a full disk, FreeCAD and Qt leave half a file and report nothing.
    """
    target = path.resolve()
    try:
        require_writable(path)
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".mecajoints-") as folder:
            scratch = Path(folder) / target.name
            yield scratch
            with scratch.open("a+b") as file:
                os.fsync(file.fileno())  # a network disk or a quota may refuse only now
            if not is_whole(scratch):
                raise InputError(tr("{file} cannot be written: it came out incomplete; is the disk full?", file=path))
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
    except OSError as error:
        raise InputError(tr("{file} cannot be written: {cause}", file=path, cause=error.strerror or error)) from None


def write_bytes(path: Path, data: bytes) -> None:
    with replacing(path, lambda written: written.read_bytes() == data) as scratch:
        scratch.write_bytes(data)


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    write_bytes(path, storable(text).encode(encoding))
