"""The calculation note, as one self-contained HTML file or as a PDF."""

from pathlib import Path

from mecajoints import files, language, units
from mecajoints.assembly.study import Study
from mecajoints.errors import InputError
from mecajoints.language import tr
from mecajoints.report.note.contents import blocks_of
from mecajoints.report.note.markup import STYLE, safe
from mecajoints.report.note.pdf import as_pdf
from mecajoints.report.title_block import TitleBlock
from mecajoints.version import VERSION

_BROWSER_STYLE = """
html { background: white; }
body { max-width: 177mm; margin: 0 auto; padding: 12px; line-height: 1.35; }
section { break-inside: avoid; }
section.page { break-before: page; }
sub { line-height: 0; }
span { print-color-adjust: exact; }
@media screen { body { zoom: 1.25; } section.page { margin-top: 28px; border-top: 2px solid #495057; } }
"""


def require_note_name(path: Path) -> None:
    if path.suffix.lower() not in (".html", ".htm", ".pdf"):
        raise InputError(tr("{file}: a note's name must end in .html or .pdf", file=path))


def write_note(path: Path, study: Study, title: TitleBlock, system: units.System = "metric") -> None:
    """In the current language."""
    require_note_name(path)
    files.require_writable(path)
    name, blocks = (
        " – ".join(filter(None, [str(tr("Calculation note")), title.project])),
        blocks_of(study, title, system),
    )
    if path.suffix.lower() == ".pdf":
        files.write_bytes(path, as_pdf(blocks, name, f"{name} – MecaJoints {VERSION}"))
        return
    sections = "\n".join(f'<section class="{"page" if b.starts else "flow"}">{b.html}</section>' for b in blocks)
    head = f'<meta charset="utf-8">\n<title>{safe(name)}</title>\n<style>{STYLE}{_BROWSER_STYLE}</style>'
    page = f'<html lang="{language.current()}">\n<head>\n{head}\n</head>\n<body>\n{sections}\n</body>\n</html>'
    files.write_text(path, f"<!DOCTYPE html>\n{page}\n")
