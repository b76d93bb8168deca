"""Where problems come from: a built-in template, a pool, a problem file, or a lecturer's own template."""
