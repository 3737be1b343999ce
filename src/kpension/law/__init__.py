"""The law: `national`, `basic` and `civil`. Each subject has its dated data beside its formula."""
