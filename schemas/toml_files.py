"""Reading TOML files into pydantic models, with errors that name the key and the value."""

import codecs
import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from .errors import InputError, did_you_mean

MAX_TOML_BYTES = 1_000_000

Model = TypeVar("Model", bound=BaseModel)


class StrictModel(BaseModel):
    """Refuses unknown keys and non-finite numbers, so that a slip is never ignored."""

    # Each is built on first use, so that a command waits only for those that it needs.
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def load_toml(model: type[Model], path: Path) -> Model:
    return validate_toml(model, read_toml(path), path)


def read_toml(path: Path) -> dict[str, Any]:
    """Parse a TOML file in any encoding that Notepad offers."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_TOML_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    if len(content) > MAX_TOML_BYTES:
        raise InputError(f"{path} is over the limit of 1 MB for a TOML file. Shorten it.")
    text = ""
    try:
        text = _decode(content, path).replace("\r\n", "\n").replace("\r", "\n")
        return tomllib.loads(unicodedata.normalize("NFC", text))
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path} is not valid TOML: {error}.{_odd_character(text, str(error))} Correct it "
            "there. Text goes in straight quotes, and a path with backslashes in single ones."
        ) from error


def _odd_character(text: str, fault: str) -> str:
    """Pasted text brings spaces, dashes and quotes that look like the plain ones."""
    if not (place := re.search(r"at line (\d+), column (\d+)", fault)):
        return ""
    found = text.split("\n")[int(place[1]) - 1][int(place[2]) - 1 :][:1]
    if found.isascii():
        return ""
    return f" The character there is U+{ord(found):04X}, {unicodedata.name(found, 'unnamed')}."


def _decode(content: bytes, path: Path) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        # Western text has few accented letters in a row, and other code pages have little else.
        # A pair that is a letter in UTF-8 shows that the file mixes the two.
        if re.search(rb"(?m)^[^#\n]*([\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf])", content):
            raise InputError(
                f"{path} is in a code page that cannot be told from its bytes. Save it as UTF-8."
            ) from None
        return content.decode("cp1252", "replace")


def validate_toml(model: type[Model], content: Mapping[str, Any], path: Path) -> Model:
    """Check parsed TOML against a model, reporting every mistake at once."""
    try:
        return model.model_validate(content)
    except ValidationError as error:
        lines = [f"  {line}" for line in describe_errors(model, error)]
        raise InputError("\n".join([f"{path} has settings to correct:", *lines])) from error


def describe_errors(model: type[BaseModel], error: ValidationError) -> Iterator[str]:
    """One line for each mistake: the key, its value and what is allowed."""
    for mistake in error.errors():
        key = "".join(
            f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in mistake["loc"]
        ).lstrip(".")
        message = mistake["msg"].removeprefix("Value error, ").rstrip(".")
        if mistake["type"] == "extra_forbidden":
            hint = did_you_mean(str(mistake["loc"][-1]), _keys(model))
            yield f"{key} is not a known setting.{hint or ' Remove it.'}"
        elif mistake["type"] == "missing":
            yield f"{key} is missing. Add it."
        elif isinstance(mistake["input"], dict):
            yield f"{key}: {message}." if key else f"{message}."
        else:
            yield f"{key} = {mistake['input']!r}: {message}.{_percent_hint(mistake)}"


def _percent_hint(mistake: ErrorDetails) -> str:
    limits, value = mistake.get("ctx", {}), mistake["input"]
    is_share = limits.get("le", limits.get("lt", 2)) <= 1
    if is_share and isinstance(value, int | float) and 1 < value < 100:
        return f" Write {value:g}% as {value / 100:g}."
    return ""


def _keys(model: type[BaseModel]) -> set[str]:
    schema = model.model_json_schema()
    tables = [schema, *schema.get("$defs", {}).values()]
    return {key for table in tables for key in table.get("properties", {})}
