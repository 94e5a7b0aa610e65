"""Guided lessons: data files whose figures and tasks are worked out by clearing.

`reader` makes a `Lesson` of a file, `script` works out the figures in its texts, and `task` judges a
trainee's attempt. A lesson's `terms` name either `cells` of its market or `figures` of the result.
"""
