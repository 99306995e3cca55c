// Who is writing, and when.
#pragma once

#include "bbg/base/clock.h"
#include "bbg/crypto/signature.h"

namespace bbg {

struct Author {
  SigningKey key;
  Clock clock;
};

}  // namespace bbg
