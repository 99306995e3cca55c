#include "bbg/net/dynamo_table.h"

#include <algorithm>

#include "bbg/base/text.h"
#include "bbg/system/clock.h"

namespace bbg {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view no_table = "ResourceNotFoundException";
constexpr std::size_t keys_per_batch = 100;
constexpr std::array<std::string_view, 4> throttling_errors{"ProvisionedThroughputExceededException",
                                                            "ThrottlingException", "RequestLimitExceeded",
                                                            "LimitExceededException"};

Json typed(const Json& value) {
  if (const auto* text = value.get_if<std::string>()) return Json().set("S", *text);
  if (const auto* number = value.get_if<Json::Number>()) return Json().set("N", number->text);
  if (const auto* truth = value.get_if<bool>()) return Json().set("BOOL", *truth);
  if (value.get_if<Json::Object>() != nullptr) return Json().set("M", DynamoTable::attributes_of(value));
  if (value.is_null()) return Json().set("NULL", true);
  Json::Array items;
  std::ranges::transform(*value.get_if<Json::Array>(), std::back_inserter(items), typed);
  return Json().set("L", std::move(items));
}

Json plain_object(const Json& attributes);

Json plain(const Json& value) {
  if (!value["S"].is_null()) return value.string_at("S");
  if (!value["N"].is_null()) return Json::parse(value.string_at("N"));
  if (!value["BOOL"].is_null()) return value.flag_at("BOOL");
  if (!value["M"].is_null()) return plain_object(value["M"]);
  if (!value["SS"].is_null()) return value.array_at("SS");
  if (value.flag_at("NULL")) return {};
  if (value["L"].is_null()) fail(ErrorKind::malformed, "an attribute has a type that JSON lacks");
  Json::Array items;
  std::ranges::transform(value.array_at("L"), std::back_inserter(items), plain);
  return items;
}

Json plain_object(const Json& attributes) {
  Json::Object members;
  if (const auto* all = attributes.get_if<Json::Object>()) {
    for (const auto& [name, value] : *all) members.emplace(name, plain(value));
  }
  return members;
}

}  // namespace

DynamoTable::DynamoTable(const Url& url, AwsAccess access)
    : url_(url.base()), name_(url.authority), access_(std::move(access)) {
  if (!url.path.empty() || name_.size() < 3 || percent_encoded(name_) != name_)
    fail(ErrorKind::invalid_input, quote(url_), " does not name a table; write dynamodb://TABLE");
}

Json DynamoTable::attributes_of(const Json& object) {
  Json::Object attributes;
  for (const auto& [name, value] : *object.get_if<Json::Object>()) attributes.emplace(name, typed(value));
  return attributes;
}

std::vector<Json> DynamoTable::query(Json request) {
  std::vector<Json> items;
  while (const std::optional<Json> page = call("Query", request.set("TableName", name_), no_table)) {
    std::ranges::transform(page->array_at("Items"), std::back_inserter(items), plain_object);
    const Json& last = (*page)["LastEvaluatedKey"];
    if (last.is_null()) break;
    if (last == request["ExclusiveStartKey"]) fail(ErrorKind::io, "the pages of ", url_, " do not advance");
    request.set("ExclusiveStartKey", last);
  }
  return items;
}

std::vector<Json> DynamoTable::get_all(std::span<const Json> keys) {
  std::vector<Json> items;
  for (std::size_t start = 0; start < keys.size(); start += keys_per_batch) {
    Json::Array unread;
    std::ranges::transform(keys.subspan(start, std::min(keys_per_batch, keys.size() - start)),
                           std::back_inserter(unread), attributes_of);
    for (Backoff backoff = Backoff::for_contention(); !unread.empty();) {
      const Json wanted = Json::Object{{"Keys", unread}, {"ConsistentRead", true}};
      const Json reply = call("BatchGetItem", Json().set("RequestItems", Json().set(name_, wanted))).value();
      std::ranges::transform(reply["Responses"].array_at(name_), std::back_inserter(items), plain_object);
      unread = reply["UnprocessedKeys"][name_].array_at("Keys");
      if (!unread.empty() && !backoff.wait()) fail(ErrorKind::io, url_, " keeps putting off reads");
    }
  }
  return items;
}

WriteAttempt DynamoTable::put_if(Json request) {
  Reply reply = call_once("PutItem", request.set("TableName", name_));
  if (reply.http.is_success()) return {WriteAttempt::Outcome::written};
  if (reply.error == "ConditionalCheckFailedException") return {WriteAttempt::Outcome::refused};
  if (!reply.http.is_transient()) refuse("PutItem", reply);
  return {WriteAttempt::Outcome::in_doubt, std::move(reply.http)};
}

void DynamoTable::ensure_exists(Json definition) {
  for (Backoff backoff(64, 10ms, 2s);;) {
    const std::optional<Json> described = call("DescribeTable", Json().set("TableName", name_), no_table);
    if (described && (*described)["Table"].string_at("TableStatus") != "CREATING") return;
    if (!described) call("CreateTable", definition.set("TableName", name_), "ResourceInUseException");
    if (!backoff.wait()) fail(ErrorKind::io, url_, " is still being created; try again");
  }
}

DynamoTable::Reply DynamoTable::call_once(std::string_view action, const Json& request) {
  const std::string body = request.text();
  const Fields headers{{"content-type", "application/x-amz-json-1.0"},
                       {"x-amz-target", concat("DynamoDB_20120810.", action)}};
  const Url endpoint = access_.endpoint.value_or(Url{"https", access_.amazon_host()});
  Reply reply{client_.send_once(access_.sign("POST", endpoint, headers, as_bytes(body), Clock().now()))};
  if (reply.http.is_transient() || !reply.http.body.starts_with('{')) {
    if (reply.http.is_success()) fail(ErrorKind::io, endpoint.base(), " does not answer as DynamoDB does");
    return reply;
  }
  reply.body = Json::parse(reply.http.body, "the reply");
  const std::string type = reply.body.find_string("__type").value_or("");
  reply.error = type.substr(type.rfind('#') + 1);
  if (std::ranges::find(throttling_errors, reply.error) != throttling_errors.end()) reply.http.status = 429;
  return reply;
}

std::optional<Json> DynamoTable::call(std::string_view action, const Json& request,
                                      std::string_view expected) {
  for (Retries retries;;) {
    Reply reply = call_once(action, request);
    if (reply.http.is_success()) return std::move(reply.body);
    if (!expected.empty() && reply.error == expected) return std::nullopt;
    if (!retries.again(reply.http)) refuse(action, reply);
  }
}

void DynamoTable::refuse(std::string_view action, const Reply& reply) const {
  const std::string message =
      reply.body.find_string("message").value_or(reply.body.find_string("Message").value_or(""));
  fail(ErrorKind::io, action, " on ", url_,
       " failed: ", reply.error.empty() ? reply.http.summary() : concat(reply.error, ", ", message));
}

}  // namespace bbg
