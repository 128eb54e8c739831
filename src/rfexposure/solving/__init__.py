"""What would pass: the least distance, and the most power, gain and duty."""
