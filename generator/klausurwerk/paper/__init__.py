"""From worked problems to what is printed or shown: points, cover, sheet, solution and lists."""
