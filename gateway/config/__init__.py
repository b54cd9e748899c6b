"""Configuration: territories, partners, and one section for each part of the gateway."""

from gateway.config.settings import Config, load_config
from gateway.config.sites import Format, Partner, Territory

__all__ = ["Config", "Format", "Partner", "Territory", "load_config"]
