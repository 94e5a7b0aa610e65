"""Why each block, unit and period came out as it did, in plain words made from the result's own numbers."""
