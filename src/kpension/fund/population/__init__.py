"""Only a released command, which now lives in `kpension.population`."""
