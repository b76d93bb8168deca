"""From the exam file to the folder of sheets, solutions and key."""
