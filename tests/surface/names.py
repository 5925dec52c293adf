"""The public names that can be read off the code: commands, variables, files, words and Python's exports."""

import dis
import inspect
import re
from typing import is_typeddict

import click

import livexva
from livexva.files import history, reading, settings, tables, trades
from livexva.messages import EVENT_KINDS, enum_names
from livexva.v1.analysis_pb2 import Scenarios
from livexva.v1.settings_pb2 import Settings
from livexva_cli.main import cli
from livexva_engine import methods
from livexva_engine.book import limits, setup
from livexva_engine.capital.rules import BASEL
from livexva_server import status
from livexva_server.access import ROLES
from tests.support import ROOT
from tests.surface.calculator import calculator_keys
from tests.surface.listing import REQUIRED, Listing

_PROTOCOLS = ("__enter__", "__exit__", "__aenter__", "__aexit__", "__call__")


def declared() -> Listing:
    exports = (
        pair
        for module in (livexva, methods)
        for name in module.__all__
        for pair in _export(f"python {module.__name__}.{name}", getattr(module, name))
    )
    return (
        dict([*_commands("command livexva", cli), *_variables(), *_files(), *_words(), *_reasons(), *exports])
        | calculator_keys()
    )


def _given(traits):
    return [trait for trait, holds in traits.items() if holds]


def _commands(path, command):
    """An argument's name is only for the help, so it goes by its position."""
    arguments = [one for one in command.params if isinstance(one, click.Argument)]
    members = {f"argument {number}": _traits(command, one) for number, one in enumerate(arguments, 1)}
    for option in (one for one in command.params if isinstance(one, click.Option)):
        members |= dict.fromkeys((*option.opts, *option.secondary_opts), _traits(command, option))
    yield path, members
    for name, inner in getattr(command, "commands", {}).items():
        yield from _commands(f"{path} {name}", inner)


def _traits(command, parameter):
    is_flag, default = getattr(parameter, "is_flag", False), parameter.default
    is_tuning = command.name == "serve" and isinstance(default, int | float)  # a release may retune its capacities
    return _given(
        {
            "flag" if is_flag else "value": True,
            REQUIRED: parameter.required,
            "repeats": parameter.multiple or parameter.nargs == -1,
            f"${parameter.envvar}": parameter.envvar,
            f"default {default}": isinstance(default, str | int | float) and default and not is_tuning,
            **{f"takes {choice}": True for choice in getattr(parameter.type, "choices", ())},
        }
    )


def _variables():
    """Those that stand in for a flag are among its traits."""
    source = "".join(path.read_text() for path in ROOT.glob("client/livexva/**/*.py"))
    yield "environment of the client", {name: [] for name in sorted(re.findall(r'"(LIVEXVA_\w+)"', source))}


def _files():
    for layout in (*reading.OURS.values(), history._LAYOUT):
        columns = {name: _given({REQUIRED: name in layout.required}) for name in layout.columns}
        for kind in (kind for kind, its in tables.LAYOUTS.items() if its is layout):
            for field in (field for field in kind.DESCRIPTOR.fields if field.enum_type):
                columns[field.name] += [f"takes {word}" for word in enum_names(field.enum_type)]
        yield f"file {layout.name}.csv", columns
    yield "file settings.toml", {key: [] for key in (*_message_keys(Settings.DESCRIPTOR), settings.HISTORY_KEY)}
    yield "file settings.toml, capital.rules", {key: [] for key in _table_keys(BASEL)}
    yield "file scenarios.toml", {key: [] for key in _message_keys(Scenarios.DESCRIPTOR)}


def _message_keys(message, prefix=""):
    for field in message.fields:
        name, inner = prefix + field.name, field.message_type
        if inner and inner.GetOptions().map_entry:
            name, inner = f"{name}.*", inner.fields_by_name["value"].message_type
        yield from _message_keys(inner, f"{name}.") if inner and inner.file.package == "livexva.v1" else [name]


def _table_keys(table, prefix=""):
    for key, value in table.items():
        yield from _table_keys(value, f"{prefix}{key}.") if isinstance(value, dict) else [prefix + key]


def _words():
    """Choices that the messages hold as text, so that buf cannot see them."""
    for owner, words in {
        "a trade's type": trades.TRADE_TYPES,
        "a limit's metric": (*limits.MEASURES, *limits.CHARGES),
        "capital.approaches": setup.APPROACHES,
        "capital.exposure_method": setup.EXPOSURE_METHODS,
        "a token's role": ROLES,
        "an event's kind": EVENT_KINDS,
    }.items():
        yield f"words for {owner}", {word: [] for word in words}


def _reasons():
    yield "reasons for an error", {reason: [code.name] for code, reason in status.CODES.values()}


def _export(path, thing):
    if is_typeddict(thing):
        yield path, {name: _given({REQUIRED: name in thing.__required_keys__}) for name in thing.__annotations__}
    elif inspect.isclass(thing):
        yield from _class(path, thing)
    else:
        yield f"{path}()", _parameters(thing)


def _class(path, kind):
    ours = [base for base in kind.__mro__ if base.__module__.startswith("livexva")]
    names = {name for base in ours for name in vars(base)}
    names |= {name for base in ours for name in inspect.get_annotations(base)}
    steps = dis.get_instructions(kind.__init__) if "__init__" in names else ()
    names |= {step.argval for step in steps if step.opname == "STORE_ATTR"}  # such as an error's `reason`
    # Callers catch an error by its bases. Other classes' bases are only how they are built.
    members = {f"caught as {base.__name__}": [] for base in kind.__mro__[1:-2] if issubclass(kind, Exception)}
    for name in sorted(name for name in names if not name.startswith("_") or name in _PROTOCOLS):
        member = getattr(kind, name, None)
        if callable(member):
            is_async = inspect.iscoroutinefunction(member) or inspect.isasyncgenfunction(member)
            members[name] = ["async method" if is_async else "method"]
            yield f"{path}.{name}()", _parameters(member)
        else:
            members[name] = ["attribute"]
    yield path, members
    if names & {"__init__", "__new__"}:
        yield f"{path}()", _parameters(kind)


def _parameters(function):
    members, given = {}, inspect.signature(function).parameters.values()
    for number, one in enumerate((one for one in given if one.name != "self"), 1):
        if one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD):
            members["*" if one.kind == one.VAR_POSITIONAL else "**"] = []
        else:
            members[one.name] = _given(
                {
                    f"position {number}": one.kind != one.KEYWORD_ONLY,
                    "keyword": one.kind != one.POSITIONAL_ONLY,
                    REQUIRED if one.default is one.empty else f"default {one.default!r}": True,
                }
            )
    return members
