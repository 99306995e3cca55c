#include "trust.h"

namespace bbg::cli {

Exit report_refusal(Context& context, std::string_view refusal) {
  context.console().error(concat("nothing was changed: ", refusal));
  return Exit::no;
}

}  // namespace bbg::cli
