"""What gateway.toml and the mapping files have in common."""

import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from gateway import text
from gateway.errors import GatewayError, explain


class Section(BaseModel):
    """One table of gateway.toml. A misspelt key is an error, not a silent default."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", hide_input_in_errors=True, allow_inf_nan=False
    )


def read_toml(path: Path, tidy: Callable[[str], str] = str) -> dict[str, Any]:
    """In whatever encoding and line ends it was saved. Raises GatewayError."""
    try:
        source = tidy(text.decode(path.read_bytes()))
        return tomllib.loads("\n".join([*source.splitlines(), ""]))
    except OSError as error:
        raise GatewayError(f"{path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise GatewayError(f"{path}: not valid TOML: {error}") from None


def wrong_settings(error: ValidationError) -> str:
    return explain(error).replace("Extra inputs are not permitted", "unknown setting")
