#include "bbg/base/fixed_point.h"
#include "bbg/base/text.h"

#include "submission.h"

namespace bbg::cli {
namespace {

constexpr Parameter from_word{"P", Takes::one, "Where it starts: a name, or cid:HEX"};
constexpr Parameter to_word{"Q", Takes::one, "Where it ends"};

int valence_in(const Arguments& arguments) {
  const std::optional<std::int64_t> valence = parse_fixed_point(arguments.find("--valence").value_or("0"), 0);
  if (!valence || *valence < -1 || *valence > 1) fail(ErrorKind::invalid_input, "--valence takes -1, 0 or 1");
  return static_cast<int>(*valence);
}

// Neither default message names the ends, since the link may be private.
Exit run_link(Context& context, const Arguments& arguments) {
  Submission submission(context, arguments);
  submission.links().add_link(arguments.particle("P").ref(), arguments.particle("Q").ref(),
                              arguments.number("--amount").value_or(1), valence_in(arguments));
  return submission.finish_links("Link");
}

Exit run_unlink(Context& context, const Arguments& arguments) {
  Submission submission(context, arguments);
  const Cid from = arguments.particle("P").ref().id(submission.checkpoint().suite());
  const Cid to = arguments.particle("Q").ref().id(submission.checkpoint().suite());
  const Wallet wallet = submission.wallet();
  for (const OwnedLink& owned : wallet.links()) {
    if (owned.unlink.link.from == from && owned.unlink.link.to == to) submission.drafts().unlink(owned);
  }
  if (submission.drafts().unlinked == 0) {
    fail(ErrorKind::invalid_input, arguments.has("--as") ? "neuron " : "key ",
         quote(arguments.find("--as").value_or(context.key_name())), " has no unspent link from ",
         quote(arguments.get("P")), " to ", quote(arguments.get("Q")), "; 'bbg wallet' lists those it has");
  }
  return submission.finish_links("Unlink");
}

constexpr auto valence_choices =
    std::to_array<Choice>({{"1", "for"}, {"-1", "against"}, {"0", "the default"}});

}  // namespace

Command link_command() {
  return {"link", "Commit one link", "bbg link curl libc6 --amount 5",
          with_submission_options({from_word,
                                   to_word,
                                   {"--amount", Takes::value, "Its weight; 1 by default", "N"},
                                   {"--valence", Takes::value, "Your view of it", "V", valence_choices},
                                   private_option,
                                   as_option}),
          run_link};
}

Command unlink_command() {
  return {"unlink", "Take back your links from P to Q", "bbg unlink curl libc6",
          with_submission_options({from_word, to_word, as_option}), run_unlink};
}

}  // namespace bbg::cli
