"""From a user's texts, plain or LaTeX, to a `question.Question`. Nothing here loads a solver."""
