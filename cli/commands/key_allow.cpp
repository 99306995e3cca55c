#include "bbg/base/text.h"
#include "bbg/repo/local/key_store.h"
#include "bbg/state/links/delegates.h"

#include "submission.h"

namespace bbg::cli {
namespace {

PublicKey delegate_in(const Arguments& arguments) {
  const std::string word = arguments.get("PUBLIC_KEY");
  if (const std::optional<PublicKey> key = PublicKey::from_hex(word)) return *key;
  const KeyStore keys = KeyStore::of_user();
  if (std::ranges::count(keys.names(), word) == 0)
    fail(ErrorKind::invalid_input, quote(word),
         " is neither a public key's 64 hex digits nor one of your keys; 'bbg key show' prints a public key");
  return keys.get(word).public_key();
}

/// The rules let such a grant pass, since two branches may both make it. From a user it is a mistake.
void refuse_idle_grant(Submission& submission, const KeyGrant& grant) {
  const NeuronId neuron = submission.neuron();
  bool is_allowed = false;
  submission.read_state([&](StateReader& state) { is_allowed = is_delegate(state, neuron, grant.key); });
  if (is_allowed != grant.is_allowed) return;
  fail(ErrorKind::invalid_input, "the key ", grant.key, is_allowed ? " is already" : " is not",
       " allowed to sign for you; 'bbg get delegates ", neuron, "' lists those that are");
}

Exit submit_grant(Context& context, const Arguments& arguments, bool is_allowed) {
  const KeyGrant grant{delegate_in(arguments), is_allowed};
  Submission submission(context, arguments);
  if (!arguments.has("--signal")) refuse_idle_grant(submission, grant);
  submission.drafts().open.add_grant(grant);
  return submission.finish(concat(is_allowed ? "Allow" : "Disallow", " key ", grant.key),
                           concat("key ", grant.key, is_allowed ? " allowed" : " disallowed"),
                           [&](JsonWriter& json) { json.field("public_key", grant.key); });
}

Exit run_key_allow(Context& context, const Arguments& arguments) {
  return submit_grant(context, arguments, true);
}

Exit run_key_disallow(Context& context, const Arguments& arguments) {
  return submit_grant(context, arguments, false);
}

constexpr Parameter delegate_word{"PUBLIC_KEY", Takes::one, "64 hex digits, or the name of one of your keys",
                                  ValueKind::key};

}  // namespace

Command key_allow_command() {
  return {"allow",
          "Let another key add and remove your public links",
          "bbg key allow \"$PUBLIC_KEY\"",
          with_submission_options({delegate_word}),
          run_key_allow,
          "Its holder then passes --as, with your neuron, to 'link', 'unlink' and 'ingest'."};
}

Command key_disallow_command() {
  return {"disallow",
          "Stop a key from signing for you",
          "bbg key disallow \"$PUBLIC_KEY\"",
          with_submission_options({delegate_word}),
          run_key_disallow,
          "The links that it has made stay yours."};
}

}  // namespace bbg::cli
