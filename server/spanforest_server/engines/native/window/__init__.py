"""The sliding window: its edges in order of expiry, and who is connected through them."""
