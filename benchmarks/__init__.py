"""Speed, memory and quality targets. Each timing is a ratio to a baseline from the same run."""
