"""A thin-walled bar under torques: stress and twist of its closed or open profile, and the two compared."""
