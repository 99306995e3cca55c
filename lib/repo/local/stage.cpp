#include "bbg/repo/local/stage.h"

#include "bbg/base/text.h"
#include "bbg/crypto/blake3.h"
#include "bbg/repo/changes/patch_trimming.h"
#include "bbg/state/facts/graph_update.h"
#include "bbg/trible/simple_archive.h"

namespace bbg {
namespace {

constexpr std::string_view stage_magic = "bbg-stage";
constexpr std::uint8_t plain_version = 1;
constexpr std::uint8_t ordered_version = 2;
constexpr std::size_t largest_copied_blob = std::size_t{64} << 10;

/// The place of a step in the order, which is 0 for a plain addition. Nullopt if this is no step's name.
std::optional<std::uint64_t> number_in(std::string_view name) {
  const std::size_t dash = name.find('-');
  if (!Handle::from_hex(name.substr(dash + 1))) return std::nullopt;
  return dash == std::string_view::npos ? 0 : parse_unsigned(name.substr(0, dash));
}

FactChange read_plain_part(ByteReader& in, const Blob& file) {
  FactChange change;
  const std::uint64_t content_size = in.varint();
  const std::uint64_t metadata_size = in.varint();
  for (std::size_t left = in.count(Handle::size()); left > 0; --left)
    change.attachments.insert(in.fixed<Handle>());
  LargeVector<std::uint64_t> blob_sizes(in.count(1));
  for (std::uint64_t& size : blob_sizes) size = in.varint();

  for (const std::uint64_t size : blob_sizes) {
    const ByteView bytes = in.raw(size);
    change.blobs.put(Blob{handle_of(bytes), bytes, file.owner});
  }
  for (const auto& [tribles, size] :
       {std::pair(&change.content, content_size), {&change.metadata, metadata_size}}) {
    const std::span<const Trible> archive = read_simple_archive(in.raw(size));
    tribles->assign(archive.begin(), archive.end());
  }
  return change;
}

Staged decode(const Blob& file) {
  ByteReader in(file.bytes);
  const std::uint8_t version = in.read_format(stage_magic, ordered_version);
  Staged step{FactPatch::adding(read_plain_part(in, file))};
  if (version == ordered_version) {
    step.facts.graphs = read_graph_edits(in);
    step.signals = to_bytes(in.sized());
    step.bases = read_fields<std::vector<StepBasis>>(in);
  }
  in.expect_end();
  return step;
}

}  // namespace

Stage::Stage(const Location& location)
    : folder_(location.home ? std::optional(*location.home / "stage") : std::nullopt) {
  location.require_pile();
}

void Stage::add(const Staged& step) const {
  if (!folder_)
    fail(ErrorKind::invalid_input, "there is nowhere to stage facts for a lone pile; set XDG_CACHE_HOME");
  const FactPatch& change = step.facts;
  const std::vector<std::string> earlier = list();
  const std::uint64_t last = earlier.empty() ? 0 : number_in(earlier.back()).value();
  const bool is_plain = last == 0 && change.only_adds() && change.graphs.contains("") &&
                        step.signals.empty() && step.bases.empty();
  const ByteView content = is_plain ? std::as_bytes(std::span(change.graphs.at("").added)) : ByteView();
  const ByteView metadata = std::as_bytes(std::span(change.metadata));
  ByteWriter head;
  write_format(head, stage_magic, is_plain ? plain_version : ordered_version);
  head.varint(content.size());
  head.varint(metadata.size());
  head.varint(change.attachments.size());
  for (const Handle& handle : change.attachments) head.raw(handle);

  // Small blobs go first, so that they can be written in one piece.
  std::vector<ByteView> pieces{{}, {}};
  ByteWriter small;
  head.varint(change.blobs.blobs().size());
  for (const Blob& blob : change.blobs.blobs()) {
    if (blob.bytes.size() > largest_copied_blob) {
      pieces.push_back(blob.bytes);
      continue;
    }
    head.varint(blob.bytes.size());
    small.raw(blob.bytes);
  }
  for (const ByteView large : std::span(pieces).subspan(2)) head.varint(large.size());
  pieces[0] = head.view();
  pieces[1] = small.view();
  ByteWriter tail;
  if (!is_plain) {
    write_graph_edits(tail, change.graphs);
    tail.sized(step.signals);
    write_fields(tail, step.bases);
  }
  pieces.insert(pieces.end(), {content, metadata, tail.view()});

  Blake3Stream hash;
  for (const ByteView piece : pieces) hash.update(piece);
  create_durable_folder(*folder_);
  create_file_once(*folder_ / concat(is_plain ? "" : concat(last + 1, '-'), hash.digest()), pieces);
}

std::vector<std::string> Stage::list() const {
  std::vector<std::string> names = folder_ ? names_in(*folder_) : std::vector<std::string>();
  std::erase_if(names, [](const std::string& name) { return !number_in(name); });
  std::ranges::sort(names, {}, [](const std::string& name) { return std::pair(number_in(name), name); });
  return names;
}

Staged Stage::load(std::span<const std::string> steps) const {
  Staged all;
  bool takes_back = false;
  for (const std::string& name : steps) {
    std::optional<File> file = File::open(folder_.value() / name);
    if (!file) continue;  // It has just been committed or reset.
    const Blob bytes = Blob::owning(FileBytes(*file));
    Staged step = blame_malformed(
        ErrorKind::damaged, "staged facts are damaged, so run 'bbg reset' and add them again", [&] {
          if (!name.ends_with(bytes.handle.hex()))
            fail(ErrorKind::malformed, file->path().string(), " does not match its hash");
          return decode(bytes);
        });
    takes_back |= !all.facts.graphs.empty() && FactCounts::of(step.facts.graphs).removed > 0;
    all.facts.then(std::move(step.facts));
    all.signals.insert(all.signals.end(), step.signals.begin(), step.signals.end());
    all.bases.insert(all.bases.end(), step.bases.begin(), step.bases.end());
  }
  // What was staged and then removed must leave no name or file in the history.
  if (takes_back) drop_unused_parts(all.facts);
  return all;
}

void Stage::remove(std::span<const std::string> steps) const {
  for (const std::string& name : steps) remove_file(folder_.value() / name);
}

}  // namespace bbg
