bbg_layer(repo USES prover signing tribleset index names)
