"""Which sections each set of points lies in. A route table does not say."""

from collections import defaultdict
from collections.abc import Sequence

from panel.authoring.tables.route_table import Route, Table
from panel.frozen import frozen


@frozen
class Under:
    """The sections that one set of points is taken to lie in, and whether that is in doubt."""

    sections: tuple[str, ...]
    is_doubtful: bool = False


def sections_under(table: Table) -> dict[str, Under]:
    """Too many sections only hold the points for longer, so a doubt is settled that way."""
    users: dict[str, dict[str, list[Route]]] = defaultdict(lambda: defaultdict(list))
    for route in table.routes:
        for points, sign in route.points.items():
            users[points][sign].append(route)
    return {points: _under(by_sign) for points, by_sign in users.items()}


def _under(by_sign: dict[str, list[Route]]) -> Under:
    routes = [route for each in by_sign.values() for route in each]
    common = _common(routes)
    every = tuple(dict.fromkeys(section for route in routes for section in route.sections))
    if "-" not in by_sign:  # no route throws them, so none is held up by the widest guess
        return Under(every, not common)
    if _meet_only_where_they_end(routes, common):  # so the points may lie just before that track
        last = {section for route in routes for section in route.sections[-len(common) - 1 :]}
        return Under(tuple(section for section in every if section in last), True)
    if common:
        return Under(common)
    # Some routes hold them only as flank or overlap. Where they lie, both positions are run over.
    run_over = [{s for route in each for s in route.sections} for each in by_sign.values()]
    return Under(tuple(s for s in every if all(s in each for each in run_over)) or every, True)


def _meet_only_where_they_end(routes: Sequence[Route], common: tuple[str, ...]) -> bool:
    """A track of several sections is known by being entered from both ends."""
    endings = {route.sections[-len(common) :] for route in routes}
    is_track = len(common) == 1 or (len(endings) > 1 and endings <= {common, common[::-1]})
    return len(routes) > 1 and is_track and all(set(each) == set(common) for each in endings)


def _common(routes: Sequence[Route]) -> tuple[str, ...]:
    return tuple(s for s in routes[0].sections if all(s in route.sections for route in routes))
