"""The aggregate model of KIHASA (2001), in which each sex and age is one average member.

In replication mode `model` takes the report's printed benefits. In structural mode it works them
out from the report's equations, and `inputs.toml` says where those depart from the Act.
"""
