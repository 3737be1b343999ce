"""Life tables, deaths and exposures, as their publishers export them."""
