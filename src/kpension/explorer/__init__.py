"""A page in the browser on which a reform is made with controls, and its results follow."""
