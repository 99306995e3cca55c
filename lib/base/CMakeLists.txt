bbg_layer(base
  SOURCES bytes.cpp calendar.cpp codec.cpp file.cpp memory.cpp parallel.cpp sort.cpp text.cpp
  LINKS Threads::Threads)
