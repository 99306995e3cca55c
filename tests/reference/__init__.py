"""A second implementation of bbg's formats, written from docs/reference/formats/ and sharing no code with bbg.

The tests use it as an oracle, so it favours plainness over speed. Input that breaks a rule raises
`encoding.Invalid`. To port the verifier, read the first five groups in order.

    tree.md     blake3, hemera, encoding, hashes, signatures, tree, witness
    state.md    schema, clock, mention, records, leaves, checkpoint
    values.md   floats, values
    facts.md    tribles, labels, fact_words, source, fact_answers, edits, memberships
    proof.md    claim, question, asset_answers, ledger_answers, changes, transition, answers, proof, verifier

    signals.md  operations, signals, sealed, batch, notes
    state.md    genesis, graph, mutator_set, world
    signals.md  actions, admission, epoch, twins
    facts.md    fact_model
    state.md    model, history
    proof.md    prover, history_proofs
    pile.md     pile, commits

A new tree is a row in `schema` and a value in `leaves`. A new claim is a row in `claim.GRAMMAR` and in
`answers.ANSWERS`. A new operation is a row in `operations.OPERATIONS` and a case in `actions.perform`.

The claims `query`, `edgeset`, `edge` and `cross-index` are left out, and their proofs are refused. So is a
`transition` under rules 1 or with a batch, and a batch that updates the EdgeSets.
"""
