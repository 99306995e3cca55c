// Random operations on a lattice and on its model.
#include "lattice_model.h"

#include <set>

#include "bbg/sources/lattice/flat_file.h"

namespace bbg::lattice {
namespace {

void drop_outside_links(Model& model) {
  for (auto& [address, held] : model) {
    for (std::optional<Address>& link : held.links) {
      if (link && !model.contains(*link)) link.reset();
    }
  }
}

class Trial {
 public:
  Trial(std::uint64_t seed, bool on_disk) : random_(seed), on_disk_(on_disk) {
    if (on_disk_) open();
  }

  void step() {
    const std::uint64_t choice = random_.below(1000);
    if (choice < 400) return put(choice % 2 == 0);
    if (choice < 500 || model_.empty()) return insert_triple();
    if (choice < 750) return link();
    if (choice < 988) return erase(choice % 4 == 0 ? any_address() : held_address());
    if (choice < 990) {
      lattice_.compact();
    } else if (choice < 994) {
      reopen();
    } else {
      extract_and_graft(choice % 3);
    }
    compare();
  }

  void compare() {
    lattice_.check();
    ASSERT_TRUE(model_of(lattice_) == model_);
    for (const auto& [address, id] : ids_) ASSERT_EQ(lattice_.find(address.first, address.second), id);
  }

  [[nodiscard]] int height() const { return lattice_.node(*lattice_.root(Branch::noun)).height; }

 private:
  void open() { lattice_ = Lattice::open(folder_.path() / "l", Mode::create, {.cache_bytes = 8192}); }

  /// Few high halves, so that keys often differ only in the low one; both extremes occur.
  Key any_key() { return {random_.below(40) - 20, random_.below(30) - 15}; }
  Address any_address() {
    return {random_.below(4) == 0 ? random_.pick(all_branches) : random_.pick(triple_branches), any_key()};
  }
  Address held_address() {
    const auto next = model_.lower_bound(any_address());
    return (next == model_.end() ? model_.begin() : next)->first;
  }
  Modelled any_content() {
    const std::size_t size = random_.below(random_.below(200) == 0 ? 9000 : 40);
    return {std::string(as_text(random_.bytes(size))), static_cast<std::uint32_t>(random_.below(1U << 31)),
            static_cast<std::uint8_t>(random_.below(256))};
  }
  static Content content_of(const Modelled& held) { return {held.data, held.flags, held.tag}; }

  void put(bool replace) {
    const Address address = any_address();
    Modelled held = any_content();
    const std::optional<RecordId> id = replace
                                           ? lattice_.put(address.first, address.second, content_of(held))
                                           : lattice_.insert(address.first, address.second, content_of(held));
    ASSERT_EQ(id.has_value(), replace || !model_.contains(address));
    if (!id) return;
    ASSERT_EQ(ids_.try_emplace(address, *id).first->second, *id);
    held.links = model_[address].links;
    model_[address] = held;
  }

  void insert_triple() {
    const Address noun{Branch::noun, any_key()};
    const Address verb{Branch::verb, any_key()};
    const Address modifier{Branch::modifier, any_key()};
    Modelled held = any_content();
    const Content content = content_of(held);
    const auto ids =
        lattice_.insert_triple({noun.second, verb.second, modifier.second}, {content, content, content});
    ASSERT_EQ(ids.has_value(),
              !model_.contains(noun) && !model_.contains(verb) && !model_.contains(modifier));
    if (!ids) return;
    (model_[noun] = held).links = {verb, modifier};
    (model_[verb] = held).links = {noun, modifier};
    (model_[modifier] = held).links = {noun, verb};
    ids_.insert({{noun, (*ids)[0]}, {verb, (*ids)[1]}, {modifier, (*ids)[2]}});
  }

  void link() {
    const Address from = held_address();
    const std::optional<Address> to = random_.below(8) == 0 ? std::nullopt : std::optional(held_address());
    const std::size_t slot = random_.below(2);
    lattice_.set_link(ids_.at(from), slot, to ? std::optional(ids_.at(*to)) : std::nullopt);
    model_.at(from).links.at(slot) = to;
  }

  void erase(const Address& address) {
    ASSERT_EQ(lattice_.erase(address.first, address.second), model_.erase(address) == 1);
    ASSERT_EQ(lattice_.find(address.first, address.second), std::nullopt);
    ASSERT_FALSE(lattice_.walk(address.first, address.second).found);
    ids_.erase(address);
    for (auto& [from, held] : model_)
      std::ranges::replace(held.links, std::optional(address), std::optional<Address>());
  }

  void reopen() {
    lattice_.flush();
    if (!on_disk_) {
      lattice_ = decode_flat(encode_flat({std::move(lattice_)}).view(), "flat").lattice;
    } else if (random_.below(2) == 0) {
      lattice_.put(Branch::noun, any_key(), {"never flushed"});
      lattice_ = Lattice();
      open();
    }
  }

  [[nodiscard]] Model reachable_from(const Address& start) const {
    Model part;
    for (std::vector<Address> pending{start}; !pending.empty();) {
      const auto [entry, is_new] = part.insert(*model_.find(pending.back()));
      pending.pop_back();
      for (const std::optional<Address>& link : entry->second.links) {
        if (is_new && link) pending.push_back(*link);
      }
    }
    return part;
  }

  /// Takes a part, deletes some of it from the lattice, and grafts it back by way of a flat file.
  void extract_and_graft(std::uint64_t kind) {
    const Address start = held_address();
    const auto is_even = [](const Entry& entry) { return entry.key.low % 2 == 0; };
    Model expected;
    SubLattice part;
    if (kind == 0) {
      part = extract_linked(lattice_, std::array{ids_.at(start)});
      expected = reachable_from(start);
    } else if (kind == 1) {
      part = extract_branch(lattice_, start.first);
      expected.insert(model_.lower_bound({start.first, {}}), model_.upper_bound({start.first, last_key}));
    } else {
      const NodeId top = random_.pick(lattice_.walk(start.first, start.second).nodes);
      part = extract_subtree(lattice_, top, is_even);
      for (const auto& entry : model_) {
        const auto [branch, key] = entry.first;
        if (branch == start.first && is_even({key}) &&
            std::ranges::count(lattice_.walk(branch, key).nodes, top) == 1)
          expected.insert(entry);
      }
    }
    drop_outside_links(expected);
    save_flat(part, folder_.path() / "part");
    part = load_flat(folder_.path() / "part");
    ASSERT_EQ(part.branch, start.first);
    ASSERT_TRUE(model_of(part.lattice) == expected);
    graft_back(part.lattice, expected);
  }

  void graft_back(const Lattice& part, const Model& expected) {
    std::set<Address> missing;
    for (const auto& [address, held] : expected) {
      if (random_.below(4) == 0) missing.insert(address);
    }
    for (const Address& address : missing) erase(address);
    ASSERT_EQ(graft(lattice_, part), missing.size());
    for (const Address& address : missing) {
      model_[address] = expected.at(address);
      ids_[address] = lattice_.find(address.first, address.second).value();
    }
    for (const auto& [address, held] : expected) {
      for (std::size_t slot = 0; slot < 2; ++slot) {
        if (auto& link = model_.at(address).links.at(slot); !link) link = held.links.at(slot);
      }
    }
  }

  test::Random random_;
  bool on_disk_;
  TemporaryFolder folder_;
  Lattice lattice_;
  Model model_;
  std::map<Address, RecordId> ids_;
};

void run_trials(bool on_disk) {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    SCOPED_TRACE(concat("seed ", seed));
    Trial trial(seed * 2 + (on_disk ? 1 : 0), on_disk);
    for (int i = 0; i < 2500 && !::testing::Test::HasFailure(); ++i) trial.step();
    trial.compare();
    EXPECT_GE(trial.height(), 2);
  }
}

TEST(LatticeModel, LinksAndIdsSurviveEveryOperationInMemory) {
  run_trials(false);
}

TEST(LatticeModel, LinksAndIdsSurviveEveryOperationOnDiskWithATinyCache) {
  run_trials(true);
}

}  // namespace
}  // namespace bbg::lattice
