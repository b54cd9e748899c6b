"""What the roles run in: wiring, metrics, probes, logging and memory tuning."""
