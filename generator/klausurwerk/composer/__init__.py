"""What the composer does with an exam's folder. `web/composing` has its pages."""
