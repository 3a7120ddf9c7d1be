"""The encodings. Each class checks its message when it is made, and decodes only when it is asked to."""
