"""Says why a plan is empty or short. If it is the fireflies', offers to run them with polish."""

from PySide6.QtWidgets import QWidget

from carpool_gui.model.plan import Plan
from carpool_gui.planning.search.more_time import why_more_time
from carpool_gui.planning.search.polish import needs_polish, why_short
from carpool_gui.ui.common.widgets import button, label, stack_in
from carpool_gui.ui.state.document import Document
from carpool_gui.ui.state.search_controller import SearchController, State

POLISH_TEXT = "Run with polish"
POLISH_TIP = "Run the fireflies again, and hand their result to the automatic search"


def _why(plan: Plan) -> str:
    if why := why_more_time(plan):
        return f"{why} Raise “Search for up to” in the settings, and let it run to its end."
    return why_short(plan)


class PolishOffer(QWidget):
    def __init__(self, document: Document, search: SearchController) -> None:
        super().__init__()
        self._document, self._search = document, search
        self.reason = label(style="warning")
        self._run = button(POLISH_TEXT, search.start_with_polish, tip=POLISH_TIP)
        stack_in(self, self.reason, self._run, spacing=4)
        search.state_changed.connect(self._refresh)
        document.plan_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        result = self._document.project.result
        is_current = self._search.state is State.IDLE and not self._document.outdated
        why = _why(result.plan) if result and is_current else ""
        self.reason.setText(why)
        self._run.setVisible(bool(result and needs_polish(result.plan)))
        self.setVisible(bool(why))
