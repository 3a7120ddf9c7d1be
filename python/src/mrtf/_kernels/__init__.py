"""The loops of entropy decoding. Importing one loads Numba, so other modules do that only on meeting a stream."""
