bbg_layer(state USES merkle poly trible)
