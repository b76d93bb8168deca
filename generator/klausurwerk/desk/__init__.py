"""What the marking desk holds: scanned pages, the decisions of the markers, and the scripts that follow from them."""
