"""Models and exact solutions. Knows no words and no pages."""
