#include "bbg/proof/claims/question.h"

#include "bbg/base/text.h"

namespace bbg {

Cid Question::particle(std::size_t argument) const {
  return ParticleRef::parse(claim.argument(argument)).id(suite());
}

// A Claim has checked its arguments, so `number` and `hash` cannot fail.
std::uint64_t Question::number(std::size_t argument) const {
  return parse_unsigned(claim.argument(argument)).value();
}

Digest Question::hash(std::size_t argument) const {
  return Digest::from_hex(claim.argument(argument)).value();
}

void RowBudget::hold(const Row& row) {
  for (const Cell& cell : row) {
    if (const auto* text = std::get_if<std::string>(&cell)) held_ += text->size();
    if (const auto* number = std::get_if<Number>(&cell)) held_ += number->text.size();
  }
  if (held_ > limit_)
    fail(ErrorKind::over_limit, "the rows need more than ", limit_ >> 20,
         " MiB of memory, which is their limit");
}

Parameter ClaimKind::parameter(std::size_t index) const {
  const std::size_t fixed = parameters.size() - repeated;
  return parameters.at(index < parameters.size() ? index : fixed + (index - fixed) % repeated);
}

bool ClaimKind::takes(std::size_t arguments) const {
  const std::size_t fixed = parameters.size() - repeated;
  return arguments == fixed || (repeated > 0 && arguments > fixed && (arguments - fixed) % repeated == 0);
}

Answer answer_of(const Question& question, Rows rows) {
  return {std::move(rows), question.claim.text(), question.checkpoint.root(), question.checkpoint.t()};
}

Answer evaluate(const Question& question) {
  const ClaimKind& kind = question.claim.kind();
  if (!kind.takes_hint && !question.hint.empty()) fail(ErrorKind::malformed, "its claim takes no hint");
  return answer_of(question, kind.evaluate(question));
}

}  // namespace bbg
