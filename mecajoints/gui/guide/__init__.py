"""The panel that leads from the parts to the results, one step at a time."""
