"""Reading users' files, with line numbers for every complaint."""
