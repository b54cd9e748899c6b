"""Protocol packs as files: reading, checking and showing them."""

from gateway.packs.loader import NATIONAL, find_pack, load_pack, shipped_packs

__all__ = ["NATIONAL", "find_pack", "load_pack", "shipped_packs"]
