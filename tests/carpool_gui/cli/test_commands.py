import csv
import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.largest import sheet
from carpool_gui.locations import DATA_VARIABLE, DEMO, DEMO_MAP
from carpool_gui.model.modes import Mode
from carpool_gui.travel.choice import forget_all
from tests.carpool_gui.scenarios import ROAD


def without_a_display(*words):
    displays = "DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"
    environment = {name: value for name, value in os.environ.items() if name not in displays}
    command = [sys.executable, "-m", "carpool_gui", *map(str, words)]
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")


def test_check_prints_rows_that_it_reads_back_the_same(carpool):
    status, output, errors = carpool("check", "staff.csv", "--speed", 60)
    first = next(csv.DictReader(io.StringIO(output)))
    assert (status, errors) == (0, "")
    wanted = "direct_km", "direct_minutes", "max_drive", "earliest"
    assert [first[column] for column in wanted] == ["10.000", "10.00", "20", "07:00"]
    Path("again.csv").write_text(output)
    assert carpool("check", "again.csv", "--speed", 60)[:2] == (0, output)


def test_check_exits_1_for_some_problems_and_2_if_nothing_is_usable(carpool):
    Path("staff.csv").write_text(ROAD.replace("10,0", "ten,0"))
    status, output, errors = carpool("check", "staff.csv")
    assert (status, len(output.splitlines())) == (1, 5)
    assert errors.startswith("Row 2, id A: Column “x” holds “ten”")
    Path("staff.csv").write_text("x,y\n1,2")
    assert carpool("check", "staff.csv")[:2] == (2, "")


def test_solve_says_when_more_time_is_needed(carpool):
    Path("staff.csv").write_text(sheet("plane", 1000))
    flags = "--mode", "shuttle", "--vehicles", 20, "--iterations", 1, "--out", "a.carpool"
    status, output, errors = carpool("solve", "staff.csv", *flags)
    assert status == 0
    assert "A rough first plan: the search needs more time" in output
    assert "Warning: More time is needed." in errors


def test_solve_save_and_export_again(carpool):
    status, output, _ = carpool("solve", "staff.csv", "--out", "a.json", "--out", "a.carpool")
    assert status == 0
    assert "Cost 71.00. Optimal" in output
    assert carpool("export", "a.carpool", "--out", "b.json")[0] == 0
    assert Path("a.json").read_bytes() == Path("b.json").read_bytes()
    options = "--algorithm", "bco", "--param", "bees=3", "--iterations", 20
    assert carpool("solve", "a.carpool", "--out", "c.json", *options)[0] == 0
    assert json.loads(Path("c.json").read_text())["algorithm"] == "bco"


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("solve missing.csv --out a.json", "Cannot open missing.csv"),
        ("solve staff.csv --out a.docx", "must end in"),
        ("solve staff.csv --out nowhere/a.json", "does not exist"),
        ("solve staff.csv --out staff.csv", "over its own input"),
        ("solve staff.csv --out a.json --algorithm ants", "Choose from: auto, bco, exact"),
        ("solve staff.csv --out a.gpx", "GPX needs latitudes"),
        ("solve staff.csv --out a.json --mode shuttle --depot x", "--depot"),
        ("solve staff.csv --out a.json --param bees=3", "no parameter “bees”"),
        ("solve staff.csv --out a.json --seconds nan", "not a number from"),
        ("solve staff.csv --out a.json --algorithm exact --param most_pools=1", "too many"),
        ("export staff.csv --out a.json", "is a sheet"),
    ],
)
def test_unusable_input_exits_2_and_writes_nothing(carpool, words, complaint):
    status, _, errors = carpool(*words.split())
    assert status == 2
    assert complaint in errors
    assert [path.read_text() for path in Path().iterdir()] == [ROAD]


def test_a_pdf_needs_no_display(tmp_path):
    (tmp_path / "staff.csv").write_text(ROAD)
    done = without_a_display("solve", tmp_path / "staff.csv", "--out", tmp_path / "sheets.pdf")
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "sheets.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a display")
def test_the_window_without_a_display_points_to_solve():
    done = without_a_display()
    assert done.returncode == 2
    assert "carpool solve" in done.stderr


@pytest.mark.parametrize(("name", "optimum"), [("c100", 1184.18), ("r200", 4716.73)])
def test_reference_instances_are_proven_and_pass_the_checker(carpool, shared, name, optimum):
    sheet = shared / "data" / "pools" / f"{name}.csv"
    assert carpool("solve", sheet, "--out", "plan.json", "--iterations", 2000)[0] == 0
    checker = [sys.executable, shared / "tools" / "check_plan.py", sheet, "plan.json"]
    assert float(subprocess.check_output(checker)) == pytest.approx(optimum, abs=0.01)
    assert json.loads(Path("plan.json").read_text())["optimal"]


def test_four_ways_of_saving_one_staff_list(carpool, shared):
    names = "staff.csv", "staff-fr.csv", "staff-de.xlsx", "staff-form.csv"
    ((status, output),) = {carpool("check", shared / "data/sheets" / name)[:2] for name in names}
    assert (status, len(output.splitlines())) == (0, 151)


def test_a_faulty_staff_list_is_still_planned(carpool, shared):
    status, _, errors = carpool("solve", shared / "data/sheets/staff-faults.csv", "--out", "a.json")
    plan = json.loads(Path("a.json").read_text(encoding="utf-8"))
    reasons = {each["id"]: each["reason"] for each in plan["unserved"]}
    assert (status, errors.count("id P007")) == (0, 2)
    assert "swapped" in reasons["P003"]
    assert "“seats”" in reasons["P008"] and "“lots”" in errors
    assert "4 minutes missing" in reasons["P010"]
    assert {"P004", "P005"} <= reasons.keys()
    assert not {"P001", "P002", "P007"} & reasons.keys()


def test_keep_fits_a_newcomer_in_and_says_who_must_be_told(carpool):
    carpool("solve", "staff.csv", "--out", "a.carpool")
    Path("new.csv").write_text(ROAD + "F,Flo,0,15,Works,0,0,rider,,08:00,09:00\n")
    status, output, notes = carpool("solve", "new.csv", "--keep", "a.carpool", "--out", "b.json")
    routes = json.loads(Path("b.json").read_text())["routes"]
    assert (status, routes[-1]["stops"][-1]["off"]) == (0, ["D", "F"])
    assert "1 joined" in notes
    assert "Now with Flo" in output


def test_compare_gives_a_row_for_each_method(carpool):
    words = "compare staff.csv --seeds 2 --iterations 5 --out table.csv"
    assert carpool(*words.split())[0] == 0
    rows = list(csv.DictReader(Path("table.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [(row["Algorithm"], row["Runs"], row["Best"]) for row in rows] == [
        ("auto", "2", "71.00"),
        ("bco", "2", "71.00"),
    ]


@pytest.mark.parametrize("mode", Mode)
def test_a_project_on_streets_prints_the_same_on_a_machine_without_the_map(
    carpool, monkeypatch, mode
):
    heading, *rows = DEMO.read_text(encoding="utf-8").splitlines()
    rows = [f"{row},{'17:00' if at % 3 else '12:00'}" for at, row in enumerate(rows[:40])]
    Path("staff.csv").write_text("\n".join([f"{heading},return", *rows]), encoding="utf-8")
    shutil.copy(DEMO_MAP, "town.osm.gz")
    words = f"solve staff.csv --map town.osm.gz --mode {mode} --walk 0.3 --iterations 5"
    assert carpool(*words.split(), "--out", "a.carpool", "--out", "a.gpx")[0] == 0
    Path("town.osm.gz").unlink()
    monkeypatch.setenv(DATA_VARIABLE, "elsewhere")
    forget_all()
    outputs = [
        word for ending in ("gpx", "pdf", "json", "xlsx") for word in ("--out", f"b.{ending}")
    ]
    status, _, errors = carpool("export", "a.carpool", *outputs)
    assert status == 0, errors
    assert Path("a.gpx").read_bytes() == Path("b.gpx").read_bytes()


def test_the_summary_lists_who_is_collected_at_the_door(carpool):
    Path("staff.csv").write_text("id,x,y,dest_x,dest_y,wheelchairs\nA,9,0,0,0,\nB,9.1,0,0,0,1")
    options = "--mode", "shuttle", "--walk", 0.5, "--iterations", 5, "--out", "a.json"
    assert "at the door (uses a wheelchair): B\n" in carpool("solve", "staff.csv", *options)[1]
