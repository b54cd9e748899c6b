"""The programs that the gateway is measured against. Each takes a gateway.toml."""
