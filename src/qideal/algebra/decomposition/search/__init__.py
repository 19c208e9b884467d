"""The work list, and the strategy that says what races with what."""
