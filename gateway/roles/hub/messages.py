"""Kept until the doctor imports it from `settings`."""

from gateway.roles.hub.settings import hub_partners

__all__ = ["hub_partners"]
