"""Where the shipped packs and schemas are: inside the wheel, or beside the package in a clone."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

PROTOCOLS = _ROOT / "protocols"
SAMPLE_PACKS = _ROOT / "examples" / "packs"
SCHEMAS = _ROOT / "schemas"
