"""The package keeps every parameter and attribute that api/python.txt records."""

import dataclasses
import inspect
from pathlib import Path

import posmat


def items(module):
    for name in module.__all__:
        item, path = getattr(module, name), f"{module.__name__}.{name}"
        yield path
        if inspect.ismodule(item):
            yield from items(item)
        elif dataclasses.is_dataclass(item):
            names = {field.name for field in dataclasses.fields(item)} | set(dir(item))
            yield from (f"{path}.{name}" for name in names if not name.startswith("_"))
        elif inspect.isfunction(item):
            for k, p in enumerate(inspect.signature(item).parameters.values()):
                place = "" if p.kind == p.KEYWORD_ONLY else f"{k}: "
                yield f"{path}({place}{p.name}{'' if p.default is p.empty else f'={p.default!r}'})"


def test_the_recorded_interface():
    recorded = set((Path(__file__).parents[3] / "api/python.txt").read_text().splitlines())
    found = set(items(posmat))
    assert not recorded - found, "these were released, and must stay"
    assert not found - recorded, "add these to api/python.txt"
