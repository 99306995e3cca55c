bbg_layer(ask USES trible LINKS nlohmann_json::nlohmann_json)

# A verifier has to reach the same bits, on machines with and without a fused multiply-add.
target_compile_options(bbg_ask PRIVATE -ffp-contract=off)
