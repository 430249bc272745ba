import shutil
import sys
import zipfile
from pathlib import Path

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from carpool_gui.importing.opening import open_file
from carpool_gui.model import edits
from carpool_gui.progress import unwatched
from carpool_gui.ui.actions.files import _made_ready
from carpool_gui.ui.application import ErrorRelay
from tests.carpool_gui.benchmark_texts import EXPLICIT, LI_AND_LIM, SARTORI
from tests.carpool_gui.scenarios import ROAD
from tests.carpool_gui.ui.planner import LEFT, PLAIN


def test_demo_to_route_sheets_and_table(planner):
    planner.press("Try the demo")
    planner.build()
    sheets = planner.choose_file("sheets.pdf")
    planner.export("Route sheets (PDF)")
    pools = [pool for pool in planner.document.view.report.groups if not pool.alone]
    assert len(PdfReader(sheets).pages) > len(pools) > 20
    planner.choose_file("table")
    planner.export("Table of stops (CSV)")
    assert (planner.folder / "table.csv").read_text(encoding="utf-8-sig").startswith("pool,")


def test_save_and_reopen_from_the_recent_files(planner):
    planner.open()
    planner.build()
    assert planner.window.isWindowModified()
    saved, path = planner.document.project, planner.choose_file("work.carpool")
    planner.press("Save")
    assert not planner.window.isWindowModified()
    planner.window.files.new()
    assert planner.window.files.recent.paths() == [path, planner.folder / "staff.csv"]
    planner.window.welcome.recent.itemAt(0).widget().click()
    assert (planner.document.project, planner.document.outdated) == (saved, False)
    assert planner.workspace.figures.headline.text() == "1 pool for 3 of 5 people, 1 driving alone"


def test_dropping_a_sheet_opens_it(planner):
    (planner.folder / "dropped.csv").write_text(ROAD)
    mime = QMimeData()
    mime.setUrls([QUrl.fromLocalFile(planner.folder / "dropped.csv")])
    for kind in QDragEnterEvent, QDropEvent:
        event = kind(QPointF(300, 300), Qt.DropAction.CopyAction, mime, LEFT, PLAIN)
        QApplication.sendEvent(planner.window, event)
    planner.until(planner.preview)
    planner.accept(planner.preview())
    assert planner.document.name == "dropped"


def test_a_bad_file_is_explained_and_the_open_work_stays(planner):
    planner.open()
    planner.open("\0\1 not text")
    assert "is not a sheet" in planner.dismiss_message()
    assert len(planner.document.people) == 5


def test_the_staff_list_is_never_exported_over(planner):
    planner.open()
    planner.build()
    planner.export("Table of stops (CSV)")
    assert "is your staff list" in planner.dismiss_message()
    assert (planner.folder / "staff.csv").read_text() == ROAD


def test_closing_asks_about_unsaved_work(planner):
    planner.open()
    planner.drag("D", (3, 18), (5, 15))
    planner.will_answer("Cancel")
    assert not planner.window.close()
    edited, path = planner.document.project, planner.choose_file("kept.carpool")
    planner.will_answer("Save")
    assert planner.window.close()
    assert open_file(path).project == edited


def test_an_unexpected_error_shows_a_dialog_and_loses_nothing(planner, monkeypatch):
    planner.open()
    planner.drag("D", (3, 18), (5, 15))
    edited = planner.document.project
    with monkeypatch.context() as patch:
        patch.setattr(sys, "excepthook", ErrorRelay(planner.window).hook)
        patch.setattr(edits, "delete", lambda *_: 1 / 0)
        planner.press("Delete")
    assert "Your work is still open" in planner.dismiss_message()
    (rescued,) = (planner.folder / "rescued").glob("*.carpool")
    assert planner.document.project == open_file(rescued).project == edited


def test_unsaved_work_is_offered_back_after_a_crash(planner):
    planner.open()
    planner.drag("D", (3, 18), (5, 15))
    edited, autosave = planner.document.project, planner.window.autosave
    assert autosave.timer.isActive()
    autosave.save()
    planner.until(lambda: not autosave.task.busy)
    assert autosave.orphan() is None  # this window still owns it
    shutil.copy(autosave.claim(), autosave.claim().with_stem("crashed"))
    planner.will_answer("Discard")
    planner.window.files.new()
    planner.will_answer("Open")
    planner.window.files.recover(autosave)
    assert (planner.document.project, planner.window.isWindowModified()) == (edited, True)


def test_a_plan_with_someone_whose_trip_cannot_be_measured_still_opens(planner):
    sample = Path(__file__).parents[3] / "samples" / "format-1-every-field.carpool"
    ready = _made_ready(open_file(sample), None, (), unwatched)
    planner.document.open(ready.project, "old", None, ready.notes, ready.view, ready.roster)
    assert "B" in planner.document.view.report.rides
    assert any("cannot be planned" in note for note in planner.document.notes)


def test_neither_an_export_nor_the_template_replaces_a_list(planner):
    planner.open()
    planner.build()
    for name, write in (
        ("other.csv", lambda: planner.export("Table of stops (CSV)")),
        ("other.xlsx", planner.window.files.save_template),
    ):
        (path := planner.choose_file(name)).write_text(ROAD)
        write()
        assert "Will not replace" in planner.dismiss_message()
        assert path.read_text() == ROAD


def test_a_calendar_for_each_person_who_travels(planner):
    planner.plan()
    path = planner.choose_file("calendars.zip")
    planner.export("A calendar for each person (ZIP)")
    with zipfile.ZipFile(path) as archive:
        assert archive.namelist() == ["Ann (A).ics", "Bo (B).ics", "Cy (C).ics", "Di (D).ics"]


@pytest.mark.parametrize(("text", "cost"), [(LI_AND_LIM, 120), (SARTORI, 15), (EXPLICIT, 10.5)])
def test_a_benchmark_file_is_planned_saved_and_reopened(planner, text, cost):
    planner.open(text)
    planner.plan("", planner.document.scenario.mode)
    saved, path = planner.document.project, planner.choose_file("work.carpool")
    assert saved.result.plan.cost == cost
    planner.press("Save")
    assert open_file(path).project.result == saved.result
    planner.window.files.new()
    planner.window.welcome.recent.itemAt(0).widget().click()
    assert (planner.document.project.result, planner.document.outdated) == (saved.result, False)
