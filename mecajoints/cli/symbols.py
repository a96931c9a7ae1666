"""mecajoints symbols"""

import re
import unicodedata
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from mecajoints.cli.output import STATUS, Output, one_line
from mecajoints.document.sheet_symbols import callouts_of
from mecajoints.errors import InputError, located
from mecajoints.files import write_text
from mecajoints.jobs.running import run
from mecajoints.language import tr
from mecajoints.symbols.layout import captioned

_LONGEST = 120  # bytes of a name; file systems allow 255
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)\s*(\.|$)", re.IGNORECASE)  # not files, on Windows


def add_to(commands: Any) -> None:
    purpose = str(tr("write the ISO 2553 symbols of each weld as an SVG file"))
    parser = commands.add_parser("symbols", help=purpose, description=purpose)
    parser.add_argument("file", type=Path, metavar="JOB.toml|MODEL.FCStd")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="FOLDER", help=str(tr("where to write; made if need be"))
    )
    parser.set_defaults(run=_symbols)


def _symbols(arguments: Namespace) -> Output:
    with run(arguments.file) as done:
        study = done.study
    welds = [result for result in study.results if result.kind.key == "weld"]
    with located(str(arguments.file)):
        study.require_sound_input()
        if not welds:
            raise InputError(tr("there is no weld in this file"))
    try:
        arguments.output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(tr("{file} cannot be written: {cause}", file=arguments.output, cause=error.strerror)) from None
    lines, status = [], 0
    for weld, stem in zip(welds, file_stems(weld.name for weld in welds), strict=True):
        if callouts := callouts_of(weld):
            path = arguments.output / f"{stem}.svg"
            write_text(path, captioned(weld.name, [(c.symbol, len(c.places)) for c in callouts]).svg(margin=2) + "\n")
            lines.append(one_line(path))
        else:
            lines.append(one_line(tr("{weld}: no symbol: {cause}", weld=weld.name, cause=weld.summary)))
            status = STATUS["unchecked"]
    return Output("\n".join(lines), status)


def file_stems(names: Iterable[str]) -> list[str]:
    """Plain file names that stay apart even where the file system ignores case."""
    stems, taken = [], set()
    for name in names:
        plain = re.sub(r"[^\w ()+,.-]|\.{2,}", "_", unicodedata.normalize("NFC", name))
        plain = plain.encode()[:_LONGEST].decode(errors="ignore").strip(" .") or "weld"
        plain = "_" + plain if _DEVICES.match(plain) or plain.startswith("-") else plain
        stem, copy = plain, 1
        while (key := unicodedata.normalize("NFKD", stem.casefold())) in taken:
            copy += 1
            stem = f"{plain} ({copy})"
        taken.add(key)
        stems.append(stem)
    return stems
