bbg_layer(sync
  SOURCES clone.cpp disk_remote.cpp fetch.cpp push.cpp receive.cpp remote.cpp
  USES repo)
