bbg_layer(shares USES prover)
