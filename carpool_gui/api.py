"""The whole of the public Python interface. Every other module is internal."""

import json
import logging
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from carpool_gui.errors import PlannerError
from carpool_gui.exporting.formats import check_target, current_report, export
from carpool_gui.exporting.plan_json import plan_json
from carpool_gui.loading.loader import LoadOptions, load, ready_for_dates
from carpool_gui.model.modes import Mode
from carpool_gui.model.project import SearchSettings
from carpool_gui.planning.search.job import Job
from carpool_gui.planning.search.more_time import why_more_time
from carpool_gui.planning.search.polish import needs_polish, why_short
from carpool_gui.progress import unwatched

__all__ = ["PlannerError", "solve"]


def solve(
    source: str | PathLike[str],
    *,
    mode: str | None = None,
    algorithm: str = "auto",
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    out: Iterable[str | PathLike[str]] = (),
    map: str | PathLike[str] | None = None,
    stops: str | PathLike[str] | None = None,
    destination: str | tuple[float, float] | None = None,
    arrive_by: str | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    settings: Mapping[str, object] | None = None,
    polish: bool = False,
) -> dict[str, Any]:
    """Plans for a sheet, a project or a benchmark file, and returns the plan file's content.

    What was assumed, and what is wrong with any row, is logged as warnings.
    """
    path = Path(source)
    targets = [Path(each) for each in ([out] if isinstance(out, str | PathLike) else out)]
    if mode is not None and mode not in list(Mode):
        raise PlannerError(f"There is no mode “{mode}”. Choose from: {', '.join(Mode)}.")
    for name, value in ("seconds", seconds), ("iterations", iterations), ("threads", threads):
        if value is not None and not value > 0:
            raise PlannerError(f"{name} must be above 0, not {value}.")
    for target in targets:
        if target.exists() and path.exists() and target.samefile(path):
            raise PlannerError(f"Cannot write {target} over its own input. Choose another name.")
        check_target(target)
    if destination is not None and not isinstance(destination, str):
        destination = ",".join(str(part) for part in destination)
    options = LoadOptions(
        mode=mode,
        map=None if map is None else Path(map),
        stops=None if stops is None else Path(stops),
        destination=destination,
        columns=tuple((name, str(heading)) for name, heading in (columns or {}).items()),
        encoding=encoding,
        settings={**(settings or {}), **({} if arrive_by is None else {"latest": str(arrive_by)})},
    )
    loaded = load(path, options)
    project, notes = ready_for_dates(loaded.project, targets)
    for message in loaded.messages() + [f"Note: {note}" for note in notes]:
        logging.getLogger(__name__).warning("%s", message)
    search = SearchSettings(
        algorithm, project.search.seconds, seed, {"polish": 1} if polish else {}
    )
    result = Job(project.scenario, search, seconds, iterations, threads, loaded.roster).finish()
    if why := why_short(result.plan):
        offer = " To use it, pass polish=True." if needs_polish(result.plan) else ""
        logging.getLogger(__name__).warning("%s%s", why, offer)
    if why := why_more_time(result.plan):
        logging.getLogger(__name__).warning("%s", why)
    project = replace(project, search=search, result=result)
    for target in targets:
        export(project, target)
    plan: dict[str, Any] = json.loads(plan_json(current_report(project), unwatched))
    return plan
