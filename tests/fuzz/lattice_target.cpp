// Lattices: flat files, paged files, and nodes and records that were changed behind their checksums.
#include "bbg/sources/lattice/flat_file.h"
#include "bbg/sources/lattice/page_file.h"
#include "bbg/sources/lattice/store.h"
#include "bbg/sources/lattice/triple_index.h"

#include "fuzz/target.h"

namespace bbg::fuzz {
namespace {

lattice::Lattice lexicon() {
  lattice::Lattice made;
  lattice::TripleIndex triples(made);
  for (int i = 0; i < 12; ++i)
    triples.add(concat("noun ", i % 4), "is", concat("a modifier that is not inline, ", i));
  triples.remove("noun 1", "is", "a modifier that is not inline, 1");
  return made;
}

void use_lattice(lattice::Lattice& words) {
  const auto tries = [](const std::function<void()>& work) { accepts({ErrorKind::damaged_index}, work); };
  tries([&] { words.check(); });
  tries([&] { std::ignore = lattice::TripleIndex(words).find(lattice::Branch::verb, "is"); });
  tries([&] {
    lattice::Lattice target;
    graft(target, extract_branch(words, lattice::Branch::noun).lattice);
    expect(accepts({ErrorKind::damaged_index}, [&] { target.check(); }), "a graft damaged its target");
  });
}

/// What a paged file with right checksums could hold, which is only checked as it is read.
void falsify(lattice::Store& store, ByteView edits) {
  for (ByteReader in(edits); in.remaining() >= 4;) {
    const std::uint8_t kind = in.u8();
    const std::uint8_t index = in.u8();
    const auto poke = [&](auto& part) {
      const std::size_t at = in.u8() % sizeof part;
      std::as_writable_bytes(std::span(&part, 1))[at] = std::byte{in.u8()};
    };
    kind % 2 == 0 ? poke(store.change_node(index % store.summary().nodes))
                  : poke(store.change_record(index % store.summary().records));
  }
}

enum class LatticeInput : std::uint8_t { flat, paged, edits };

Bytes tagged(LatticeInput kind, ByteView bytes) {
  ByteWriter out;
  out.u8(static_cast<std::uint8_t>(kind));
  out.raw(bytes);
  return out.copy();
}

void read_lattice(LatticeInput kind, ByteView bytes) {
  if (kind == LatticeInput::flat) {
    ByteWriter sealed;
    sealed.raw(bytes);
    sealed.u64(lattice::checksum_of(bytes));
    lattice::SubLattice part = lattice::decode_flat(sealed.view(), "input");
    use_lattice(part.lattice);
  } else if (kind == LatticeInput::paged) {
    test::write_file(scratch() / "lattice", bytes);
    lattice::Lattice opened = lattice::Lattice::open(scratch() / "lattice", lattice::Mode::read);
    use_lattice(opened);
  } else {
    lattice::Lattice forged = lexicon();
    falsify(forged.store(), bytes);
    use_lattice(forged);
    for (int i = 0; i < 4; ++i) lattice::TripleIndex(forged).add("noun 2", concat(i), "more");
    forged.compact();
  }
}

}  // namespace

Target lattice_target() {
  const ByteWriter flat = lattice::encode_flat({lexicon()});
  lattice::Lattice paged = lattice::Lattice::open(scratch() / "seed", lattice::Mode::replace);
  graft(paged, lexicon());
  paged.flush();
  return {{tagged(LatticeInput::flat, flat.view().first(flat.size() - sizeof(std::uint64_t))),
           tagged(LatticeInput::paged, test::read_file(scratch() / "seed")),
           tagged(LatticeInput::edits, Bytes{std::byte{0}, std::byte{0}, std::byte{160}, std::byte{1}})},
          [](ByteView bytes) {
            if (bytes.empty()) return;
            // Another version, or no lattice at all, is bad input and not damage.
            accepts({ErrorKind::damaged_index, ErrorKind::invalid_input},
                    [&] { read_lattice(static_cast<LatticeInput>(bytes[0]), bytes.subspan(1)); });
          }};
}

}  // namespace bbg::fuzz
