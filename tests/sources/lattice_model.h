// What a lattice should hold, in a std::map whose links name keys and so cannot go stale.
#pragma once

#include <map>

#include "bbg/sources/lattice/lattice.h"

#include "support/testing.h"

namespace bbg::lattice {

using Address = std::pair<Branch, Key>;

struct Modelled {
  std::string data;
  std::uint32_t flags = 0;
  std::uint8_t tag = 0;
  std::array<std::optional<Address>, 2> links;

  bool operator==(const Modelled&) const = default;
};

using Model = std::map<Address, Modelled>;

inline Address address_of(const Lattice& lattice, RecordId id) {
  return {lattice.record(id).branch, lattice.key_of(id)};
}

inline Model model_of(const Lattice& lattice) {
  Model model;
  for (const Branch branch : all_branches) {
    lattice.scan(branch, [&](const Entry& entry) {
      const Record record = lattice.record(entry.record);
      Modelled held{lattice.data(entry.record), record.flags, record.tag};
      for (std::size_t slot = 0; slot < 2; ++slot) {
        if (const auto target = lattice.link(entry.record, slot))
          held.links[slot] = address_of(lattice, *target);
      }
      model[{branch, entry.key}] = held;
      return true;
    });
  }
  return model;
}

/// Adds a triple for each number from `first` up to `end`. Its modifier is too long to be inline.
inline void add_numbered(Lattice& lattice, int first, int end) {
  for (int i = first; i < end; ++i) {
    const Key key = hash_key(concat(i));
    lattice.insert_triple({key, key, key},
                          {{{concat("noun ", i)}, {concat("verb ", i)}, {concat(std::string(30, 'm'), i)}}});
  }
}

inline Model numbered_model(int first, int end) {
  Lattice lattice;
  add_numbered(lattice, first, end);
  return model_of(lattice);
}

}  // namespace bbg::lattice
