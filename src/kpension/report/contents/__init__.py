"""What each kind of report says and shows."""
