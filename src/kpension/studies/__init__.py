"""One module for each published study: its runs and its printed figures."""
