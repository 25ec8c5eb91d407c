"""Signatures and commands as plain data, so that a release's can be compared with today's."""

import inspect

import click

_LITERAL = (bool, int, float, str)


def parameters_of(function, with_defaults=False):
    """Each parameter's kind and whether it is required, in order."""
    described = {}
    for name, each in inspect.signature(function).parameters.items():
        is_variadic = each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        required = each.default is each.empty and not is_variadic
        described[name] = {"kind": each.kind.name.lower(), "required": required}
        if with_defaults and isinstance(each.default, _LITERAL):
            described[name]["default"] = each.default
    return described


def commands_of(command, name="panel"):
    """This command and all below it, each with its arguments in order and its options by flag."""
    context = click.Context(command, **command.context_settings)
    arguments, options = [], {}
    for each in command.get_params(context):
        if isinstance(each, click.Argument):
            arguments.append({"name": each.human_readable_name, **_described(each)})
        else:
            options |= dict.fromkeys((*each.opts, *each.secondary_opts), _described(each))
    found = {name: {"arguments": arguments, "options": options}}
    if isinstance(command, click.Group):
        for word in command.list_commands(context):
            found |= commands_of(command.get_command(context, word), f"{name} {word}")
    return found


def _described(parameter):
    is_flag = getattr(parameter, "is_flag", False)
    described = {"values": 0 if is_flag else parameter.nargs, "required": parameter.required}
    if not is_flag and isinstance(parameter.default, _LITERAL):
        described["default"] = parameter.default
    if isinstance(parameter.type, click.Choice):
        described["choices"] = list(map(str, parameter.type.choices))
    return described
