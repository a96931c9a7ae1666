"""The one way from an assembly to its results. Jobs, documents, drafts and the API all come here, past every guard."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mecajoints import progress
from mecajoints.assembly import knowing, strands
from mecajoints.assembly.connections import Connection, checked, connections_of, doubled
from mecajoints.assembly.doubts import Doubt
from mecajoints.assembly.keys import key_of
from mecajoints.assembly.load_path import LoadPath
from mecajoints.assembly.loading import LOAD, Applied
from mecajoints.assembly.solving import solve
from mecajoints.checks.findings import Verdict, overall
from mecajoints.errors import InputError, located
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part
from mecajoints.joints.base.evaluate import Joint, evaluate
from mecajoints.joints.base.result import Result
from mecajoints.language import Text, tr

Checked = list[tuple[Joint, Result[Any, Any]]]


@dataclass(frozen=True, eq=False)
class Study:
    model: Model | None
    given: tuple[Joint, ...]  # as the user gave them
    joints: tuple[Joint, ...]  # the same, with what their parts and the load path bring to each
    results: tuple[Result[Any, Any], ...]
    applied: tuple[Applied, ...] = ()
    path: LoadPath | None = None
    parts: tuple[Part, ...] = ()  # all of the model's, the ignored too, with what their joints show of them
    floors: tuple[Result[Any, Any], ...] = ()  # sliding and tipping over, named after each support that is a floor
    remarks: tuple[Text, ...] = ()  # on how it was read, such as what a job leaves out of its document
    by_key: Mapping[Hashable, Checked] = field(default_factory=dict, repr=False)  # each connection's results

    @property
    def verdict(self) -> Verdict:
        verdicts = [result.verdict for result in (*self.results, *self.floors)]
        return overall([*verdicts, *([Verdict.UNCHECKED] if self.path and self.path.incomplete else [])])

    @property
    def warnings(self) -> list[Text]:
        """Those that concern the whole, and no one joint."""
        unread = [item.reason for item in self.model.unread if item.mass is None] if self.model else []
        return [*self.remarks, *unread, *(self.path.warnings if self.path else ())]

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return tuple(self.path.doubts) if self.path else ()

    @property
    def connections(self) -> list[Connection]:
        return connections_of(self.joints, self.model)

    @property
    def worst_first(self) -> list[Result[Any, Any]]:
        return sorted(self.results, key=lambda result: result.severity)

    def require_sound_input(self) -> None:
        """Raise an InputError for what a document would show as unchecked, but a job must refuse."""
        if self.path is not None and self.path.refusal is not None:
            raise InputError(self.path.refusal)
        for result in self.results:
            if result.refusal is not None:
                with located(tr('{table} "{name}"', table=tr("joint"), name=result.name)):
                    raise InputError(result.refusal)


def study(
    joints: Sequence[Joint], model: Model | None = None, applied: Sequence[Applied] = (), before: Study | None = None
) -> Study:
    """A connection whose content is what it was in the study `before` keeps its results."""
    parts = knowing.parts_of(model, joints) if model is not None else {}
    whole = knowing.with_parts(joints, parts) if model is not None else list(joints)
    cut_up, owners = _cut_up(whole) if model and any(item.role is LOAD for item in applied) else (whole, {})
    path = solve(cut_up, model, parts, applied) if model is not None else None
    loaded = cut_up
    if path is not None:
        for index, reason in doubled(cut_up).items():
            path.obstacles[index] += [reason] if index in path.loads else []
        loaded = [path.loaded(index, joint) for index, joint in enumerate(cut_up)]

    done, by_key = dict[int, tuple[Joint, Result[Any, Any]]](), dict[Hashable, Checked]()
    for connection in progress.each(tr("Checking the joints…"), connections_of(loaded, model)):
        members = [loaded[index] for index in connection.members]
        key = tuple(map(key_of, members))
        known = before.by_key.get(key) if before and key not in by_key else None
        by_key[key] = known or list(zip(members, checked(connection, loaded), strict=True))
        done.update(zip(connection.members, by_key[key], strict=True))

    for index, places in owners.items():
        assert path is not None
        results = [done[place][1] for place in places]
        worst = places[strands.worst_of(results)]
        done[index] = done[worst][0], strands.as_whole(whole[index], results)
        path.fold(index, places, worst)
    return Study(
        model,
        tuple(joints),
        tuple(done[index][0] for index in range(len(joints))),
        tuple(done[index][1] for index in range(len(joints))),
        tuple(applied),
        path,
        knowing.as_weighed(model, parts, applied) if model is not None else (),
        tuple(map(evaluate, path.floors)) if path else (),
        by_key=by_key,
    )


def _cut_up(joints: Sequence[Joint]) -> tuple[list[Joint], dict[int, list[int]]]:
    """A joint's first strand takes its place, and the others come last. Also gives the places of each one's strands."""
    cut_up, owners = list(joints), {}
    for index, joint in enumerate(joints):
        if found := strands.strands_of(joint):
            cut_up[index], *others = found
            owners[index] = [index, *range(len(cut_up), len(cut_up) + len(others))]
            cut_up += others
    return cut_up, owners
