"""The long-running roles, and what they share."""
