bbg_layer(sync
  SOURCES bucket_remote.cpp bundle.cpp clone.cpp connect.cpp disk_remote.cpp downloads.cpp fetch.cpp
          http_names.cpp http_remote.cpp light_clone.cpp name_routes.cpp needed_blobs.cpp proof_routes.cpp
          proof_source.cpp push.cpp receive.cpp remote.cpp remote_shares.cpp server_client.cpp service.cpp
          share_routes.cpp spool.cpp transfer_routes.cpp
  USES net names repo
  LINKS external::sodium)
