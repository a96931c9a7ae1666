"""What a calculation note says of itself."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from mecajoints import host
from mecajoints.document.results import is_unsaved


@dataclass(frozen=True)
class TitleBlock:
    project: str = ""
    author: str = ""
    model_file: Path | None = None
    job_file: Path | None = None
    load_tables: tuple[Path, ...] = ()
    unsaved: bool = False  # the document has changed since its file, whose checksum is given, was written


def title_block_of(document: host.Document) -> TitleBlock:
    saved = Path(document.FileName) if document.FileName else None
    return TitleBlock(
        document.Label, document.LastModifiedBy or document.CreatedBy, saved, unsaved=is_unsaved(document)
    )


def checksum(path: Path) -> str:
    """SHA-256"""
    return hashlib.sha256(path.read_bytes()).hexdigest()
