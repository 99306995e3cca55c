#include "output_file.h"

namespace bbg::cli {

OutputFile::OutputFile(Context& context, const std::string& name) : console_(context.console()) {
  if (name == "-") return;
  context.check_binary_output(name, "the output");
  std::error_code missing;
  const std::filesystem::file_status status = std::filesystem::status(name, missing);
  if (name.empty() || std::filesystem::is_directory(status))
    fail(ErrorKind::invalid_input, "-o takes the name of a file, not of a folder");
  if (std::filesystem::exists(status) && !std::filesystem::is_regular_file(status)) {
    file_ = File::create(name);
    return;
  }
  target_ = std::filesystem::weakly_canonical(std::filesystem::absolute(name));
  file_ = File::create(scratch_.emplace(target_.parent_path()).path() / "output");
  if (std::filesystem::exists(status)) std::filesystem::permissions(file_->path(), status.permissions());
}

void OutputFile::write(ByteView bytes) {
  file_ ? file_->write(bytes) : console_.write(as_text(bytes));
}

void OutputFile::finish() {
  if (!scratch_) return;
  file_->sync();
  rename_durably(file_->path(), target_);
}

}  // namespace bbg::cli
