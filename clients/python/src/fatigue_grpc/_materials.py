"""Material files: a Material as proto3 JSON."""

from os import PathLike
from pathlib import Path

from google.protobuf import json_format

from . import v1


def load_material(path: str | PathLike[str]) -> v1.Material:
    """Reads a material file. One with a misspelt field raises a ValueError that names it."""
    try:
        return json_format.Parse(Path(path).read_text(encoding="utf-8-sig"), v1.Material())
    except json_format.ParseError as error:
        raise ValueError(f"{path} is not a material: {error}") from None


def save_material(material: v1.Material, path: str | PathLike[str]) -> None:
    """Writes a material file."""
    Path(path).write_text(json_format.MessageToJson(material) + "\n", encoding="utf-8")
