"""The fault that an instructor can give a device: an input named `fault.<device>`."""

from panel.devices.controls.inputs import input_chart
from panel.devices.spec import Device
from panel.devices.traits import Trait
from panel.logic.charts import Role
from panel.logic.conditions import ASSUMED, Condition, is_
from panel.words import Message, msg


def failure_of(device: str) -> str:
    """The name of this device's fault, whether or not it has one."""
    return f"fault.{device}"


def working(device: str) -> Condition:
    """Holds while the fault is off. The device must be built `with_failure`."""
    return is_(failure_of(device), "off").citing(ASSUMED)


def with_failure(device: Device, symptom: Message) -> list[Device]:
    """The device and its fault. `symptom` says what is wrong with `{name}`."""
    chart = input_chart(failure_of(device.name), Role.FIELD, ("off", "on"))
    says = {
        "off": msg("{name}: no fault", name=device.label),
        "on": symptom.about(name=device.label),
    }
    label = msg("the fault in {name}", name=device.label)
    return [device, Device(chart, "failure", label, says, about=device.name, traits=Trait.NOTED)]
