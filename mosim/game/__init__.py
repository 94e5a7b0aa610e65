"""The game: teams bid for their plants through workbooks, and computers play the firms that no team takes.

scenario, scenario_file   what a game is played on, all of which is public
game, store               a game as it stands, and its file
play                      start a game, or play a round: read this one first
teams, secrets            who plays each firm, and what is drawn at random for each game
submissions, checking     read and check what the teams hand in
computers                 how the computer bids
bids, books, rounds       from the bids of a round to its result
publishing, folders       write the workbooks, and where they go
briefing, team_tables     what a team is told before and after a round
tables, reports           what the lecturer is told, and the reports as workbooks
"""
