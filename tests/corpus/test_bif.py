"""BIF networks. An answer has `evidence` by state label, or `no_answer` if the file is incomplete."""

import re

from tests.corpus.verdicts import BAD_INPUT, assert_posterior, output

KIND = "bif"


def test_posterior(answer, tnformal):
    file = answer["file"]
    if "no_answer" in answer:
        finished = tnformal("infer", file)
        assert finished.returncode == BAD_INPUT, answer["no_answer"]
        assert re.search(rf"{re.escape(file)}(:|, line )\d+", finished.stderr)
    else:
        evidence = [f"--evidence={name}={state}" for name, state in answer["evidence"].items()]
        finished = tnformal("infer", file, *evidence)
        assert_posterior(finished, answer)
        assert not output(finished)["warnings"], "the rows of these networks are at most rounded"
