"""The bar over the map that offers streets to a project that has none."""

from PySide6.QtWidgets import QFrame, QHBoxLayout

from carpool_gui.planning.inputs.maps.wrong_map import WRONG_MAP, wrong_map
from carpool_gui.planning.inputs.street_setup import unsettled_addresses
from carpool_gui.travel.choice import street_router
from carpool_gui.ui.actions.streets import StreetActions
from carpool_gui.ui.common.theme import icon
from carpool_gui.ui.common.widgets import button, label
from carpool_gui.ui.map.map_choices import MapChoices
from carpool_gui.ui.state.document import Document


class StreetsOffer(QFrame):
    def __init__(self, document: Document, actions: StreetActions) -> None:
        super().__init__()
        self._document, self._actions, self._declined = document, actions, False
        self._asked_elsewhere = False
        self.setObjectName("offer")
        self.text = label()
        self._choices = MapChoices(actions)
        self._look_up = button(
            "Look up online…",
            actions.look_up_online,
            tip="You are asked before any address is sent",
        )
        close = button("", self._decline, "link", "Not now. The Streets menu has these too.")
        close.setIcon(icon("close"))
        close.setAccessibleName("Not now")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 5, 8, 5)
        layout.addWidget(self.text, 1)
        for part in self._choices, self._look_up, close:
            layout.addWidget(part)
        actions.maps.changed.connect(self._refresh)
        document.opened.connect(self._offer_afresh)
        document.scenario_changed.connect(self._refresh)
        self._refresh()

    def stand_back(self, asked_elsewhere: bool) -> None:
        """While a question offers the same."""
        if asked_elsewhere != self._asked_elsewhere:
            self._asked_elsewhere = asked_elsewhere
            self._refresh()

    def _offer_afresh(self) -> None:
        self._declined = False
        self._refresh()

    def _decline(self) -> None:
        self._declined = True
        self.hide()

    def _refresh(self) -> None:
        scenario, text = self._document.scenario, ""
        streets, waiting = scenario.streets, unsettled_addresses(scenario, again=False)
        if streets and streets.map_file and not street_router(streets):
            text = f"The map “{streets.map_name}” is missing."
        elif why := wrong_map(scenario):
            text = f"{WRONG_MAP}: {why}"
        elif waiting:
            text = "To find the addresses, add a street map."
        elif scenario.geographic and not (streets or scenario.matrix):
            text = "Distances are straight lines so far."
        if text and (region := self._actions.maps.downloading):
            text = f"The map of {region.name} is on its way."
        if text and not self._declined:
            self._choices.refresh()
        self.text.setText(text)
        self._look_up.setVisible(bool(waiting))
        self.setVisible(bool(text) and not (self._declined or self._asked_elsewhere))
