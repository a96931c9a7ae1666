"""Checking a job file or a document from end to end."""

from dataclasses import dataclass, replace
from pathlib import Path

from mecajoints import host
from mecajoints.assembly.loading import Applied, Role
from mecajoints.assembly.part_inputs import ids_named, stored_told
from mecajoints.assembly.study import Study, study
from mecajoints.document import objects, properties, results, settings, storage
from mecajoints.document.opening import STEP_SUFFIXES, open_model, save_copy
from mecajoints.errors import InputError, located
from mecajoints.geometry.model import Pick
from mecajoints.geometry.patches import patch_of
from mecajoints.geometry.spots import pick_of
from mecajoints.jobs.load_tables import read_load_table
from mecajoints.jobs.reading import Entry, Job, read_job
from mecajoints.joints.base.evaluate import Joint, measure
from mecajoints.language import Text, tr
from mecajoints.report.title_block import TitleBlock, title_block_of


@dataclass(frozen=True, eq=False)
class Run:
    study: Study
    title: TitleBlock
    document: host.Document | None = None
    unsaved: tuple[tuple[Entry, tuple[Pick, ...]], ...] = ()  # what the job adds to the document

    def save(self, path: Path) -> list[Text]:
        """As a FreeCAD document that holds the model and its joints. Gives a line for each name that had to change."""
        document = self.document or host.App.newDocument(path.stem)
        renamings = []
        for entry, picks in self.unsaved:
            obj = objects.create(document, entry.declaration, entry.name, picks, entry.typed, entry.loads)
            renamings.append(objects.renaming(obj, entry.name))
        document.recompute()
        save_copy(document, path)
        return list(filter(None, renamings))

    def close(self) -> None:
        if self.document is not None:
            host.App.closeDocument(self.document.Name)


def run(path: Path, load_table: Path | None = None) -> Run:
    if path.suffix.lower() in STEP_SUFFIXES:
        raise InputError(
            tr("{file}: a STEP file has no joints; find them with: mecajoints scan -o JOB.toml", file=path)
        )
    return (_run_document if path.suffix.lower() == ".fcstd" else _run_job)(path, load_table)


def _run_document(path: Path, load_table: Path | None) -> Run:
    document = open_model(path)
    objects.adopt(document)
    joints = {obj.Label: obj for obj in storage.joints_of(document)}
    if not joints:
        raise InputError(tr("{file}: the document has no joints; find them with: mecajoints scan", file=path))
    if load_table is not None:
        kinds = {name: results.result_of(obj).kind for name, obj in joints.items()}
        for name, loads in read_load_table(load_table, kinds).items():
            properties.set_loads(joints[name], storage.loads_of(joints[name]) + loads)
    with host.silenced():
        document.recompute()
    title = replace(title_block_of(document), load_table=load_table, unsaved=False)
    return Run(results.study_of(document), title, document)


def _tell(document: host.Document, job: Job) -> None:
    """Over what the document itself says."""
    model = results.model_of(document)
    for name, told in job.parts:
        settings.tell(document, ids_named(model, name), **stored_told(told))
    if job.up is not None:
        settings.set_up(document, job.up)


def _run_job(path: Path, load_table: Path | None) -> Run:
    job = read_job(path)
    entries = job.entries
    if load_table is not None:
        kinds = {entry.name: entry.declaration for entry in entries if not isinstance(entry.declaration, Role)}
        added = read_load_table(load_table, kinds)
        entries = tuple(replace(e, loads=e.loads + added[e.name]) if e.name in added else e for e in entries)
    with located(str(path)):
        document = open_model(job.model) if job.model else None
        if document is not None:
            _tell(document, job)
        model = results.model_of(document) if document else None
        joints, applied, unsaved = [], [], []
        for entry in entries:
            with located(entry.place):
                picks = tuple(dict.fromkeys(pick_of(model, spot) for spot in entry.pick)) if model else ()
                if isinstance(entry.declaration, Role):
                    applied.append(Applied(entry.name, entry.declaration, entry.typed, tuple(map(patch_of, picks))))
                else:
                    site = measure(entry.declaration, model, picks) if model and picks else None
                    joints.append(Joint(entry.name, entry.declaration, entry.typed, entry.loads, site, model, picks))
            unsaved.append((entry, picks))
        found = study(joints, model, applied)
        found.require_sound_input()
    return Run(
        found, TitleBlock(job.project or path.stem, job.author, job.model, path, load_table), document, tuple(unsaved)
    )
