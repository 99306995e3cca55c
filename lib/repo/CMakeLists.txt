bbg_layer(repo
  SOURCES axons.cpp branch.cpp check.cpp checkout.cpp commit.cpp file_body.cpp file_content.cpp file_list.cpp
          file_recovery.cpp fsck.cpp gc.cpp history.cpp key_store.cpp ledgers.cpp location.cpp
          memory_store.cpp pile_store.cpp querying.cpp reachability.cpp repair.cpp replay.cpp repository.cpp
          revision.cpp selector.cpp settings.cpp share_store.cpp stage.cpp subject.cpp wallet.cpp
          workspace.cpp
  USES trible proof index formats names)
