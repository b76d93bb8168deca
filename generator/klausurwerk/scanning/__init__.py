"""From scanned pages to what stands in their boxes."""
