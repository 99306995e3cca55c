bbg_layer(succinct USES relations tribleset text)
