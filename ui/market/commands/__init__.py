"""What the menus do with the open book."""
