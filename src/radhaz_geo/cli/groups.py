"""Lets a command take a NamedTuple of flags as one parameter. typer sees its fields."""

import functools
import inspect
from collections.abc import Callable
from typing import Any


def spread(command: Callable[..., None]) -> Callable[..., None]:
    own = inspect.signature(command).parameters
    groups = {name: p.annotation for name, p in own.items() if hasattr(p.annotation, "_field_defaults")}
    parameters = [
        parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for name, whole in own.items()
        for parameter in (inspect.signature(groups[name]).parameters.values() if name in groups else [whole])
    ]

    @functools.wraps(command)
    def gathered(**flags: Any) -> None:
        grouped = {name: group(*map(flags.pop, group._fields)) for name, group in groups.items()}
        command(**grouped, **flags)

    gathered.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    gathered.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return gathered
