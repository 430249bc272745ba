"""What a plan says of itself when its search needed more time."""

from msgspec.structs import replace

from carpool_gui.model.plan import NO_ROOM, OUT_OF_TIME, Plan
from carpool_gui.wording import count_of


def cut_short(plan: Plan) -> Plan:
    """Those whom the search left out are not told that there is no room."""
    unserved = (
        replace(each, reason=OUT_OF_TIME) if each.reason == NO_ROOM else each
        for each in plan.unserved
    )
    return replace(plan, unserved=tuple(unserved))


def why_more_time(plan: Plan) -> str:
    """Nothing, unless the search ended while it was still fitting people in."""
    if not (waiting := sum(each.reason == OUT_OF_TIME for each in plan.unserved)):
        return ""
    return (
        "More time is needed. The search ended while it was still fitting people in, with "
        f"{count_of(waiting, 'trip')} not yet placed. There may not be room for them all."
    )
