// Piles, bundles, lattices and archives.
#include "bbg/formats/archive_query.h"
#include "bbg/formats/succinct_layout.h"
#include "bbg/repo/checkout.h"
#include "bbg/repo/history.h"
#include "bbg/repo/pile_store.h"
#include "bbg/sources/lattice/flat_file.h"
#include "bbg/sources/lattice/page_file.h"
#include "bbg/sources/lattice/store.h"
#include "bbg/sources/lattice/triple_index.h"
#include "bbg/sync/bundle.h"

#include "fuzz/target.h"

namespace bbg::fuzz {
namespace {

const Path& scratch() {
  static const TemporaryFolder folder;
  return folder.path();
}

/// Whatever a pile gives has the hash that was asked for, and may be handed to any reader of history.
void read_pile(const Path& path) {
  Reporter silent;
  PileStore store(path, std::nullopt, silent);
  store.scan([&](const pile::ScannedRecord& scanned) {
    const auto* header = std::get_if<pile::BlobHeader>(&scanned.record);
    if (header == nullptr) return;
    const Handle handle{header->hash};
    accepts({ErrorKind::damaged}, [&] {
      expect(handle_of(store.find(handle).value().bytes) == handle, "a blob has another hash");
    });
  });
  for (const BranchPointer& pointer : store.branches()) {
    const Branch branch = Branch::read(store, pointer);
    if (branch.head) std::ignore = facts_of(store, history_of(store, {&*branch.head, 1}));
  }
}

/// No mutation keeps a hash right, so this hands the bytes to the readers of blobs as well.
void read_as_blob(ByteView bytes) {
  BlobBuffer blobs;
  const Handle handle = blobs.put(bytes);
  accepts({ErrorKind::damaged}, [&] { Commit::read(blobs, handle).check_signatures(blobs); });
  accepts({ErrorKind::damaged}, [&] { std::ignore = Branch::read(blobs, {branch_id("main"), handle}); });
  accepts({ErrorKind::malformed}, [&] { std::ignore = Checkpoint::decode(bytes); });
  accepts({ErrorKind::malformed}, [&] { std::ignore = Genesis::decode(bytes); });
}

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

/// Once `check` has passed, nothing else may find fault, and all three orders hold the same facts.
void read_archive(ByteView file) {
  SuccinctArchive archive(file);
  const bool is_sound = accepts({ErrorKind::malformed}, [&] { archive.check(); });
  const bool answers = accepts({ErrorKind::malformed}, [&] {
    std::vector<Trible> all;
    archive.match({}, [&](const Trible& fact) { all.push_back(fact); });
    for (const Trible& fact : std::span(all).first(std::min<std::size_t>(all.size(), 8))) {
      const auto count = [&](auto Trible::*field) {
        return static_cast<std::size_t>(std::ranges::count(all, fact.*field, field));
      };
      const bool agrees = archive.count({.attribute = fact.attribute}) == count(&Trible::attribute) &&
                          archive.count({.value = fact.value}) == count(&Trible::value);
      expect(agrees || !is_sound, "the orders of a checked archive disagree");
    }
    accepts({ErrorKind::invalid_input, ErrorKind::over_limit}, [&] {
      ask::Budget budget({.steps = 100'000});
      std::ignore = query_archive(archive, {"?[e, a, v] := *knows[x, e], *fact[e, a, v]"}, budget);
    });
  });
  expect(answers || !is_sound, "a checked archive was refused later");
}

}  // namespace

Target pile_target() {
  Reporter silent;
  Repository repository = Repository::create(Location::in(scratch() / "seed", true), {1, silent});
  repository.found("seed", test::author());
  std::vector<Bytes> seeds{test::read_file(scratch() / "seed" / "data.pile")};
  Workspace workspace = test::workspace_of(repository);
  test::commit_fact(workspace, "a", "b");
  expect(!workspace.push(), "the seed was not committed");
  seeds.push_back(test::read_file(scratch() / "seed" / "data.pile"));
  const Commit& head = workspace.head();
  const Commit genesis = Commit::read(workspace, head.parents.front());
  for (const Handle& blob :
       {head.id, head.step->checkpoint, *genesis.step->genesis, repository.current_branch().metadata})
    seeds.push_back(to_bytes(repository.store().get(blob, "seed").bytes));
  return {seeds, [](ByteView bytes) {
            read_as_blob(bytes);
            test::write_file(scratch() / "pile", bytes);
            accepts({ErrorKind::damaged}, [&] { read_pile(scratch() / "pile"); });
          }};
}

Target bundle_target() {
  BlobBuffer blobs;
  const std::vector<Handle> handles{blobs.put(as_bytes("short")), blobs.put(test::Random(1).bytes(90)),
                                    blobs.put(Bytes(900))};
  std::vector<Bytes> seeds;
  for (std::size_t count = 1; count <= handles.size(); ++count)
    seeds.push_back(BundleWriter(blobs, std::span(handles).first(count)).next());
  const Handle large = blobs.put(Bytes(bundle_capacity + 5));
  seeds.push_back(BundleWriter(blobs, {&large, 1}, 1).next());
  return {seeds, [](ByteView bytes) {
            BlobBuffer arrived;
            BundleReader reader(arrived, std::uint64_t{16} << 20);
            for (int times = 0; times < 2; ++times)
              accepts({ErrorKind::malformed}, [&] { reader.add(bytes); });
            for (const Blob& blob : arrived.blobs())
              expect(handle_of(blob.bytes) == blob.handle, "a blob arrived under another hash");
          }};
}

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

/// An input is the body of an archive, which gets right checksums.
Target archive_target() {
  Workspace& workspace = sample().main.workspace;
  const std::vector<Commit> commits = history_of(workspace, {&workspace.head().id, 1});
  LargeVector<LabelledId> labels;
  for (const Commit& commit : commits) commit.read_labels(workspace, labels);
  const ByteWriter seed = write_succinct_archive(facts_of(workspace, commits), std::move(labels), workspace);
  CheckedPages pages(succinct::format, seed.view());
  return {{Words(pages).bytes(0, pages.size() * sizeof(std::uint64_t))}, [](ByteView bytes) {
            accepts({ErrorKind::malformed}, [&] { read_archive(bytes); });
            std::vector<std::uint64_t> body(bytes.size() / sizeof(std::uint64_t));
            for (ByteReader in(bytes); std::uint64_t & word : body) word = in.u64();
            accepts({ErrorKind::malformed},
                    [&] { read_archive(write_pages(succinct::format, body).view()); });
          }};
}

}  // namespace bbg::fuzz
