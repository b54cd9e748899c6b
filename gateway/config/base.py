from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """One table of gateway.toml. A misspelt key is an error, not a silent default."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", hide_input_in_errors=True, allow_inf_nan=False
    )
