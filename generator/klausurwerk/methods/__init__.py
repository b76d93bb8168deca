"""One hand method each: a model goes in, a posed and worked problem comes out."""
