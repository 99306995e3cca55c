// The author of new commits: the key that signs them and the clock that dates them.
#pragma once

#include "bbg/crypto/signature.h"
#include "bbg/system/clock.h"

namespace bbg {

struct Author {
  SigningKey key;
  Clock clock;
};

}  // namespace bbg
