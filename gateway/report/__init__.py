"""The joint quality report: journal entries, then cases, then figures, then a page or a table."""
