"""For the person on call: checking a site, backing it up and restoring it."""
