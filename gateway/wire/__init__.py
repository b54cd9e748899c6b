"""A public import path. The code is in `gateway.formats`."""
