"""Lists the package's public names, and those of their arguments, as a release pins them."""

import enum
import inspect
import re

import trapeze


def arguments_of(thing):
    try:
        return list(inspect.signature(thing).parameters)
    except (TypeError, ValueError):
        # pybind11 gives each overload's signature as a line of the docstring.
        lines = re.findall(r"^(?:\d+\. )?\w+\(.*\) -> ", thing.__doc__ or "", re.MULTILINE)
        return re.findall(r"[(, ](\w+): ", " ".join(lines))


def names_in(scope, prefix):
    for name, thing in vars(scope).items():
        if name.startswith("_") or inspect.ismodule(thing):
            continue
        yield prefix + name
        thing = getattr(scope, name)
        if inspect.isclass(thing):
            yield from names_in(thing, f"{prefix}{name}.")
            if issubclass(thing, enum.Enum):
                continue
            thing = vars(thing).get("__init__") or vars(thing).get("__new__")
        if callable(thing):
            for argument in arguments_of(thing):
                if not re.fullmatch(r"self|_?cls|arg\d+|args|kwargs", argument):
                    yield f"{prefix}{name}({argument})"


def public_names():
    return set(names_in(trapeze, ""))


if __name__ == "__main__":
    print("\n".join(sorted(public_names())))
