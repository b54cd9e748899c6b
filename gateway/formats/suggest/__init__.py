"""A first mapping for an export, from its headers and values. A person finishes it."""

from gateway.formats.suggest.draft import Draft, draft
from gateway.formats.suggest.sample import sample
from gateway.formats.suggest.writing import written

__all__ = ["Draft", "draft", "sample", "written"]
