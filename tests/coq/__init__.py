"""Build the Coq proofs, and ask Coq what each result rests on. `nox -s coq` runs this."""
