"""A second implementation of bbg's formats, written from docs/formats/ and sharing no code with bbg.

The tests use it as an oracle, so it favours plainness over speed. Input that breaks a rule raises
`encoding.Invalid`. To port the verifier, read the first five groups in order.

    tree.md     blake3, encoding, hashes, signatures, tree, witness
    state.md    schema, leaves, checkpoint
    values.md   floats, values
    facts.md    tribles, labels, fact_words, source, fact_answers
    proof.md    claim, answers, proof, verifier

    facts.md    fact_model
    state.md    batch, model, history
    proof.md    prover
    pile.md     pile, commits

A new tree is a row in `schema` and a value in `leaves`. A new claim is a row in `claim.GRAMMAR` and a
function in `answers`. A new operation is a row in `batch.OPERATIONS` and a case in `model.State`.
"""
