"""What the `carpool` commands do."""

import sys
from argparse import Namespace
from collections.abc import Mapping
from contextlib import closing, suppress
from pathlib import Path

from msgspec.structs import replace

from carpool_gui.cli.comparing import compare_gains, compare_methods
from carpool_gui.cli.flags import settings_in
from carpool_gui.cli.maps import map_file, map_on_offer
from carpool_gui.cli.status_line import StatusLine
from carpool_gui.cli.ways import check_ways_flags, compare_ways
from carpool_gui.errors import PlannerError
from carpool_gui.exporting.formats import check_target, current_report, export, homes_in
from carpool_gui.importing.opening import open_file
from carpool_gui.importing.understood import stop_lines, write_understood
from carpool_gui.loading.loader import LoadOptions, load, ready_for_dates
from carpool_gui.loading.overrides import with_settings
from carpool_gui.model.modes import Mode
from carpool_gui.model.project import Project, SearchSettings
from carpool_gui.model.project_file import ENDING
from carpool_gui.planning.inputs.assumptions import door_notes
from carpool_gui.planning.inputs.roster import Roster
from carpool_gui.planning.inputs.street_setup import reconnect
from carpool_gui.planning.reports.boarding import at_the_door
from carpool_gui.planning.reports.itinerary import named
from carpool_gui.planning.reports.key_figures import figures_of
from carpool_gui.planning.reports.plan_diff import plan_diff
from carpool_gui.planning.reports.report import EVERYTHING, Report, Selection, quality
from carpool_gui.planning.reports.selection import find_selection
from carpool_gui.planning.search.job import Job, checked_parameters
from carpool_gui.planning.search.more_time import why_more_time
from carpool_gui.planning.search.polish import needs_polish, why_short
from carpool_gui.planning.search.request import WarmStart
from carpool_gui.progress import unwatched
from carpool_gui.travel.credit import travel_description
from carpool_gui.wording import people_count, some_of
from solvers.jit.warm_up import warm_up

_UNSERVED_NAMED = 10


def _open(options: Namespace, usual_day: bool = False) -> tuple[Project, Roster]:
    arrangements = LoadOptions(
        mode=options.mode,
        map=options.map and map_file(options.map),
        osrm=options.osrm,
        destination=options.destination,
        depot=options.depot,
        stops=options.stops,
        columns=tuple(options.column),
        encoding=options.encoding,
        settings=settings_in(options),
        vehicles=options.vehicles,
        capacity=options.capacity,
        keep=getattr(options, "keep", None),
        every_date=options.command == "check",
        usual_day=usual_day,
    )
    with closing(StatusLine()) as status:
        loaded = load(options.input, arrangements, status.progress)
    for message in loaded.messages(getattr(options, "every_row", False)):
        print(message, file=sys.stderr)
    scenario = loaded.project.scenario
    if not (scenario.streets or scenario.matrix) and (offer := map_on_offer(scenario)):
        print(f"Note: {offer}", file=sys.stderr)
    return loaded.project, loaded.roster


def _dated(project: Project, targets: list[Path]) -> Project:
    project, notes = ready_for_dates(project, targets)
    # A faultless list on a plane leaves standard error empty, which scripts may rely on.
    stream = sys.stderr if project.scenario.geographic else sys.stdout
    for note in notes:
        print(f"Note: {note}", file=stream)
    return project


def _check_targets(targets: list[Path], source: Path) -> None:
    for target in targets:
        is_source = target.exists() and source.exists() and target.samefile(source)
        if is_source and target.suffix.lower() != ENDING:
            raise PlannerError(
                f"Will not write the plan over its own input, {source}. Choose another name."
            )
        check_target(target)


def _selection(project: Project, target: Path, options: Namespace) -> Selection:
    typed = [getattr(options, flag, None) or "" for flag in ("route", "run", "person")]
    if not any(typed) or target.suffix.lower() == ENDING:
        return EVERYTHING
    return find_selection(current_report(project), *typed)


def _write_all(project: Project, targets: list[Path], options: Namespace) -> None:
    """One file that cannot be written does not cost the others."""
    failures, slips = [], getattr(options, "slips", False)
    for target in targets:
        try:
            only = _selection(project, target, options)
            for warning in export(project, target, slips=slips, only=only):
                print(f"Warning: {warning}", file=sys.stderr)
            print(f"Wrote {target}")
            homes = homes_in(target.suffix.lower(), slips)
            if homes and not project.scenario.printing.addresses:
                print(f"Note: {target.name} still {homes}.", file=sys.stderr)
        except PlannerError as error:
            failures.append(str(error))
    if failures:
        raise PlannerError("\n".join(dict.fromkeys(failures)))


def _search_settings(
    project: Project, name: str | None, options: Namespace, changes: Mapping[str, str]
) -> SearchSettings:
    search = project.search
    if name not in (None, search.algorithm):
        search = replace(search, algorithm=name, parameters={})
    if options.seed is not None:
        search = replace(search, seed=options.seed)
    return replace(search, parameters=checked_parameters(project.scenario.mode, search, changes))


def _search(job: Job) -> None:
    with closing(StatusLine()) as status:
        for share in warm_up(job.algorithm.packages):
            status.show(f"Preparing the search, which happens only once: {share:.0%}")
        # Ctrl+C is the terminal's Stop button: the best plan so far is still written.
        with (
            suppress(KeyboardInterrupt),
            closing(job.steps(status.progress("Measuring distances"))) as steps,
        ):
            for step in steps:
                if step.best:
                    now = job.curve[-1]
                    bound = f", no plan below {now.bound:,.2f}" if now.bound else ""
                    status.show(f"{now.seconds:5.1f} s  cost {now.cost:,.2f}{bound}")


def _known_as(report: Report, trip: str) -> str:
    """A row's number tells the planner less than a name."""
    return report.label(trip) if report.people[trip].numbered else trip


def _print_door_calls(report: Report) -> None:
    by_reason: dict[str, list[str]] = {}
    for person, reason in at_the_door(report).items():
        by_reason.setdefault(reason, []).append(_known_as(report, person))
    for reason, names in by_reason.items():
        print(f"Collected at the door ({reason}): {some_of(names)}")


def _print_summary(report: Report) -> None:
    plan = report.plan
    print(f"{report.headline}, in {plan.seconds:.1f} s. Cost {plan.cost:,.2f}. {quality(plan)}.")
    for figure in figures_of(report):
        print(f"  {figure.value:>13}  {figure.label}")
    if plan.unserved:
        names = [_known_as(report, each.id) for each in plan.unserved[:_UNSERVED_NAMED]]
        more = ", …" if len(plan.unserved) > _UNSERVED_NAMED else ""
        who = report.count_text(each.id for each in plan.unserved)
        print(f"{who} without a ride: {', '.join(names)}{more}")
    _print_door_calls(report)
    for person, warning in *report.warnings, *report.decisions_not_kept:
        print(f"{_known_as(report, person)}: {warning}")
    for number, faults in report.faults.items():
        print(f"{report.numbered[number].title} breaks a rule: {'; '.join(faults)}.")
    print(f"{travel_description(report.scenario)}.")


def check(options: Namespace) -> int:
    project, roster = _open(options)
    if not roster.trips:
        raise PlannerError(f"No row of {options.input.name} can be used.")
    for line in stop_lines(project.scenario):
        print(line, file=sys.stderr)
    for note in door_notes(project.scenario, roster.stops.at_the_door):
        print(f"Note: {note}", file=sys.stderr)
    write_understood(project.scenario, roster, sys.stdout)
    return 1 if roster.remarks or not all(issue.is_note for issue in roster.issues) else 0


def solve(options: Namespace) -> int:
    _check_targets(options.out, options.input)
    project, roster = _open(options)
    project = _dated(project, options.out)
    warm_start = (
        WarmStart(project.result, options.steadiness) if options.keep and project.result else None
    )
    search = _search_settings(
        project, options.algorithm or (warm_start and "auto"), options, dict(options.param)
    )
    job = Job(
        project.scenario,
        search,
        options.seconds,
        options.iterations,
        options.threads,
        roster,
        warm_start,
    )
    _search(job)
    if (result := job.result()) is None:
        raise PlannerError("The search was stopped before it had any plan.")
    _write_all(replace(project, search=search, result=result), options.out, options)
    _print_summary(report := Report(result.scenario, result.plan, roster))
    if why := why_short(result.plan):
        offer = " To use it, add --param polish=on." if needs_polish(result.plan) else ""
        print(f"Warning: {why}{offer}", file=sys.stderr)
    if why := why_more_time(result.plan):
        print(f"Warning: {why} Give it more with --seconds.", file=sys.stderr)
    if warm_start:
        news = plan_diff(Report.of(warm_start.result), report)
        print(f"{people_count(len(news))} must be told.")
        for person, text in news:
            print(f"  {named(person)}: {text}")
    return 0


def compare(options: Namespace) -> int:
    check_ways_flags(options)
    _check_targets(options.out, options.input)
    if options.ways:
        # A mix has both cars and a fleet, so the flags and the notes of every way apply to it.
        project, _ = _open(Namespace(**vars(options) | {"mode": Mode.MIX}), usual_day=True)
        compare_ways(project, options)
    elif options.gains:
        project, _ = _open(Namespace(**vars(options) | {"mode": Mode.DAILY}))
        compare_gains(project, options)
    else:
        best = compare_methods(_open(options)[0], options)
        _write_all(best, [each for each in options.out if each.suffix.lower() != ".csv"], options)
    return 0


def export_project(options: Namespace) -> int:
    _check_targets(options.out, options.input)
    opened = open_file(options.input)
    if not opened.is_project_file:
        raise PlannerError(f"{options.input.name} is a sheet, with no plan. Use carpool solve.")
    reconnect(opened.project.scenario, options.input.parent, (), unwatched)  # to draw its streets
    project = replace(
        opened.project, scenario=with_settings(opened.project.scenario, settings_in(options))
    )
    project = _dated(project, options.out)
    _write_all(project, options.out, options)
    return 0
