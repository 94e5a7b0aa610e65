"""Guided lessons: data files whose figures and tasks are worked out by clearing."""
