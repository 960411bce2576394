"""Tables of data, from files and from memory, as the values of atoms."""
