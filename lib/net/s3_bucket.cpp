#include "bbg/net/s3_bucket.h"

#include <algorithm>

#include "bbg/base/error.h"
#include "bbg/base/text.h"
#include "bbg/system/clock.h"

namespace bbg {
namespace {

constexpr std::string_view probe_key = "bbg-probe";

std::string unescaped(std::string_view xml) {
  constexpr std::array<std::pair<std::string_view, char>, 7> entities{{{"&amp;", '&'},
                                                                       {"&lt;", '<'},
                                                                       {"&gt;", '>'},
                                                                       {"&quot;", '"'},
                                                                       {"&#34;", '"'},
                                                                       {"&apos;", '\''},
                                                                       {"&#39;", '\''}}};
  std::string text;
  while (!xml.empty()) {
    const auto* entity =
        std::ranges::find_if(entities, [&](const auto& known) { return xml.starts_with(known.first); });
    text += entity == entities.end() ? xml.front() : entity->second;
    xml.remove_prefix(entity == entities.end() ? 1 : entity->first.size());
  }
  return text;
}

/// The text of every element called `name`. Those that are read here have no attributes and no children.
std::vector<std::string> texts_of(std::string_view xml, std::string_view name) {
  const std::string tag = concat('<', name, '>');
  std::vector<std::string> texts;
  for (std::size_t at = xml.find(tag); at != std::string_view::npos; at = xml.find(tag, at)) {
    at += tag.size();
    texts.push_back(unescaped(xml.substr(at, xml.find('<', at) - at)));
  }
  return texts;
}

std::string text_of(std::string_view xml, std::string_view name) {
  const std::vector<std::string> texts = texts_of(xml, name);
  return texts.empty() ? "" : texts.front();
}

bool lacks_key(const HttpReply& reply) {
  return reply.status == 404 && text_of(reply.body, "Code") != "NoSuchBucket";
}

/// 409 is Amazon's answer when another conditional write is under way.
bool fails_condition(const HttpReply& reply) {
  return reply.status == 412 || reply.status == 409 || lacks_key(reply);
}

Url locate(const std::string& bucket, const AwsAccess& access) {
  if (bucket.starts_with('.') || percent_encoded(bucket) != bucket)
    fail(ErrorKind::invalid_input, quote(bucket), " cannot name a bucket; write s3://BUCKET/PREFIX");
  if (access.endpoint)
    return {access.endpoint->scheme, access.endpoint->authority, concat(access.endpoint->path, '/', bucket)};
  // Amazon's certificate does not cover a name with a dot in it.
  if (bucket.find('.') != std::string::npos) return {"https", access.amazon_host(), '/' + bucket};
  return {"https", concat(bucket, '.', access.amazon_host())};
}

std::string prefix_in(const Url& url) {
  if (url.path.empty()) return "";
  const std::string prefix = percent_decoded(url.path.substr(1));
  for (const std::string_view part : split(prefix, '/')) {
    if (part.empty() || part == "." || part == ".." || printable(part) != part)
      fail(ErrorKind::invalid_input, "the prefix ", quote(prefix), " cannot have the part ", quote(part));
  }
  return prefix + '/';
}

}  // namespace

S3Bucket::S3Bucket(const Url& url, AwsAccess access, unsigned page_size)
    : url_(url.base()),
      access_(std::move(access)),
      bucket_(locate(url.authority, access_)),
      prefix_(prefix_in(url)),
      page_size_(page_size) {}

std::string S3Bucket::url_of(std::string_view key) const {
  return key.empty() ? url_ : concat(url_, '/', key);
}

std::optional<S3Bucket::Object> S3Bucket::get(std::string_view key, std::uint64_t limit) {
  HttpRequest get = request("GET", key);
  get.reply_limit = limit;
  HttpReply reply = client_.send(get);
  if (lacks_key(reply)) return std::nullopt;
  if (!reply.is_success()) refuse("read", key, reply);
  std::string etag = reply.headers.find("etag").value_or("");
  std::erase(etag, '"');
  return Object{std::move(reply.body), std::move(etag)};
}

bool S3Bucket::contains(std::string_view key) {
  const HttpReply reply = client_.send(request("HEAD", key));
  if (!reply.is_success() && !lacks_key(reply)) refuse("look for", key, reply);
  return reply.is_success();
}

std::vector<std::string> S3Bucket::list(std::string_view start) {
  const std::string wanted = concat(prefix_, start);
  std::vector<std::string> keys;
  for (std::string token;;) {
    Url page = bucket_;
    page.query = {{"list-type", "2"}, {"max-keys", concat(page_size_)}, {"prefix", wanted}};
    if (!token.empty()) page.query.add("continuation-token", token);
    const HttpReply reply = client_.send(access_.sign("GET", page, {}, {}, Clock().now()));
    if (!reply.is_success()) refuse("list", start, reply);
    for (const std::string& key : texts_of(reply.body, "Key")) {
      if (key.starts_with(wanted)) keys.push_back(key.substr(prefix_.size()));
    }
    const std::string truncated = text_of(reply.body, "IsTruncated");
    if (truncated == "false") return keys;
    std::string next = text_of(reply.body, "NextContinuationToken");
    if (truncated != "true" || next.empty() || next == token)
      fail(ErrorKind::io, "the listing of ", url_of(start), " breaks off");
    token = std::move(next);
  }
}

void S3Bucket::put(std::string_view key, ByteView bytes) {
  const HttpReply reply = client_.send(request("PUT", key, {}, bytes));
  if (!reply.is_success()) refuse("write", key, reply);
}

WriteAttempt S3Bucket::put_if(std::string_view key, ByteView bytes, const std::optional<std::string>& etag) {
  require_conditions();
  const auto send = [&](const char* condition, const std::string& value) {
    return client_.send_once(request("PUT", key, {{condition, value}}, bytes));
  };
  if (etag && etag->empty()) fail(ErrorKind::io, "the server gave no ETag for ", url_of(key));
  // Ceph takes an ETag only without its quotes, and HTTP has it only with them.
  HttpReply reply = etag ? send("if-match", *etag) : send("if-none-match", "*");
  if (etag && (reply.status == 412 || reply.status == 400)) reply = send("if-match", concat('"', *etag, '"'));

  if (reply.is_success()) return {WriteAttempt::Outcome::written};
  if (fails_condition(reply)) return {WriteAttempt::Outcome::refused};
  if (!reply.is_transient()) refuse("write", key, reply);
  return {WriteAttempt::Outcome::in_doubt, std::move(reply)};
}

void S3Bucket::require_conditions() {
  if (honours_conditions_) return;
  // The first of these may rightly create the object.
  const Fields if_absent{{"if-none-match", "*"}};
  const bool overwrites = accepts_probe(if_absent) && accepts_probe(if_absent);
  if (overwrites || accepts_probe({{"if-match", concat('"', std::string(32, '0'), '"')}})) {
    fail(ErrorKind::io, "the server of ", url_,
         " ignores the conditions on a write, so two writers could lose each other's work; nothing is "
         "written there");
  }
  honours_conditions_ = true;
}

bool S3Bucket::accepts_probe(const Fields& condition) {
  const HttpReply reply = client_.send(request("PUT", probe_key, condition));
  if (!reply.is_success() && !fails_condition(reply)) refuse("write", probe_key, reply);
  return reply.is_success();
}

HttpRequest S3Bucket::request(std::string method, std::string_view key, Fields headers, ByteView body) const {
  Url object = bucket_;
  const std::string whole_key = concat(prefix_, key);
  for (const std::string_view part : split(whole_key, '/')) object.path += '/' + percent_encoded(part);
  if (method == "PUT")
    headers.add("content-type", key.ends_with(".json") ? "application/json" : "application/octet-stream");
  return access_.sign(std::move(method), std::move(object), std::move(headers), body, Clock().now());
}

void S3Bucket::refuse(std::string_view action, std::string_view key, const HttpReply& reply) const {
  const std::string code = text_of(reply.body, "Code");
  const char* advice = reply.status == 403   ? "; check the AWS credentials and the clock"
                       : reply.status == 404 ? "; create the bucket first"
                       : reply.status == 301 ? "; set AWS_REGION to the bucket's region"
                                             : "";
  fail(ErrorKind::io, "cannot ", action, ' ', url_of(key), ": ", reply.summary(),
       code.empty() ? "" : ", " + quote(code), advice);
}

}  // namespace bbg
