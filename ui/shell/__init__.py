"""The window and all that its workspaces have in common. It knows no workspace by name."""
