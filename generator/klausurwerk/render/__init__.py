"""The document tree as LaTeX and Typst source, and the engines that print it."""
