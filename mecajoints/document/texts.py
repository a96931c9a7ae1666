"""Keeping out of a document the characters that would damage its file."""

import re

from mecajoints import host
from mecajoints.files import storable

_PATHS = ("FileName", "TransientDir")


def mend_texts(document: host.Document) -> None:
    """Labels, text properties and cells, whoever filled them: a STEP file, a paste in the tree, a script."""
    for holder in (document, *document.Objects):
        for name in holder.PropertiesList:
            is_text = holder.getTypeIdOfProperty(name) == "App::PropertyString" and name not in _PATHS
            if is_text and (text := getattr(holder, name)) != storable(text):
                setattr(holder, name, storable(text))
    for sheet in (obj for obj in document.Objects if obj.TypeId == "Spreadsheet::Sheet"):
        for address in re.findall(r'<Cell address="(\w+)"', sheet.cells.Content):
            if (content := sheet.getContents(address)) != storable(content):
                sheet.set(address, storable(content))
