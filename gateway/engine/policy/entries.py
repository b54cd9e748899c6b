"""What all the entries of a pack share."""

from typing import Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from gateway.events.base import Word


class Strict(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", populate_by_name=True)


class Basis(Word):
    OFFICIAL = "official"
    INTERPRETATION = "interpretation"
    LOCAL_DEFAULT = "local_default"


_MARKS = {Basis.INTERPRETATION: "interprétation", Basis.LOCAL_DEFAULT: "choix local"}


class Cited(Strict):
    """An entry cites its paragraph, or says that it has none."""

    ref: str | None = Field(None, description="The paragraph of the official text.")
    basis: Basis = Basis.OFFICIAL
    note: str | None = Field(None, description="For the reviewer: how the text was read, and why.")

    @model_validator(mode="after")
    def _cites(self) -> Self:
        if not self.ref and self.basis is not Basis.LOCAL_DEFAULT:
            raise ValueError("give its paragraph in `ref`, or mark it `basis: local_default`")
        return self

    @property
    def reference(self) -> str:
        mark = _MARKS.get(self.basis)
        return f"{self.ref} ({mark})" if self.ref and mark else self.ref or str(mark)


class Wording(Strict):
    fr: str
    en: str
