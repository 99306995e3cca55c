// SuccinctArchive: a set of tribles with their labels and long strings, compressed and searched in place.
// The layout is bbg's own, so it is not the blob schema of that name in the Rust crate.
#pragma once

#include <functional>

#include "bbg/crypto/digest.h"
#include "bbg/system/file.h"
#include "bbg/trible/label.h"
#include "bbg/tribleset/trible_set.h"

namespace bbg {

/// Throws `invalid_input` unless `facts` ascend strictly and have no zero id. `labels` are as `find_labels`
/// gives them, and `strings` must have the long strings. The bytes depend on neither the order of the labels
/// nor the number of threads.
[[nodiscard]] ByteWriter write_succinct_archive(std::span<const Trible> facts, LargeVector<LabelledId> labels,
                                                BlobSource& strings, unsigned threads = 1);

/// It reads and checks only the parts that a call needs, so any call may throw `malformed`. It is safe on any
/// bytes. It keeps what it has read, so one thread uses it at a time.
class SuccinctArchive final : public BlobSource {
 public:
  /// A regular file is read on demand. A pipe is read to its end at once.
  explicit SuccinctArchive(File file);
  /// Keeps a view of `bytes`, without copying them.
  explicit SuccinctArchive(ByteView bytes);
  ~SuccinctArchive() override;

  [[nodiscard]] std::size_t size() const;
  /// The number of matching tribles. It takes a few searches, however many match.
  [[nodiscard]] std::size_t count(const TriblePattern& pattern);
  /// Visits the matching tribles, sorted by the free fields in the cycle entity, attribute, value, starting
  /// after the bound ones: with only the attribute bound, by value and then entity. `visit` may use the
  /// archive.
  void match(const TriblePattern& pattern, const std::function<void(const Trible&)>& visit);
  [[nodiscard]] TribleSet to_set();

  [[nodiscard]] std::optional<Label> label_of(const Id& id);
  /// The long string with this handle, or nullopt if the archive lacks it.
  [[nodiscard]] std::optional<Blob> find(const Handle& handle) override;
  /// Visits each attribute whose name's digest is from `first` to `last`. The digest is the BLAKE3 suite's
  /// content hash of the name.
  void visit_attributes(const Digest& first, const Digest& last,
                        const std::function<void(const Digest& name, const Id& id)>& visit);

  /// Checks the whole archive. If this returns, every pattern is answered from one and the same set of
  /// tribles.
  void check();

  [[nodiscard]] std::uint64_t bytes_read() const;

 private:
  struct Parts;

  Bytes piped_;
  std::unique_ptr<Parts> parts_;
};

}  // namespace bbg
