"""The marking desk in the browser: pages that Flask renders, thin over `desk`."""
