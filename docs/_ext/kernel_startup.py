"""Runs before the first cell of each page, and leaves no name behind that a cell could come to rely on."""


def _prepare() -> None:
    import os
    import shutil
    import sysconfig

    from IPython import get_ipython

    shutil.copytree(os.environ["TNFORMAL_EXAMPLES"], "examples")
    os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]  # for `!tnformal`
    inline = get_ipython().config.InlineBackend
    inline.figure_formats = {"svg"}
    inline.rc = {"figure.figsize": (5.5, 3.2), "svg.hashsalt": "tnformal"}
    inline.print_figure_kwargs = {"bbox_inches": "tight", "metadata": {"Date": None}}


_prepare()
del _prepare
