"""The paper as printed and as proved, for people: the audit, the errata and the report."""
