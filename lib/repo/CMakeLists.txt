bbg_layer(repo
  SOURCES author.cpp branch.cpp commit.cpp fsck.cpp history.cpp key_store.cpp location.cpp pile_store.cpp
          replay.cpp repository.cpp revision.cpp workspace.cpp
  USES trible proof index formats)
