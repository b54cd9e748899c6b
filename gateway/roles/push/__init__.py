"""Webhooks: deliveries and escalations, for those who cannot poll."""
