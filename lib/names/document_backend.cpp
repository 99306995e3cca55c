#include "bbg/names/document_backend.h"

#include "bbg/base/text.h"
#include "bbg/names/json_ld.h"

namespace bbg {

std::optional<StoredRecord> DocumentBackend::read(const Address& address) {
  last_read_ = load(json_ld::main_key(address));
  return last_read_ ? std::optional(last_read_->record) : std::nullopt;
}

std::vector<StoredRecord> DocumentBackend::read_all(std::optional<Kind> /*kind*/) {
  std::vector<StoredRecord> records;
  for (const std::string& key : documents_->list(std::string(json_ld::folder))) {
    if (std::optional<Loaded> loaded = json_ld::is_main_key(key) ? load(key) : std::nullopt)
      records.push_back(std::move(loaded->record));
  }
  return records;
}

bool DocumentBackend::insert(const Meta& meta) {
  Json main;
  json_ld::write_meta(main, meta);
  for (const ConcernInfo& info : concerns_of(meta.kind())) {
    if (info.concern != Concern::index)
      json_ld::write_slot(main, meta.kind(), info.concern, {ConcernValue::unborn(info.concern)});
  }
  return documents_->replace(json_ld::main_key(meta.address), std::nullopt, main);
}

bool DocumentBackend::swap_meta(const Meta& expected, const Meta& next) {
  const std::optional<Loaded> loaded = take_loaded(next.address);
  if (!loaded || loaded->record.meta != expected) return false;
  Json main = loaded->main.body;
  json_ld::write_meta(main, next);
  return documents_->replace(json_ld::main_key(next.address), loaded->main, main);
}

bool DocumentBackend::swap_slot(const Meta& meta, Concern concern, const Slot& expected, const Slot& next) {
  const std::optional<Loaded> loaded = take_loaded(meta.address);
  if (!loaded || loaded->record.slots[concern] != expected) return false;
  const bool is_index = concern == Concern::index;
  const std::optional<Document> seen = is_index ? loaded->index : loaded->main;
  Json body = seen ? seen->body : Json();
  json_ld::write_slot(body, meta.kind(), concern, next);
  return documents_->replace(is_index ? json_ld::index_key(meta.address) : json_ld::main_key(meta.address),
                             seen, body);
}

std::optional<DocumentBackend::Loaded> DocumentBackend::load(const std::string& main_key) {
  const std::optional<Document> main = documents_->read(main_key);
  if (!main) return std::nullopt;
  return blame_malformed(ErrorKind::io, concat("cannot read ", documents_->place_of(main_key)), [&] {
    const Address address = json_ld::read(main->body, {}).meta.address;
    if (json_ld::main_key(address) != main_key)
      fail(ErrorKind::malformed, "it is about ", quote(address.text()), ", which belongs in ",
           json_ld::main_key(address));
    const std::optional<Document> index = documents_->read(json_ld::index_key(address));
    return Loaded{*main, index, json_ld::read(main->body, index ? index->body : Json())};
  });
}

std::optional<DocumentBackend::Loaded> DocumentBackend::take_loaded(const Address& address) {
  if (last_read_ && last_read_->record.meta.address == address)
    return std::exchange(last_read_, std::nullopt);
  return load(json_ld::main_key(address));
}

}  // namespace bbg
