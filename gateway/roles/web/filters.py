"""From a list's query parameters to SQL."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from pydantic import BaseModel, Field


class Page(BaseModel):
    limit: int = Field(100, ge=1, le=5000)
    offset: int = Field(0, ge=0, le=10**9)


def conditions(wanted: Page, clauses: Mapping[str, str]) -> tuple[str, dict[str, Any]]:
    """The clauses of the parameters that were given, and the values to bind."""
    values = {
        name: value.timestamp() if isinstance(value, datetime) else value
        for name, value in wanted.model_dump(exclude_none=True).items()
    }
    return " AND ".join(("1", *(clauses[name] for name in clauses if name in values))), values
