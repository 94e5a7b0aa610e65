"""The `spanish` rule set: simple matching, then repair until every accepted unit's conditions hold."""
