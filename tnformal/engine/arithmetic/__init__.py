"""The numbers of a contraction: exact, residues, floats, wide floats, symbolic. `choosing` picks one."""
