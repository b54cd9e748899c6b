"""Timers, retention and monitoring."""

from typing import Literal

from pydantic import Field

from gateway.config.base import Section


class Timers(Section):
    grace_seconds: float = Field(
        10, ge=0, description='How long an "at once" rule waits for an earlier event on its way.'
    )
    stall_seconds: float = Field(
        60, gt=0, description="How long a due timer waits for unread input before it fires anyway."
    )
    clock_tolerance_seconds: float = Field(
        30, ge=0, description="An event dated further ahead than this counts from its arrival."
    )
    heartbeat_seconds: float = Field(5, gt=0, description="How often rules reports on itself.")


class Retention(Section):
    case_hours: float = Field(24, gt=0, description="A case with no news for this long expires.")
    transit_days: float = Field(7, gt=0, description="Input, events, output and alerts topics.")
    journal_days: float = Field(90, gt=0, description="The journal, and the web role's copy.")
    rejected_days: float = Field(30, gt=0)
    audit_days: float = Field(
        365, gt=0, description="The web role's audit trail. A local default, not a legal rule."
    )


class Monitoring(Section):
    host: str = "127.0.0.1"
    port: int = Field(9464, ge=0, le=65535, description="/metrics, /healthz, /readyz. 0: any.")
    log_level: Literal["debug", "info", "warning", "error"] = "info"
