"""Models of death rates over age and time. Each is estimated as `factors`."""
