# Run when installing: copies the headers that programs start from, and all that those include.
function(bbg_install_headers source_dir include_dir)
  set(pending
    proof/fraud_proof.h proof/prove.h proof/verify.h
    trible/blob_schema.h trible/entity_writer.h trible/exclusive_id.h trible/fact_decoder.h trible/fact_encoder.h
    trible/patch.h trible/simple_archive.h trible/trible_set.h trible/value_schema.h
    ask/combinators.h ask/join.h ask/trible_constraint.h
    pile/pile.h pile/writer.h
    formats/archive_query.h formats/fact_reader.h formats/fact_writer.h formats/link_reader.h formats/succinct_archive.h
    names/lease.h names/name_service.h names/subscriptions.h
    repo/checkout.h repo/fsck.h repo/gc.h repo/history.h repo/key_store.h repo/memory_store.h repo/pile_store.h
    repo/querying.h repo/repository.h repo/selector.h repo/workspace.h
    sources/searches.h sources/sources.h sources/lattice/cross_walk.h sources/lattice/flat_file.h
    sources/lattice/lattice.h sources/lattice/transfer.h sources/lattice/triple_index.h
    sync/connect.h sync/light_clone.h sync/transfer.h)
  set(done "")
  while(pending)
    list(POP_FRONT pending header)
    list(APPEND done "${header}")
    set(file "${source_dir}/lib/${header}")
    if(header MATCHES "^pile/")
      set(file "${source_dir}/${header}")
    endif()
    cmake_path(GET header PARENT_PATH folder)
    cmake_path(APPEND CMAKE_INSTALL_PREFIX "${include_dir}" bbg "${folder}" OUTPUT_VARIABLE destination)
    file(INSTALL "${file}" DESTINATION "${destination}")

    file(STRINGS "${file}" included REGEX "^#include \"bbg/")
    list(TRANSFORM included REPLACE "^#include \"bbg/([^\"]+)\".*" "\\1")
    list(APPEND pending ${included})
    list(REMOVE_DUPLICATES pending)
    list(REMOVE_ITEM pending ${done})
  endwhile()
  set(CMAKE_INSTALL_MANIFEST_FILES "${CMAKE_INSTALL_MANIFEST_FILES}" PARENT_SCOPE)
endfunction()
