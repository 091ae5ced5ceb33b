"""Write the API reference as Quarto Markdown, from the `__all__` list of the package and of each part."""

import inspect
from functools import cached_property
from importlib import import_module
from types import ModuleType

import ukla_nb

FIRST = ("denoise", "Fit", "read_counts")


def signature(function: object) -> str:
    "Names and defaults only: the annotations would bury them."
    parameters = inspect.signature(function).parameters.values()
    bare = [parameter.replace(annotation=parameter.empty) for parameter in parameters]
    return str(inspect.Signature([parameter for parameter in bare if parameter.name not in ("self", "cls")]))


def description(name: str, member: object) -> str:
    "Docstrings are written in Markdown."
    text = inspect.getdoc(member)
    if not text:
        raise SystemExit(f"{name} is public and has no docstring.")
    return text


def heading(level: int, name: str, anchor: str, kind: str) -> str:
    return f"{'#' * level} `{name}` {{#{anchor} .api .{kind}}}"


def call(name: str, function: object) -> str:
    return f"```python\n{name}{signature(function)}\n```"


def member_entries(cls: type, anchor: str) -> list[str]:
    "The public properties and methods that the package itself defines on a class."
    blocks = []
    own_classes = [base for base in reversed(cls.__mro__) if base.__module__.startswith("ukla_nb")]
    members = {name: member for base in own_classes for name, member in vars(base).items()}
    for name, member in members.items():
        if name.startswith("_"):
            continue
        names = f"{cls.__name__}.{name}", f"{anchor}.{name}"
        if isinstance(member, classmethod | staticmethod):
            member = member.__func__
        if isinstance(member, property | cached_property):
            blocks += [heading(4, *names, "property"), description(names[0], member)]
        elif inspect.isfunction(member) and member.__module__.startswith("ukla_nb"):
            blocks += [heading(4, *names, "method"), call(name, member), description(names[0], member)]
    return blocks


def entry(name: str, anchor: str, member: object) -> list[str]:
    home = getattr(member, "__module__", "")
    if not home.startswith("ukla_nb."):
        return [heading(3, name, anchor, "constant"), f"```python\n{member!r}\n```"]
    notebook = home.removeprefix("ukla_nb.").replace(".", "/")
    body = [description(name, member), f"[Defined in [{notebook}]({notebook}.ipynb).]{{.defined}}"]
    if not inspect.isclass(member):
        return [heading(3, name, anchor, "function"), call(name, member), *body]
    if issubclass(member, Exception):
        return [heading(3, name, anchor, "exception"), *body]
    is_built_by_users = not any(name.startswith("_") for name in inspect.signature(member).parameters)
    head = [heading(3, name, anchor, "class"), *([call(name, member)] if is_built_by_users else [])]
    return [*head, *body, *member_entries(member, anchor)]


def section(module: ModuleType) -> str:
    blocks = [heading(2, module.__name__, module.__name__, "module"), inspect.getdoc(module).split("\n\n")[0]]
    names = [name for name in FIRST if name in module.__all__] + module.__all__
    for name, member in {name: getattr(module, name) for name in names}.items():
        if not inspect.ismodule(member):
            blocks += entry(name, f"{module.__name__}.{name}", member)
    return "\n\n".join(blocks)


def reference_markdown() -> str:
    parts = [name for name in ukla_nb.__all__ if inspect.ismodule(getattr(ukla_nb, name))]
    modules = [ukla_nb, *(import_module(f"ukla_nb.{name}") for name in parts)]
    return "\n\n".join(map(section, modules)) + "\n"
