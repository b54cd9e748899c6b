"""The open cases: filing, linking, storing and waking them, live or in a replay."""
