"""Reading and writing one tariff file."""

from collections.abc import Mapping
from copy import deepcopy
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from desktop_app.catalog.checks import faults, likely_cents
from desktop_app.catalog.located_yaml import Node, Problem, TariffFileError, parse
from desktop_app.catalog.sharing import merged
from desktop_app.core.tariff import FORMAT_VERSION, Tariff
from desktop_app.files import read_bytes
from desktop_app.paths import BUILT_IN_TARIFFS

SHARED_FILE = "_shared.yaml"
LARGEST_FILE_BYTES = 2_000_000


def read_tariff_file(path: Path) -> Tariff:
    """Raises `TariffFileError` with every problem and its line."""
    return parse_tariff(_text_of(path), path)


def parse_tariff(text: str, path: Path) -> Tariff:
    """`path` names the file in messages, and is where shared parts are looked for first."""
    root, problems = parse(text, path.name)
    _refuse_newer_format(root)
    root = _with_shared_parts(root, path.parent)
    tariff = _validated(root, problems)
    if tariff:
        problems += [root.find(where).problem(message) for where, message in faults(tariff)]
        for where, price in likely_cents(tariff):
            if "$" not in (node := root.find(where)).value:
                message = (
                    f"{price} a kWh looks like cents where dollars are meant. "
                    f"Write {price}¢, or ${price} if it really is dollars."
                )
                problems.append(node.problem(message))
    if problems or tariff is None:
        raise TariffFileError(problems)
    return tariff


def tariff_text(tariff: Tariff) -> str:
    """The tariff as one self-contained file."""
    data = _as_written(tariff.model_dump(exclude_defaults=True))
    for where, price in likely_cents(tariff):
        container = data
        for step in where[:-1]:
            container = container[step]
        container[where[-1]] = f"${price:f}"
    return yaml.safe_dump(data, sort_keys=False, allow_unicode=True, width=100)


def _as_written(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_written(inner) for key, inner in value.items()}
    if isinstance(value, tuple):
        return [_as_written(inner) for inner in value]
    return f"{value:f}" if isinstance(value, Decimal) else value


def _text_of(path: Path) -> str:
    content = read_bytes(path, limit_bytes=LARGEST_FILE_BYTES)
    try:
        return content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        message = "This is not UTF-8 text. Save the file as UTF-8."
        raise TariffFileError([Problem(path.name, line, message)]) from None


def _refuse_newer_format(root: Node) -> None:
    node = root.child("format")
    if node and (written := str(node.value)[:9]).isdecimal() and int(written) > FORMAT_VERSION:
        message = "This rate was made by a newer ChargeBill. Update ChargeBill to use it."
        raise TariffFileError([node.problem(message)])


def _with_shared_parts(root: Node, folder: Path) -> Node:
    assert isinstance(root.value, dict)
    if (uses := root.value.pop("uses", None)) is None:
        return root
    for entry in uses.value if isinstance(uses.value, list) else [uses]:
        utility, _, name = str(entry.value).partition("/")
        beside = folder.name == utility and (folder / SHARED_FILE).is_file()
        file = (folder if beside else BUILT_IN_TARIFFS / utility) / SHARED_FILE
        found = utility.replace("-", "").isalnum() and file.is_file()
        part = _shared_parts(file, file.stat().st_mtime_ns).child(name) if found else None
        if part is None:
            message = f'"{entry.plain()}" is not a part of any {SHARED_FILE}. Write folder/part.'
            raise TariffFileError([entry.problem(message)])
        root = merged(root, part)
    return root


@lru_cache(maxsize=16)
def _shared_parts(file: Path, modified_ns: int) -> Node:
    root, problems = parse(_text_of(file), f"{file.parent.name}/{file.name}")
    if problems:
        raise TariffFileError(problems)
    return root


def _validated(root: Node, problems: list[Problem]) -> Tariff | None:
    """Faulty places are patched over, so that the later checks can report their faults too."""
    try:
        return Tariff.model_validate(root.plain())
    except ValidationError as error:
        errors = error.errors()
    errors = [e for e in errors if e["type"] != "too_short" or not _has_inner(e, errors)]
    problems += [root.find(e["loc"]).problem(_in_words(e)) for e in errors]
    root.value = deepcopy(root.value)
    for fault in errors:
        _patch(root, fault)
    try:
        return Tariff.model_validate(root.plain())
    except ValidationError:
        return None


def _has_inner(outer: Mapping[str, Any], errors: list[Any]) -> bool:
    """pydantic also calls a list too short when its only entries are faulty."""
    depth = len(outer["loc"])
    return any(len(e["loc"]) > depth and e["loc"][:depth] == outer["loc"] for e in errors)


def _patch(root: Node, error: Mapping[str, Any]) -> None:
    where = error["loc"]
    parent = root.find(where[:-1])
    if error["type"] == "extra_forbidden" and isinstance(parent.value, dict):
        parent.value.pop(str(where[-1]), None)
        if "on" in parent.value and "tiers" not in parent.value:
            parent.value.setdefault("price", Node("0", parent.file, parent.line))
    elif where and where[-1] == "number":
        root.find(where).value = "0"


def _in_words(error: Mapping[str, Any]) -> str:
    keys = [
        step for step in error["loc"] if isinstance(step, str) and step not in ("number", "table")
    ]
    key = keys[-1] if keys else "file"
    if error["type"] == "extra_forbidden":
        return f'Unknown key "{key}". Check its spelling and indentation, or remove it.'
    if error["type"] == "missing":
        return f'The key "{key}" is missing. Add it.'
    if error["type"] in ("model_type", "dict_type"):
        return f"{key}: this should be keys with values."
    if error["type"] == "tuple_type":
        return f"{key}: this should be a list, such as [a, b]."
    return f"{key}: {error['msg'].removeprefix('Value error, ')}."
