"""pyAgrum writes the tables of a UAI file in an order of its own. Its comments give such a file away.

Under BAYES the child runs fastest, then the first parent, and a comment ends each scope. Under MARKOV a
comment at each table lists its variables, the fastest first.
"""

import re

from tnformal.errors import warn

_COMMENT_LINE = re.compile(r"^[ \t]*+#.*+\n?", re.MULTILINE)
_SCOPES = re.compile(r"\s*+BAYES[\s0-9]+?\n((?:[ \t]*+[0-9][0-9 \t]*+#.*+\s*+)++)[^#]*+")
_EXACT_SCOPES = re.compile(r"(?:[0-9]++(?: [0-9]++)++   # .*+\n)++\s*+")
_INDENTED_TABLE = re.compile(r"[0-9]++ *+\n  [0-9]")
_NODE_COUNT = re.compile(r"\s*+MARKOV\s++[0-9]++\s*+#\s*+nbr\s++Nodes")
_FASTEST_FIRST = re.compile(r"#[ \t]*+\{([0-9, \t]*+)\}")


def written_order(text: str, source: str, scopes: list[list[int]]) -> list[list[int]]:
    """Return each scope with its slowest variable first: as it stands, unless pyAgrum wrote the file."""
    if "#" not in text:
        return scopes
    text = _COMMENT_LINE.sub("", text)  # pyAgrum writes none, but its user may add some
    if _NODE_COUNT.match(text):
        listed = [re.findall("[0-9]{1,18}", names) for names in _FASTEST_FIRST.findall(text)]
        orders = [list(map(int, reversed(names))) for names in listed]
        certain = list(map(sorted, orders)) == list(map(sorted, scopes))
        if not certain:
            orders = [scope[::-1] for scope in scopes]
    elif (found := _SCOPES.fullmatch(text)) and len(re.findall("#.*", found[1])) == len(scopes):
        orders = [scope[-2::-1] + scope[-1:] for scope in scopes]
        # People comment their scopes too, so the layout has to be pyAgrum's to the blank.
        certain = bool(_EXACT_SCOPES.fullmatch(found[1]) and _INDENTED_TABLE.match(text, found.end(1)))
    else:
        return scopes

    if orders == scopes:
        return scopes
    if certain:
        warn(
            f"{source} has the comments of pyAgrum, so its tables were read in pyAgrum's order, which is not "
            "that of the UAI format; without the comments, the format's order holds"
        )
        return orders
    warn(
        f"{source} was read in the order of the UAI format, but has comments like those of pyAgrum, which "
        "writes tables in another; if it is pyAgrum's, use the file as it was saved, else delete the comments"
    )
    return scopes
