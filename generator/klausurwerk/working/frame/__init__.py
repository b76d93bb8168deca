"""The sheet for a general plane structure: its statement, names, figures, diagrams and primary system."""
