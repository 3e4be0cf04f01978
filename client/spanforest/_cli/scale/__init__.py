"""`spanforest pram scale`: how the simulated algorithms' costs grow, beside their bounds."""
