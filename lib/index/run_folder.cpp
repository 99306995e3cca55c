#include "bbg/index/run_folder.h"

#include <set>

namespace bbg {
namespace {

constexpr std::string_view magic = "bbg-index";
constexpr std::uint8_t version = 1;

ByteWriter encode_manifest(const Manifest& manifest) {
  ByteWriter body;
  body.sized(manifest.note);
  for (const std::vector<RunInfo>& runs : manifest.tables) {
    body.varint(runs.size());
    for (const RunInfo& run : runs) {
      body.u64(run.id);
      body.varint(run.top.offset);
      body.varint(run.top.size);
      body.u8(run.height);
    }
  }
  ByteWriter out;
  write_format(out, magic, version);
  out.u64(checksum(body.view(), 0));
  out.raw(body.view());
  return out;
}

Manifest decode_manifest(ByteView bytes) {
  ByteReader in(bytes);
  in.expect_format(magic, version);
  const std::uint64_t expected = in.u64();
  if (checksum(in.rest(), 0) != expected) fail(ErrorKind::malformed, "its checksum is wrong");
  Manifest manifest{to_bytes(in.sized())};
  while (!in.at_end()) {
    for (RunInfo& run : manifest.tables.emplace_back(in.count(sizeof(RunInfo::id)))) {
      run = {in.u64(), {in.varint(), in.varint()}, in.u8()};
      if (run.height == 0) fail(ErrorKind::malformed, "a run has no pages");
    }
  }
  return manifest;
}

}  // namespace

std::optional<File> RunFolder::try_lock() const {
  File file = open_folder_lock(path_);
  return file.try_lock() ? std::optional(std::move(file)) : std::nullopt;
}

std::optional<Manifest> RunFolder::read(std::string_view name) const {
  std::optional<File> file = File::open(path_ / name);
  if (!file) return std::nullopt;
  try {
    return decode_manifest(FileBytes(*file).view());
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::malformed) throw;
    return std::nullopt;
  }
}

std::optional<std::vector<Table>> RunFolder::open(const Manifest& manifest) const {
  std::vector<Table> tables;
  for (const std::vector<RunInfo>& infos : manifest.tables) {
    std::vector<std::shared_ptr<Run>> runs;
    for (const RunInfo& info : infos) {
      std::optional<File> file = File::open(path_ / info.file_name());
      if (!file) return std::nullopt;
      runs.push_back(std::make_shared<Run>(info, std::move(*file), Run::Lifetime::lasting));
    }
    tables.emplace_back(std::move(runs));
  }
  return tables;
}

Manifest RunFolder::write(std::string_view name, Bytes note, std::span<const Table> tables) const {
  Manifest manifest{std::move(note)};
  for (const Table& table : tables) {
    std::vector<RunInfo>& infos = manifest.tables.emplace_back();
    for (const std::shared_ptr<Run>& run : table.runs()) {
      run->save(path_);
      infos.push_back(run->info());
    }
  }
  replace_file(path_ / name, encode_manifest(manifest).view());
  return manifest;
}

void RunFolder::keep_only(const std::map<std::string, Manifest>& manifests) const {
  std::set<std::string> kept{std::string(lock_name)};
  for (const auto& [name, manifest] : manifests) {
    kept.insert(name);
    for (const std::vector<RunInfo>& runs : manifest.tables) {
      for (const RunInfo& run : runs) kept.insert(run.file_name());
    }
  }
  for (const std::string& name : names_in(path_)) {
    std::error_code left_for_next_time;
    if (!kept.contains(name)) std::filesystem::remove(path_ / name, left_for_next_time);
  }
}

void check_tables(std::span<const Table> tables) {
  for (const Table& table : tables) {
    for (const std::shared_ptr<Run>& run : table.runs()) {
      RunCursor cursor(run);
      for (cursor.skip_to({}); cursor.valid();) cursor.next();
    }
  }
}

}  // namespace bbg
