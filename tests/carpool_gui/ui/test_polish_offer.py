from msgspec.structs import replace

from carpool_gui.model.plan import OUT_OF_TIME
from carpool_gui.model.project import SearchSettings
from carpool_gui.ui.state.search_controller import State
from tests.carpool_gui.scenarios import CLASHING_BOOKINGS

BRIEF = SearchSettings("firefly", parameters={"iterations": 1, "fireflies": 2})


def open_clash(planner):
    planner.choose_file("bookings.txt").write_text(CLASHING_BOOKINGS)
    planner.press("Open a file")
    planner.until(lambda: planner.document.scenario.people)
    planner.document.change("Fireflies", replace(planner.document.project, search=BRIEF))


def polish(planner):
    planner.press("Run with polish")
    planner.until(lambda: planner.search.state is State.IDLE)
    assert planner.document.project.result.plan.routes
    assert planner.document.project.search == BRIEF


def test_an_empty_plan_says_why_and_a_button_polishes_it(planner):
    open_clash(planner)
    planner.build()
    offer = planner.workspace.run_bar.polish
    assert "the plan is empty" in offer.reason.text()
    polish(planner)
    assert not offer.isVisible()


def test_a_plan_that_was_cut_short_asks_for_more_time(planner):
    open_clash(planner)
    planner.build()
    project = planner.document.project
    unserved = tuple(replace(each, reason=OUT_OF_TIME) for each in project.result.plan.unserved)
    result = replace(project.result, plan=replace(project.result.plan, unserved=unserved))
    planner.document.change("Stop", replace(project, result=result))
    offer = planner.workspace.run_bar.polish
    assert offer.isVisible()
    assert offer.reason.text().startswith("More time is needed.")


def test_a_watched_search_that_falls_short_offers_polish(planner):
    open_clash(planner)
    planner.press("Watch")
    swarm = planner.workspace.swarm
    planner.until(lambda: swarm.player.current)
    planner.press("Done")
    planner.until(swarm.offer.isVisible)
    polish(planner)
