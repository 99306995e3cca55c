"""A second implementation of bbg's formats, written from docs/reference/formats/ and sharing no code with bbg.

The tests use it as an oracle, so it favours plainness over speed. Input that breaks a rule raises
`encoding.Invalid`. To port the verifier, read the first five groups in order.

    tree.md     blake3, hemera, encoding, hashes, signatures, tree, witness
    state.md    schema, mention, records, leaves, checkpoint
    values.md   floats, values
    facts.md    tribles, labels, fact_words, source, fact_answers
    proof.md    claim, question, asset_answers, ledger_answers, answers, proof, verifier

    signals.md  operations, signals, sealed, batch, notes
    state.md    genesis, graph, mutator_set, world
    signals.md  actions, admission, epoch, twins
    facts.md    fact_model
    state.md    model, history
    proof.md    prover
    pile.md     pile, commits

A new tree is a row in `schema` and a value in `leaves`. A new claim is a row in `claim.GRAMMAR` and in
`answers.ANSWERS`. A new operation is a row in `operations.OPERATIONS` and a case in `actions.perform`.

The claims `query`, `transition`, `edgeset`, `edge` and `cross-index` are left out, and their proofs are
refused. So is a batch that updates the EdgeSets.
"""
