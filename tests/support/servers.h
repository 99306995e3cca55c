// The S3 and DynamoDB servers that scripts/with-servers.sh starts.
#pragma once

#include "bbg/net/aws.h"

namespace bbg::test {

/// Nothing if that server is not running. The endpoint is always on loopback.
std::optional<AwsAccess> test_s3();
std::optional<AwsAccess> test_dynamodb();

/// A prefix in the test bucket, or a table, that nothing has used.
Url fresh_prefix();
Url fresh_table();

}  // namespace bbg::test
