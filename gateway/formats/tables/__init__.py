"""Rows of cells to events, through a mapping: for exports, and for a partner's own JSON."""
