"""An async client for the HTTP API."""

from gateway.client.session import ApiError, Client

__all__ = ["ApiError", "Client"]
