bbg_layer(pile SOURCES file_system.cpp pile.cpp record.cpp scanner.cpp writer.cpp)
