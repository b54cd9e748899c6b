"""The web role: the HTTP API and the board, over a copy of the journal."""
