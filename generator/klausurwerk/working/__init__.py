"""What a person does in any hand method: the worksheet, statics, the beam line, elimination and the work equation."""
