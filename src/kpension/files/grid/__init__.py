"""Tables by sex, year and age, in the layouts of the offices that publish them."""
