"""The aggregate model of KIHASA (2001), in which each sex and age is one average member."""
