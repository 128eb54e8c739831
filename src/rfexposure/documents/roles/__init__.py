"""Stage 4: records, one for each transmitter and case, in which each figure has a role and the evidence for it."""
