"""One case whole, for a complaint or a patient's right of access."""
