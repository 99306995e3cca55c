bbg_layer(prover USES proof)
