"""From a contribution register, through two fixed-effects fits, to whole careers."""
