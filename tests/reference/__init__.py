"""A second implementation of bbg's formats, written from docs/formats/ and sharing no code with bbg.

The tests use it as an oracle, so it favours plainness over speed. Input that breaks a rule raises
`encoding.Invalid`. To port the verifier, read the first three groups in order.

    tree.md     blake3, encoding, hashes, signatures, tree, witness
    state.md    schema, leaves, checkpoint
    proof.md    claim, answers, proof, verifier

    state.md    batch, model
    proof.md    prover
    pile.md     pile, tribles, commits

A new tree is a row in `schema` and a value in `leaves`. A new claim is a row in `claim.GRAMMAR` and a
function in `answers`. A new operation is a row in `batch.OPERATIONS` and a case in `model.State`.
"""
