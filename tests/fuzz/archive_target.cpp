// Succinct archives.
#include "bbg/repo/commits/checkout.h"
#include "bbg/repo/commits/history.h"
#include "bbg/succinct/archive_query.h"
#include "bbg/succinct/succinct_layout.h"

#include "fuzz/target.h"

namespace bbg::fuzz {
namespace {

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
