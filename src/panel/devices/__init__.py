"""The kinds of device that a station can be built from."""

from collections.abc import Mapping

from panel.devices.controls.button import Button
from panel.devices.controls.field import Section, Switch
from panel.devices.controls.key import Key
from panel.devices.controls.key_lock import KeyLock
from panel.devices.controls.lamp import Lamp
from panel.devices.controls.lever import Lever
from panel.devices.custom import CustomChart
from panel.devices.hand_worked.hand_points import (
    DerailerIndicator,
    HandDerailer,
    HandPoints,
    PointIndicator,
)
from panel.devices.hand_worked.hand_signals import HandSignal, Reminder
from panel.devices.hand_worked.simple_signals import CrossingDistant, CrossingSignal, EntrySignal
from panel.devices.relay.crossing import Crossing
from panel.devices.relay.line_block import LineBlock
from panel.devices.relay.points import Derailer, Points
from panel.devices.relay.relay_route import Route
from panel.devices.relay.relay_signals import DwarfSignal, MainSignal, ShuntingSignal, WaitingSignal
from panel.devices.relay.relays import Bell, Latch, Release, Toggle
from panel.devices.routing import ROUTING
from panel.devices.spec import Spec

_SPECS: tuple[type[Spec], ...] = (
    *(Lever, Button, Key, Section, Switch),
    *(Route, LineBlock, Crossing, Points, Derailer, KeyLock),
    *(MainSignal, DwarfSignal, ShuntingSignal, WaitingSignal),
    *(HandPoints, HandDerailer, PointIndicator, DerailerIndicator),
    *(EntrySignal, CrossingSignal, CrossingDistant, HandSignal, Reminder),
    *(Latch, Toggle, Release, Bell, Lamp, CustomChart),
    *ROUTING,
)
KINDS: Mapping[str, type[Spec]] = {spec.kind: spec for spec in _SPECS}
