// A pool of costly objects, such as open repositories, that the server's threads share.
#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <vector>

namespace bbg {

/// Lends a bounded number of items to threads, in the order that they ask. Items are made when first needed.
template <class Item>
class Pool {
 public:
  using Loan = std::unique_ptr<Item, std::function<void(Item*)>>;

  Pool(std::size_t size, std::function<std::unique_ptr<Item>()> make) : idle_(size), make_(std::move(make)) {}

  /// Lends an item, or returns null if none comes free within `patience`. The pool must outlive the loan.
  [[nodiscard]] Loan borrow(std::chrono::seconds patience) {
    std::unique_lock lock(mutex_);
    const auto turn = waiting_.emplace(waiting_.end());
    const bool is_served =
        turn->wait_for(lock, patience, [&] { return turn == waiting_.begin() && !idle_.empty(); });
    waiting_.erase(turn);
    std::unique_ptr<Item> item;
    if (is_served) {
      item = std::move(idle_.back());
      idle_.pop_back();
    }
    wake_first();
    lock.unlock();
    if (!is_served) return nullptr;
    try {
      if (!item) item = make_();
    } catch (...) {
      give_back(nullptr);
      throw;
    }
    return {item.release(), [this](Item* lent) { give_back(lent); }};
  }

 private:
  void give_back(Item* item) {
    const std::scoped_lock lock(mutex_);
    idle_.emplace_back(item);
    wake_first();
  }

  void wake_first() {
    if (!waiting_.empty() && !idle_.empty()) waiting_.front().notify_one();
  }

  std::mutex mutex_;
  std::list<std::condition_variable> waiting_;
  std::vector<std::unique_ptr<Item>> idle_;  ///< Null for one that has not been made.
  std::function<std::unique_ptr<Item>()> make_;
};

}  // namespace bbg
