"""The parts of a member's statement (가입내역) that are not an ordinary table."""
