"""Describes the public interface. names.json is what this gave for version 0.1."""

import inspect

import variatelab as vl

# Only `fit` and its kin make these, so their constructors are not public.
MADE_BY_US = ("Model", "JointModel", "SteadyState")


def parameters(function):
    """Each argument as it would be declared: a keyword-only one after a star, and its default."""
    marks = {"KEYWORD_ONLY": "*, ", "VAR_KEYWORD": "**", "VAR_POSITIONAL": "*"}
    return [
        marks.get(each.kind.name, "")
        + name
        + ("" if each.default is each.empty else f"={each.default!r}")
        for name, each in inspect.signature(function).parameters.items()
        if not name.startswith("_")
    ]


def public_names():
    """Map each public name to its arguments, which are None if it is no function."""
    found = {}
    for prefix, module in {"": vl, "goodness.": vl.goodness, "randomness.": vl.randomness}.items():
        for name in module.__all__:
            thing = getattr(module, name)
            is_class = inspect.isclass(thing)
            built_in = is_class and issubclass(thing, str | Exception)
            plain = not callable(thing) or built_in or name in MADE_BY_US
            found[prefix + name] = None if plain else parameters(thing)
            if is_class:
                found |= {f"{prefix}{name}.{key}": x for key, x in members(thing).items()}
    return found


def members(kind):
    names = {name for name in dir(kind) if not hasattr(str, name) or not issubclass(kind, str)}
    names |= {name for each in kind.__mro__ for name in inspect.get_annotations(each)}
    names -= set(dir(Exception))
    methods = {name: getattr(kind, name, None) for name in sorted(names) if name[0] != "_"}
    return {name: parameters(x) if inspect.isfunction(x) else None for name, x in methods.items()}
