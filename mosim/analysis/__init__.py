"""From a clearing to a result: the money, the audit, and the tables that people read."""
