"""Reading load tables as spreadsheets really save them. No row is ever dropped, and nothing ambiguous is guessed."""

import csv
import gc
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from mecajoints import files, units
from mecajoints.errors import InputError, located, unknown
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.loads import SCALARS, Loads
from mecajoints.language import Text, tr
from mecajoints.vectors import Array

MOST_ROWS = 2_000_000
MOST_MEGABYTES = 400
_HEADER_WITHIN = 50  # rows

_VECTORS = {"force": ("fx", "fy", "fz"), "moment": ("mx", "my", "mz"), "at": ("x", "y", "z")}
_DIMENSIONS = {
    **dict.fromkeys(_VECTORS["force"], units.FORCE),
    **dict.fromkeys(_VECTORS["moment"], units.MOMENT),
    **dict.fromkeys(_VECTORS["at"], units.LENGTH),
    **{key: scalar.dimension for key, scalar in SCALARS.items()},
}
# Without case, accents, spaces or punctuation.
_TITLES = {
    title: key
    for key, titles in {
        **dict.fromkeys(_DIMENSIONS, ""),
        **{f"f{axis}": f"force{axis} effort{axis}" for axis in "xyz"},
        **{f"m{axis}": f"moment{axis}" for axis in "xyz"},
        "joint": "joints jointname liaison assemblage repere mark",
        "name": "case load loadcase loadname nom cas charge casdecharge chargement",
        "torque": "couple torsion",
        "power": "puissance",
        "speed": "vitesse",
        "axial": "axialforce effortaxial",
        "tension": "traction",
        "shear": "cisaillement efforttranchant",
        "bending": "flexion momentflechissant",
        "cycles": "nombredecycles nbcycles nbdecycles",
        "comment": "comments note notes remark remarks commentaire commentaires remarque remarques",
    }.items()
    for title in (key, *titles.split())
}
_TITLE = re.compile(r"(.*?)\s*(?:[\[(]\s*(?:en |in )?(.*?)\s*[\])]|\s(?:en|in)\s+(\S.*))?\s*", re.DOTALL)


@dataclass
class _Column:
    index: int
    key: str
    title: str
    unit: str | None

    def place(self, row: int) -> Text:
        return tr('row {row}, column "{column}"', row=row, column=self.title)


def read_load_table(path: Path, kinds: Mapping[str, Kind[Any, Any]]) -> dict[str, Loads]:
    """The cases of each joint. `kinds` holds the kind of each joint by name."""
    with located(str(path)):
        if path.suffix.lower() in (".xlsx", ".xls", ".ods"):
            raise InputError(tr("save the workbook as CSV first"))
        return loads_from_text(files.read_text(path, MOST_MEGABYTES), kinds)


def loads_from_text(text: str, kinds: Mapping[str, Kind[Any, Any]]) -> dict[str, Loads]:
    """From CSV or from cells copied to the clipboard."""
    if text.count("\n") > MOST_ROWS + _HEADER_WITHIN:
        raise InputError(tr("the table has more than the limit of {limit} rows", limit=MOST_ROWS))
    text = files.storable(text.lstrip("\ufeff").rstrip("\x1a"))
    separator = max(
        ",;\t|", key=lambda mark: max(map(_header_score, _rows(text[:20_000], mark, _HEADER_WITHIN)), default=0)
    )
    collecting = gc.isenabled()
    gc.disable()  # it would walk a million rows again and again, and they hold no cycle
    try:
        return loads_from_rows(_rows(text, separator), kinds, separator == ";")
    finally:
        if collecting:
            gc.enable()


def _rows(text: str, separator: str, sample: int | None = None) -> Iterator[list[str]]:
    # Strictly, since an open quote would swallow the rows that follow.
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=sample is None)
    try:
        for number, row in enumerate(reader):
            if number == sample:
                return
            yield row
    except csv.Error as error:
        if sample is None:
            raise InputError(tr("row {row} cannot be read: {cause}", row=reader.line_num, cause=str(error))) from None


def _named(title: str) -> tuple[str | None, str | None]:
    """A column's key and unit."""
    match = _TITLE.fullmatch(title[:100])
    assert match is not None
    name, unit = match[1], match[2] or match[3]
    if _bare(name) not in _TITLES and unit is None and (glued := re.fullmatch(r"(.+?)\s*[ _/]\s*(\S+)", name.strip())):
        name, unit = glued[1], glued[2]
    return _TITLES.get(_bare(name)), unit


def _bare(text: str) -> str:
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", text).casefold())


def _header_score(row: Sequence[str]) -> int:
    keys = [_named(cell)[0] for cell in row[:200]]
    return sum(key is not None for key in keys) if any(key in _DIMENSIONS for key in keys) else 0


def loads_from_rows(
    rows: Iterable[Sequence[str]], kinds: Mapping[str, Kind[Any, Any]], semicolons: bool = False
) -> dict[str, Loads]:
    numbered = ((number, row) for number, row in enumerate(rows, 1) if any(map(str.strip, row)))
    *above, (header_row, header) = _up_to_header(numbered, kinds)
    columns = _columns(header, header_row)
    for number, row in above:
        if _is_load(row, columns, kinds):
            raise InputError(tr("row {row} holds a load, but stands above the header", row=number))
    body = [(number, row) for number, row in numbered if row != header]  # some tools repeat it on each page
    if body and _take_units_row(body[0][1], columns):
        del body[0]
    if not body:
        raise InputError(tr("the table has no row under its header"))
    for column in columns.values():
        if column.unit and column.key in _DIMENSIONS:
            with located(column.place(header_row)):
                units.factor(column.unit, _DIMENSIONS[column.key])
    cells = _cells(body, header, columns)
    numbers = np.array([number for number, _ in body])
    mark = _decimal_mark((cells[key] for key in columns if key in _DIMENSIONS), semicolons)
    values = {key: _numbers(cells[key], numbers, column, mark) for key, column in columns.items() if key in _DIMENSIONS}
    _require_whole_cases(values, numbers, columns)
    names = np.array(
        [
            name.strip() or str(tr("Row {row}", row=row))
            for name, row in zip(cells.get("name", [""] * len(body)), numbers.tolist(), strict=True)
        ],
        dtype=object,
    )
    owners = _owners(cells.get("joint"), numbers, columns.get("joint"), kinds)
    return {joint: _loads(rows, names, values, numbers, columns, kinds[joint]) for joint, rows in owners.items()}


def _up_to_header(
    rows: Iterator[tuple[int, Sequence[str]]], kinds: Mapping[str, object]
) -> Iterator[tuple[int, Sequence[str]]]:
    for number, row in rows:
        yield number, row
        filled = [cell for cell in row if cell.strip()]
        if _header_score(row) >= max(1, min(2, len(filled)), len(filled) / 2) and (
            len(filled) > 1 or _named(filled[0])[1] or len(kinds) == 1
        ):
            return
        if number > _HEADER_WITHIN:
            break
    raise InputError(tr("no header was found; one reads, for instance: joint,name,Fx [kN],Fy [kN],Mz [N*m]"))


def _is_load(row: Sequence[str], columns: Mapping[str, _Column], kinds: Mapping[str, object]) -> bool:
    """Of a row above the header, where sorting a sheet puts loads and people put titles such as `Revision:,3`."""
    cells = {key: row[column.index].strip() for key, column in columns.items() if column.index < len(row)}
    figures = sum(_is_figure(cell, key) for key, cell in cells.items() if key in _DIMENSIONS)
    filled = [cell.strip() for cell in row if cell.strip()]
    if not set(map(_folded, kinds)).isdisjoint(map(_folded, (filled[0], cells.get("joint", filled[0])))):
        return figures > 0 or len(filled) > 2
    return not filled[0].endswith(":") and figures > ("joint" in columns)


def _is_figure(cell: str, key: str) -> bool:
    if re.fullmatch(r"[-+−]?[\s.,']*\d[\d\s.,']*([eE][-+]?\d+)?", cell):
        return True
    try:
        units.read(cell, _DIMENSIONS[key])
    except InputError:
        return False
    return True


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _columns(header: Sequence[str], row: int) -> dict[str, _Column]:
    columns: dict[str, _Column] = {}
    for index, title in enumerate(map(str.strip, header)):
        key, unit = _named(title)
        with located(tr("row {number}", number=row)):
            if title and key is None:
                raise unknown(tr("column"), title, ["joint", "name", *_DIMENSIONS, "comment"])
            if key in columns and key != "comment":
                raise InputError(tr('the column "{column}" stands twice', column=title))
        if key is not None:
            columns[key] = _Column(index, key, title, None if unit in ("", "-") else unit)
    return columns


def _take_units_row(row: Sequence[str], columns: dict[str, _Column]) -> bool:
    """Units may have a row of their own, under the titles."""
    numeric = [column for column in columns.values() if column.key in _DIMENSIONS and column.index < len(row)]
    cells = [row[column.index].strip(" []()") for column in numeric]
    named = [
        row[columns[key].index].strip(" -")
        for key in ("joint", "name")
        if key in columns and columns[key].index < len(row)
    ]
    if any(named) or any(column.unit for column in numeric) or any(re.match(r"[-+]?[.,]?\d", cell) for cell in cells):
        return False
    for column, cell in zip(numeric, cells, strict=True):
        column.unit = None if cell in ("", "-") else cell
    return any(column.unit for column in numeric)


def _cells(
    body: list[tuple[int, Sequence[str]]], header: Sequence[str], columns: dict[str, _Column]
) -> dict[str, list[str]]:
    untitled = [index for index, title in enumerate(header) if not title.strip()]
    width = len(header)
    for position, (number, row) in enumerate(body):
        if len(row) < width:
            body[position] = number, [*row, *[""] * (width - len(row))]
        elif len(row) > width and (
            any(map(str.strip, row[width:])) or not all(len(r) == len(row) for _, r in body[:3])
        ):
            raise InputError(
                tr("row {row} has more cells than the header: is a decimal comma left unquoted?", row=number)
            )
        if untitled and any(row[index].strip() for index in untitled if index < len(row)):
            raise InputError(tr("row {row} has a value in a column with no title", row=number))
    return {key: [row[column.index] for _, row in body] for key, column in columns.items()}


def _decimal_mark(columns: Iterable[list[str]], semicolons: bool) -> str | None:
    """1,250 and 1.250 mean nothing sure by themselves, but other cells of the table may show which mark is which.

    "?" stands for a table that has both, or that comes from a locale where the point may part thousands.
    """
    text = "\n".join("\n".join(cells) for cells in columns)
    decimals = r"{0}(\d\d?|\d{{4,}})(?![\d.,])|(?<![\d.,])0{0}\d|\d[.,]\d{{3}}(?<!{0}...){0}\d"
    shown = [mark for mark in ".," if mark in text and re.search(decimals.format(re.escape(mark)), text)]
    return shown[0] if len(shown) == 1 else "?" if shown or semicolons else None


def _numbers(cells: list[str], rows: Array, column: _Column, mark: str | None) -> Array:
    """NaN stands for an empty cell."""
    dimension = _DIMENSIONS[column.key]
    joined = "\n".join([cell.replace("\n", " ") for cell in cells])
    if (
        mark != "."
        and mark is not None
        and (doubtful := re.search(r"(?m)^[^\d\n]*[1-9]\d{0,2}\.\d{3}(?![\d.,eE])", joined))
    ):
        with located(column.place(int(rows[joined.count("\n", 0, doubtful.end())]))):
            cell = cells[joined.count("\n", 0, doubtful.end())].strip()
            raise InputError(tr("{given} is ambiguous: the point may mark decimals or thousands", given=f'"{cell}"'))
    if mark == "," and "." not in joined:
        cells = [cell.replace(",", ".") for cell in cells]
    elif mark == "." and "," in joined and re.search(r"\d,\d{3}\.\d", joined):
        cells = [re.sub(r"(?<=\d),(?=\d{3}(?!\d))", "", cell) for cell in cells]
    joined = "\n".join(cells)
    if (column.unit or dimension is units.PLAIN) and re.fullmatch(r"[-+.\deE\n]*", joined, re.ASCII):
        try:
            values = np.array([float(cell or "nan") for cell in cells]) * units.factor(column.unit or "", dimension)
            if not (np.abs(values) > units.LARGEST).any():
                return values
        except ValueError:
            pass  # the slow reading below names the cell
    known: dict[str, float] = {"": np.nan}
    for cell, row in zip(cells, rows, strict=True):
        if cell not in known:
            with located(column.place(int(row))):
                known[cell] = _number(cell.strip(), column)
    return np.array([known[cell] for cell in cells])


def _number(cell: str, column: _Column) -> float:
    dimension = _DIMENSIONS[column.key]
    if not cell:
        return np.nan
    if column.unit is None and dimension is units.LENGTH and (parts := units.split(cell))[0] and not parts[1]:
        raise InputError(
            tr('{given} needs a unit, as in "{example}"', given=f'"{cell[:40]}"', example=f"{cell[:40]} mm")
        )
    return units.read(cell, dimension, column.unit)


def _require_whole_cases(values: Mapping[str, Array], rows: Array, columns: Mapping[str, _Column]) -> None:
    def refuse(wrong: Any, key: str | None, cause: Text) -> None:
        if wrong.any():
            row = int(rows[wrong.argmax()])
            place = columns[key].place(row) if key else tr("row {number}", number=row)
            raise InputError(tr("{place}: {cause}", place=place, cause=cause))

    loads = [column for key, column in values.items() if key not in (*_VECTORS["at"], "cycles", "speed")]
    refuse(np.isnan(loads).all(0) if loads else np.ones(len(rows), dtype=bool), None, tr("no load"))
    for key in {"cycles", "speed"} & set(values):
        refuse(values[key] < 0, key, tr("must not be negative"))
    if "power" in values:
        driven = np.nan_to_num(values["power"]) != 0
        refuse(
            driven & ~(values.get("speed", np.zeros(len(rows))) > 0), "power", tr("a power needs a speed above zero")
        )


def _owners(
    cells: list[str] | None, rows: Array, column: _Column | None, kinds: Mapping[str, object]
) -> dict[str, list[int]]:
    """The positions of each joint's rows."""
    if cells is None or column is None:
        if len(kinds) != 1:
            raise InputError(tr('the table needs a column "joint", since there are several joints'))
        return {next(iter(kinds)): list(range(len(rows)))}

    alike: dict[str, list[str]] = {}
    for name in kinds:
        alike.setdefault(_folded(name), []).append(name)
    joints: dict[str, str] = {name: name for name in kinds}
    owners: dict[str, list[int]] = {}
    for position, cell in enumerate(cells):
        if cell not in joints:
            matches = alike.get(_folded(cell), [])
            if len(matches) != 1:
                with located(column.place(int(rows[position]))):
                    raise unknown(tr("joint"), cell.strip(), kinds)
            joints[cell] = matches[0]
        owners.setdefault(joints[cell], []).append(position)
    return owners


def _loads(
    positions: list[int],
    names: Array,
    values: Mapping[str, Array],
    rows: Array,
    columns: Mapping[str, _Column],
    kind: Kind[Any, Any],
) -> Loads:
    chosen = np.array(positions)
    absent = np.full(len(chosen), np.nan)
    force, moment, at = (
        np.stack([values[key][chosen] if key in values else absent for key in keys], axis=1)
        for keys in _VECTORS.values()
    )
    at[np.isnan(at) & ~np.isnan(at).all(1, keepdims=True)] = 0.0
    scalars = {key: np.nan_to_num(values[key][chosen]) for key in SCALARS if key in values}
    scalars = {key: column for key, column in scalars.items() if column.any()}
    for key in set(scalars) - set(kind.load_scalars):
        with located(columns[key].place(int(rows[chosen[(scalars[key] != 0).argmax()]]))):
            raise InputError(tr("a joint of the kind {kind} takes no such load", kind=kind.key))
    return Loads(names[chosen].tolist(), np.nan_to_num(force), np.nan_to_num(moment), at, scalars)
