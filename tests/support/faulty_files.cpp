#include "support/faulty_files.h"

namespace bbg::test {

class FaultyFiles::FaultyFile final : public pile::File {
 public:
  FaultyFile(FaultyFiles& files, Path path, std::unique_ptr<pile::File> real)
      : files_(files), path_(std::move(path)), real_(std::move(real)) {}

  pile::FileIdentity identity() override { return real().identity(); }
  std::uint64_t size() override { return real().size(); }
  std::size_t read(std::uint64_t offset, std::span<std::byte> buffer) override {
    return real().read(offset, buffer);
  }
  std::shared_ptr<const std::byte> map(std::uint64_t length) override { return real().map(length); }
  void truncate(std::uint64_t length) override { real().truncate(length); }
  void lock(pile::Lock lock) override { real().lock(lock); }

  void append(ByteView bytes) override {
    if (files_.allowed_ == 0 && !files_.failed_) real_->append(bytes.first(bytes.size() / 2));
    real().append(bytes);
  }

  // The real sync is left out: only `cut_power` loses data here.
  void sync() override { files_.synced_sizes_[path_] = real().size(); }

 private:
  pile::File& real() {
    files_.step();
    return *real_;
  }

  FaultyFiles& files_;
  Path path_;
  std::unique_ptr<pile::File> real_;
};

void FaultyFiles::step() {
  failed_ = allowed_ == 0;
  if (failed_)
    throw std::system_error(std::make_error_code(std::errc::no_space_on_device), "stopped by the test");
  --allowed_;
}

std::unique_ptr<pile::File> FaultyFiles::open(const Path& path, pile::Access access) {
  step();
  if (!std::filesystem::exists(path)) unsynced_names_.try_emplace(path);
  std::unique_ptr<pile::File> real = pile::posix_file_system().open(path, access);
  synced_sizes_.try_emplace(path, real->size());
  return std::make_unique<FaultyFile>(*this, path, std::move(real));
}

void FaultyFiles::replace(const Path& from, const Path& to) {
  step();
  unsynced_names_[to] = std::filesystem::exists(to) ? std::optional(read_file(to)) : std::nullopt;
  pile::posix_file_system().replace(from, to);
  synced_sizes_[to] = synced_sizes_.extract(from).mapped();
}

void FaultyFiles::sync_name(const Path& file) {
  step();
  unsynced_names_.erase(file);
}

void FaultyFiles::cut_power(Loss loss) {
  if (loss == Loss::nothing) return;
  for (const auto& [path, synced] : synced_sizes_) {
    if (!std::filesystem::exists(path)) continue;
    Bytes bytes = read_file(path);
    const std::size_t size = bytes.size();
    const std::size_t kept = std::min(synced, size);
    const Bytes last_record = size - kept >= 64 ? to_bytes(ByteView(bytes).last(64)) : Bytes();
    bytes.resize(loss == Loss::half_of_unsynced ? (kept + size) / 2 : kept);
    if (loss == Loss::unsynced_becomes_zeros) bytes.resize(size);
    // A disk may write a branch record before the blobs that were appended ahead of it.
    if (loss == Loss::all_but_the_last_record && !last_record.empty() &&
        pile::has_known_marker(last_record)) {
      bytes.insert(bytes.end(), last_record.begin(), last_record.end());
    }
    write_file(path, bytes);
  }
  if (loss == Loss::half_of_unsynced) return;  // The names got through, but not all the data.
  for (const auto& [path, before] : unsynced_names_) {
    std::filesystem::remove(path);
    if (before) write_file(path, *before);
  }
}

void stop_at_every_operation(const std::function<void(FaultyFiles&)>& work,
                             const std::function<void(bool)>& check) {
  for (const FaultyFiles::Loss loss : FaultyFiles::all_losses) {
    bool finished = false;
    for (std::size_t operations = 0; !finished && !::testing::Test::HasFailure(); ++operations) {
      SCOPED_TRACE(concat("loss ", static_cast<int>(loss), " after ", operations));
      FaultyFiles files;
      files.fail_after(operations);
      try {
        work(files);
        finished = true;
      } catch (const std::runtime_error& error) {
        ASSERT_THAT(error.what(), HasSubstr("stopped by the test"));
      }
      files.cut_power(loss);
      check(finished);
    }
  }
}

}  // namespace bbg::test
