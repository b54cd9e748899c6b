"""The rules role: delivers, gives verdicts and raises alerts."""
