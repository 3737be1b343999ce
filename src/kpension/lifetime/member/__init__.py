"""The calculator: one member's benefits step by step, and what they are worth."""
