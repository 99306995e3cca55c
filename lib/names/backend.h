// Where records are kept. A backend offers only reads and a compare-and-set on one part of a record; the
// rules are all in StoredNames. What it cannot read or write is an Error of kind `io`.
#pragma once

#include "bbg/names/record.h"

namespace bbg {

/// A concern as it was last written, and the generation of the record that it was written for.
struct Slot {
  ConcernValue value;
  std::uint64_t generation = 0;

  bool operator==(const Slot&) const = default;
};

struct StoredRecord {
  /// With every concern unborn, which is also what one that was never written reads as.
  explicit StoredRecord(Meta stored_meta) : meta(std::move(stored_meta)) {
    for (const ConcernInfo& info : all_concerns)
      slots[info.concern].value = ConcernValue::unborn(info.concern);
  }

  Meta meta;
  PerConcern<Slot> slots;
};

class NameBackend {
 public:
  virtual ~NameBackend() = default;

  [[nodiscard]] virtual std::optional<StoredRecord> read(const Address& address) = 0;
  /// At least those of `kind`, in any order.
  [[nodiscard]] virtual std::vector<StoredRecord> read_all(std::optional<Kind> kind) = 0;

  /// These three are durable once they return true. False means that nothing was written and that the
  /// caller should read again.
  [[nodiscard]] virtual bool insert(const Meta& meta) = 0;
  [[nodiscard]] virtual bool swap_meta(const Meta& expected, const Meta& next) = 0;
  [[nodiscard]] virtual bool swap_slot(const Meta& meta, Concern concern, const Slot& expected,
                                       const Slot& next) = 0;

  /// Whether each read is a request that someone pays for.
  [[nodiscard]] virtual bool is_metered() const { return false; }
};

}  // namespace bbg
