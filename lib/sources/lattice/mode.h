#pragma once

namespace bbg::lattice {

/// How to open a lattice on disk. One writer has it at a time, and the next waits.
enum class Mode {
  read,     ///< Sees the last flush before it opened. Never writes, locks or waits.
  write,    ///< The file must exist.
  create,   ///< Makes an empty lattice if there is no file, or one of no bytes.
  replace,  ///< Starts empty, whatever the file holds; the first flush replaces that.
};

}  // namespace bbg::lattice
