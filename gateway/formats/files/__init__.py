"""Events from files as offices save them: JSON, JSON Lines, Hub Santé XML, CSV and xlsx."""
