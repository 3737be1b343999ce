"""The built-in people beside Korea's published statistics: the comparison, and the calibration."""
