"""Reading a job file."""

import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from mecajoints import files, units
from mecajoints.assembly.loading import ROLES, Role
from mecajoints.assembly.part_inputs import PART_INPUTS, UP, read_told
from mecajoints.errors import InputError, located, unknown
from mecajoints.geometry.parts.part import Told
from mecajoints.geometry.spots import Spot
from mecajoints.joints import kind_named
from mecajoints.joints.base.inputs import read_all, read_triple
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.loads import NAME, Loads
from mecajoints.language import Text, tr
from mecajoints.vectors import Point
from mecajoints.version import FORMAT

MOST_MEGABYTES = 20
_TOP_KEYS = ("format", "model", "project", "author", "up", "part", "joint", *ROLES)
_SPOT_KEYS = ("at", "part", "element")
_SPOT_EXAMPLE = '{ at = [50, 5, 0], part = "Web" }'


@dataclass(frozen=True, eq=False)
class Entry:
    """A joint, load, support or combination as written, with plain values."""

    name: str
    declaration: Kind[Any, Any] | Role
    pick: tuple[Spot, ...] = ()
    typed: Mapping[str, Any] = field(default_factory=dict)
    loads: Loads = field(default_factory=Loads)

    @property
    def place(self) -> Text:
        return _place("joint" if isinstance(self.declaration, Kind) else self.declaration.key, self.name)


@dataclass(frozen=True, eq=False)
class Job:
    model: Path | None
    entries: tuple[Entry, ...]
    project: str = ""
    author: str = ""
    parts: tuple[tuple[str, Told], ...] = ()  # by a name that may have wildcards; a later one wins
    up: Point | None = None


def _place(table: str, name: object) -> Text:
    title = {"joint": tr("joint"), "part": tr("part")}.get(table) or ROLES[table].title
    return tr('{table} "{name}"', table=title, name=name)


def read_job(path: Path) -> Job:
    with located(str(path)):
        return job_from_text(files.read_text(path, MOST_MEGABYTES), path.parent)


def job_from_text(text: str, folder: Path) -> Job:
    content = _parsed(text)
    for key in content:
        if key not in _TOP_KEYS:
            raise unknown(tr("key"), key, _TOP_KEYS)
    version = content.get("format", FORMAT)
    if type(version) is not int or not 1 <= version <= FORMAT:
        raise InputError(tr("format {given} is not one that this MecaJoints reads: update it", given=str(version)[:20]))
    words = {}
    for key in ("model", "project", "author"):
        with located(key):
            words[key] = NAME.read(content.get(key, ""))
    joints, applied = list(_entries(content, "joint")), [e for key in ROLES for e in _entries(content, key)]
    if not joints and not words["model"].lower().endswith(".fcstd"):  # a document may have them
        raise InputError(tr("the job has no [[joint]]"))
    names: set[str] = set()
    for joint in joints:
        if joint.name in names:
            raise InputError(tr('two joints are named "{name}"', name=joint.name))
        names.add(joint.name)
    parts = tuple(_parts(content))
    with located("up"):
        up = UP.read(content["up"]) if "up" in content else None
    on_model: list[Text | str] = [entry.place for entry in (*applied, *(joint for joint in joints if joint.pick))]
    on_model += [_place("part", name) for name, _ in parts] + ["up"] * (up is not None)
    if on_model and not words["model"]:
        raise InputError(tr("{place} needs a model: name one at the top of the job", place=on_model[0]))
    model = folder / words["model"].replace("\\", "/") if words["model"] else None
    return Job(model, (*joints, *applied), words["project"], words["author"], parts, up)


def _parsed(text: str) -> dict[str, Any]:
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        try:
            import tomli as tomllib
        except ImportError:
            raise InputError(tr("reading a job file on Python 3.10 needs the package tomli")) from None
    try:
        # DOS editors end a file with Ctrl-Z, and text pasted from the web brings no-break spaces.
        return tomllib.loads(text.rstrip("\x1a").replace("\xa0", " ").replace("\u202f", " "))
    except (ValueError, RecursionError) as error:
        raise InputError(tr("this is not valid TOML: {cause}", cause=str(error)[:200])) from None


def _tables(content: Mapping[str, Any], key: str) -> list[dict[str, Any]]:
    tables = content.get(key, [])
    tables = [tables] if isinstance(tables, dict) else tables
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise InputError(tr("{key} must be written as [[{key}]] tables", key=key))
    return tables


def _entries(content: Mapping[str, Any], key: str) -> Iterator[Entry]:
    for number, table in enumerate(_tables(content, key), 1):
        with located(_place(key, table["name"]) if table.get("name") else f"{key} {number}"):
            if key == "joint" and not isinstance(table.get("kind"), str):
                raise InputError(tr('needs a kind, such as kind = "weld"'))
            declaration = kind_named(table["kind"]) if key == "joint" else ROLES[key]
            yield read_entry(declaration, {k: v for k, v in table.items() if (key, k) != ("joint", "kind")}, number)


def _parts(content: Mapping[str, Any]) -> Iterator[tuple[str, Told]]:
    for number, table in enumerate(_tables(content, "part"), 1):
        with located(_place("part", table["name"]) if table.get("name") else f"part {number}"):
            told = read_told({key: value for key, value in table.items() if key != "name"}, ["name"])
            with located("name"):
                name = NAME.read(table.get("name", ""))
            if not name:
                raise InputError(tr('needs a name, such as name = "Motor*"'))
            if told == Told():
                raise InputError(tr("needs one of {keys}", keys=[declaration.key for declaration in PART_INPUTS]))
        yield name, told


def read_entry(declaration: Kind[Any, Any] | Role, table: Mapping[str, Any], number: int = 1) -> Entry:
    own = ("name", "pick", "load") if isinstance(declaration, Kind) else ("name", "pick")
    typed = read_all(declaration.all_inputs, {key: value for key, value in table.items() if key not in own}, own)
    with located("name"):
        name = NAME.read(table.get("name", "")) or f"{declaration.title} {number}"
    with located("pick"):
        pick = read_spots(table.get("pick", []))
    loads = Loads.read(_tables(table, "load"), declaration.scalars) if isinstance(declaration, Kind) else Loads()
    return Entry(name, declaration, pick, typed, loads)


def read_spots(given: Any) -> tuple[Spot, ...]:
    given = [given] if isinstance(given, Mapping) else given
    if not isinstance(given, list | tuple):
        raise InputError(tr("must be a list of points, such as [[50, 5, 0], [50, -5, 0]]"))
    single = given and all(
        isinstance(item, int | float) or (isinstance(item, str) and ";" not in item) for item in given
    )
    return tuple(map(_read_spot, [given] if single else given))


def _read_spot(given: Any) -> Spot:
    if not isinstance(given, Mapping):
        return Spot(read_triple(given, units.LENGTH))
    for key in given:
        if key not in _SPOT_KEYS:
            raise unknown(tr("key"), key, _SPOT_KEYS)
    part, element = given.get("part"), given.get("element", "")
    if "at" not in given or not part or not isinstance(part, str) or not isinstance(element, str):
        raise InputError(tr("a pick on a named part is written as {example}", example=_SPOT_EXAMPLE))
    return Spot(read_triple(given["at"], units.LENGTH), part, element)
