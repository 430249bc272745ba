"""A scenario in counts alone, for the log and for bug reports."""

from carpool_gui.model.scenario import Scenario


def _travel(scenario: Scenario) -> str:
    if scenario.streets:
        return "OSRM" if scenario.streets.osrm_url else "street map"
    if scenario.matrix:
        return "matrix"
    return "straight lines" if scenario.geographic else "plane"


def sizes_of(scenario: Scenario) -> str:
    """Holds nothing personal."""
    rules = scenario.rules
    facts = {
        "mode": scenario.mode.value,
        "travel": _travel(scenario),
        "people": len(scenario.people),
        "destinations": len(scenario.destinations),
        "depots": len(scenario.depots),
        "vehicles": sum(each.count for each in scenario.vehicles),
        "rules": len(rules.together) + len(rules.apart) + len(rules.locks),
    }
    return ", ".join(f"{name}: {value}" for name, value in facts.items())
