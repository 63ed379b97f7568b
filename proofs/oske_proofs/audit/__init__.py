"""The paper's statements as printed, and a verdict for each.

The statements are in `paper`. Start reading the machinery at `judging.judge`.
"""
