"""UAI models. An answer has an `evidence_file`, and may have the same evidence in the other dialect."""

from tests.corpus.verdicts import assert_posterior, output

KIND = "uai"


def test_posterior(answer, tnformal):
    dialects = answer["evidence_file"], answer.get("equivalent_evidence_file")
    for evidence in filter(None, dialects):
        command = "infer", answer["file"], "--evidence-file", evidence
        if answer.get("z_is_zero"):
            assert output(tnformal(*command, "--task", "pr"))["log10_z"] is None
        else:
            assert_posterior(tnformal(*command), answer)
