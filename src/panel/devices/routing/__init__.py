"""General route interlocking.

Each of these devices states only its own row of the table: a route lists its points and sections,
and points list the sections that they lie in. `RouteTable` works out the rest, such as which routes
conflict and which lock each set of points, and every device then builds its chart from it.
"""

from panel.devices.routing.itinerary import Itinerary
from panel.devices.routing.overlap import Overlap
from panel.devices.routing.point_machine import PointMachine
from panel.devices.routing.restriction import Restriction
from panel.devices.routing.route import ShuntingRoute, TrainRoute
from panel.devices.routing.route_signals import DistantSignal, RouteDwarf, RouteSignal
from panel.devices.spec import Spec

ROUTING: tuple[type[Spec], ...] = (
    *(TrainRoute, ShuntingRoute, Itinerary, Overlap, PointMachine, Restriction),
    *(RouteSignal, RouteDwarf, DistantSignal),
)
