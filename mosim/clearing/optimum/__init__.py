"""What the two optimising rule sets share: from fixed on/off choices to quantities and prices."""
