"""The files that OMIE, the Iberian market operator, publishes.

`day_files.find_day` gathers the files of one day, which `listing` finds and `kinds` tells apart.
`day.read_day` then makes a book of them:

- `bids` reads the units and their bids from the CAB and DET files, or `curves` the aggregate curves.
- `unit_list` adds each unit's owner and technology.
- `published` reads the official results, from which `network` makes Links and Borders.
- `notes` has the words for what was assumed, and tells them again in another language.

OMIE does not publish France's prices. `france` looks for a file of them near the day.
"""
