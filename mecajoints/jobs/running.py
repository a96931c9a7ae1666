"""Checking a job file or a document from end to end."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from mecajoints import host, progress
from mecajoints.assembly.items import Item, item_of, study_items
from mecajoints.assembly.part_inputs import ids_named, stored_told
from mecajoints.assembly.study import Study
from mecajoints.document import objects, properties, results, settings, storage
from mecajoints.document.opening import STEP_SUFFIXES, open_apart, save_copy
from mecajoints.errors import InputError, located
from mecajoints.files import storable
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.spots import adrift, pick_of, with_picked
from mecajoints.jobs.load_tables import read_load_table
from mecajoints.jobs.overriding import overridden, taken_in
from mecajoints.jobs.reading import Entry, Job, read_job
from mecajoints.joints.base.evaluate import Joint
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.loads import Loads
from mecajoints.language import Text, tr
from mecajoints.report.title_block import TitleBlock, title_block_of


@dataclass(frozen=True, eq=False)
class Run:
    study: Study
    title: TitleBlock
    document: host.Document | None = None
    unsaved: tuple[tuple[Entry, tuple[Pick, ...]], ...] = ()  # what the job adds to the document
    replaced: tuple[str, ...] = ()  # the names of the objects whose place it takes

    def save(self, path: Path) -> list[Text]:
        """As a FreeCAD document that holds the model and its joints. Gives a line for each name that had to change."""
        with ExitStack() as closer:
            document = self.document
            if document is None:
                document = host.App.newDocument(storable(path.stem), hidden=True)
                closer.callback(host.App.closeDocument, document.Name)
            for name in self.replaced:
                document.removeObject(name)
            renamings = []
            for entry, picks in self.unsaved:
                obj = objects.create(document, entry.declaration, entry.name, picks, entry.typed, entry.loads)
                renamings.append(objects.renaming(obj, entry.name))
            document.recompute()
            save_copy(document, path)
        return list(filter(None, renamings))


@contextmanager
def run(path: Path, load_tables: Sequence[Path] = ()) -> Iterator[Run]:
    """Of the files as they are saved. Documents that the user has open are not involved."""
    if path.suffix.lower() in STEP_SUFFIXES:
        raise InputError(
            tr("{file}: a STEP file has no joints; find them with: mecajoints scan -o JOB.toml", file=path)
        )
    tables = tuple({table.resolve(): table for table in load_tables}.values())
    with ExitStack() as closer:

        def opened(model: Path) -> host.Document:
            progress.report(tr("Reading the model"))
            document = closer.enter_context(closing(open_apart(model))).document
            objects.adopt(document)
            return document

        if path.suffix.lower() == ".fcstd":
            yield _run_document(opened(path), path, tables)
            return
        job = read_job(path)
        with located(str(path)):
            document = opened(job.model) if job.model else None
        yield _run_job(job, document, path, tables)


def _run_document(document: host.Document, path: Path, tables: tuple[Path, ...]) -> Run:
    if not storage.joints_of(document):
        raise InputError(tr("{file}: the document has no joints; find them with: mecajoints scan", file=path))
    if tables:
        held = results.items_of(document)
        _add_loads(document, held, _rows_of(tables, list(held.values())))
        document.recompute()
    title = replace(title_block_of(document), model_file=path, load_tables=tables, unsaved=False)
    return Run(results.study_of(document), title, document)


def _run_job(job: Job, document: host.Document | None, path: Path, tables: tuple[Path, ...]) -> Run:
    model, held = None, {}
    with located(str(path)):
        if document is not None:
            _tell(document, job)
            model, held = results.model_of(document), results.items_of(document)
        measured = [_measured(entry, model) for entry in progress.each(tr("Measuring the joints"), job.entries)]
        written = [item for item, _, _ in measured]
        left_out = overridden(held, written)
        held = {
            name: _named_apart(document, name, item, written) for name, item in held.items() if name not in left_out
        }
        if not any(isinstance(item, Joint) for item in (*written, *held.values())):
            raise InputError(tr("the job has no [[joint]]"))
    rows = _rows_of(tables, [*written, *held.values()])
    written = [_with_rows(item, rows) for item in written]
    _add_loads(document, held, rows)
    with located(str(path)):
        found = study_items([*written, *(_with_rows(item, rows) for item in held.values())], model)
        found = replace(
            found,
            remarks=(*left_out.values(), *taken_in(held.values()), *(text for _, _, said in measured for text in said)),
        )
        # What a document holds is unchecked where it is unsound, as it is in the document.
        own = sum(isinstance(item, Joint) for item in written)
        replace(found, results=found.results[:own]).require_sound_input()
    unsaved = tuple(
        (replace(entry, loads=item.loads) if isinstance(item, Joint) else entry, picks)
        for entry, item, (_, picks, _) in zip(job.entries, written, measured, strict=True)
    )
    title = TitleBlock(job.project or path.stem, job.author, job.model, path, tables)
    return Run(found, title, document, unsaved, tuple(left_out))


def _tell(document: host.Document, job: Job) -> None:
    """Over what the document itself says."""
    model = results.model_of(document)
    for name, told in job.parts:
        settings.tell(document, ids_named(model, name), **stored_told(told))
    spots = [spot for entry in job.entries for spot in entry.pick]
    settings.tell(document, with_picked(results.model_of(document), spots), role="structure")
    if job.up is not None:
        settings.set_up(document, job.up)


def _measured(entry: Entry, model: Model | None) -> tuple[Item, tuple[Pick, ...], list[Text]]:
    """With its picks, and the warnings that it cannot carry itself."""
    picks: list[Pick] = []
    said: list[Text] = []
    with located(entry.place):
        for spot in entry.pick:
            assert model is not None  # a job that picks has one
            picks.append(pick_of(model, spot))
            # The other kinds refuse a wrong face themselves.
            said += filter(None, [adrift(model, spot, picks[-1], strict=entry.declaration.key == "weld")])
        item = item_of(entry.name, entry.declaration, entry.typed, entry.loads, model, picks)
    if isinstance(item, Joint):
        return replace(item, remarks=tuple(said)), item.picks, []
    return item, tuple(dict.fromkeys(picks)), [tr("{place}: {cause}", place=entry.place, cause=text) for text in said]


def _named_apart(document: host.Document, name: str, item: Item, written: Sequence[Item]) -> Item:
    """Results and load tables know a joint by its name alone."""
    if not isinstance(item, Joint) or not any(
        isinstance(other, Joint) and other.name == item.name for other in written
    ):
        return item
    obj = document.getObject(name)
    obj.Label = f"{item.name} ({document.Label})"
    return replace(item, name=obj.Label)


def _rows_of(tables: Sequence[Path], items: Sequence[Item]) -> dict[str, Loads]:
    """By the name of the joint."""
    kinds: dict[str, Kind[Any, Any]] = {item.name: item.kind for item in items if isinstance(item, Joint)}
    rows: dict[str, Loads] = {}
    for table in tables:
        for name, loads in read_load_table(table, kinds).items():
            rows[name] = rows.get(name, Loads()) + loads
    return rows


def _with_rows(item: Item, rows: Mapping[str, Loads]) -> Item:
    return replace(item, loads=item.loads + rows[item.name]) if isinstance(item, Joint) and item.name in rows else item


def _add_loads(document: host.Document, held: Mapping[str, Item], rows: Mapping[str, Loads]) -> None:
    for name, item in held.items():
        if isinstance(item, Joint) and item.name in rows:
            obj = document.getObject(name)
            properties.set_loads(obj, storage.loads_of(obj) + rows[item.name])
