bbg_layer(system USES base LINKS ${CMAKE_DL_LIBS})
