"""A pack laid out in French for a doctor to check against the text, line by line."""
