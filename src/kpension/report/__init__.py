"""What the commands write: tables, the manifest and the HTML page."""
