"""Event gateway between fire-service call centres (CTA/CODIS) and SAMU dispatch (CRRA)."""

__version__ = "0.2.0"
