"""Individual careers seen year by year: who is alive, who pays, and who draws."""
