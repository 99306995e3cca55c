// Who is writing, and when.
#pragma once

#include "bbg/crypto/signature.h"
#include "bbg/system/clock.h"

namespace bbg {

struct Author {
  SigningKey key;
  Clock clock;
};

}  // namespace bbg
