// A parser, some valid inputs for it, and what must hold whatever it is given.
#pragma once

#include <functional>

#include "support/economy.h"

namespace bbg::fuzz {

struct Target {
  std::vector<Bytes> seeds;
  /// Any exception that leaves it is a finding.
  std::function<void(ByteView)> run;
};

Target archive_target();
Target batch_target();
Target bundle_target();
Target csv_target();
Target datalog_target();
Target json_target();
Target lattice_target();
Target patch_target();
Target pile_target();
Target proof_target();
Target selector_target();
Target signal_target();

/// Runs `work`, which may refuse its input with an Error of one of these kinds. False if it did.
bool accepts(std::initializer_list<ErrorKind> refusals, const std::function<void()>& work);

/// Throws, so that the fuzzer keeps the input.
void expect(bool holds, const char* what);

/// A repository with every kind of operation, a few facts, an epoch and a merge.
test::Economy& sample();

/// A folder that lasts as long as the process.
const Path& scratch();

std::vector<Bytes> bytes_of_each(std::initializer_list<std::string_view> texts);

}  // namespace bbg::fuzz
