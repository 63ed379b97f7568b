"""Why it is true: the trusted kernel, the theorems, and the audit of the printed paper."""
