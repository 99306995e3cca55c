// Facts from N-Triples and Turtle: one for each triple.
#include <map>

#include "bbg/base/iri.h"
#include "bbg/base/text.h"
#include "bbg/formats/facts/blank_nodes.h"
#include "bbg/formats/facts/fact_form.h"
#include "bbg/formats/facts/fact_sources.h"
#include "bbg/formats/rdf/rdf_names.h"
#include "bbg/formats/rdf/rdf_parser.h"
#include "bbg/formats/rdf/turtle_respelling.h"

namespace bbg {
namespace {

class RdfFacts final : public RdfHandler {
 public:
  explicit RdfFacts(const FactReading& reading)
      : sink_(reading.sink),
        is_turtle_(reading.format == FactFormat::ttl),
        blank_nodes_(reading.input),
        base_(reading.options.base.value_or("")) {}

  void base(std::string_view iri) override {
    require_turtle("a base");
    base_ = resolved(iri);
  }

  void prefix(std::string_view name, std::string_view iri) override {
    require_turtle("a prefix");
    prefixes_[std::string(name)] = resolved(iri);
  }

  void triple(const RdfTriple& triple) override {
    sink_.add({name_of(triple.subject, subject_), name_of(triple.predicate, predicate_), value_of(triple)});
  }

 private:
  /// Where a term's text is kept if it is not the node's own, so that no triple allocates.
  struct Buffers {
    std::string expanded;
    std::string decoded;
  };

  /// serd lets some of Turtle pass as N-Triples.
  void require_turtle(std::string_view feature) const {
    if (is_turtle_) return;
    fail(ErrorKind::invalid_input, "N-Triples cannot have ", feature,
         "; if the file is Turtle, pass --format ttl");
  }

  [[nodiscard]] std::string resolved(std::string_view iri) const {
    return base_.empty() || has_scheme(iri) ? std::string(iri) : resolve_iri(base_, iri);
  }

  std::string_view iri_of(const RdfNode& node, std::string& buffer) const {
    if (node.kind == RdfNode::Kind::iri) {
      return base_.empty() || has_scheme(node.text) ? node.text : (buffer = resolve_iri(base_, node.text));
    }
    require_turtle("a prefixed name");
    const std::size_t colon = node.text.find(':');
    const auto prefix = prefixes_.find(node.text.substr(0, colon));
    if (colon == std::string_view::npos || prefix == prefixes_.end()) {
      fail(ErrorKind::invalid_input, quote(node.text),
           " has no declared prefix; add a @prefix line above it");
    }
    return buffer.assign(prefix->second).append(node.text.substr(colon + 1));
  }

  Name name_of(const RdfNode& node, Buffers& buffers) {
    if (node.kind == RdfNode::Kind::blank) {
      if (node.text.starts_with('-')) {
        fail(ErrorKind::invalid_input, "the label ", quote(node.text),
             " starts with a hyphen; rename the blank node");
      }
      return {is_turtle_ ? blank_nodes_.name(written_label(node.text), buffers.expanded)
                         : blank_nodes_.name(node.text, buffers.expanded)};
    }
    const std::string_view iri = iri_of(node, buffers.expanded);
    return iri.empty() ? Name{"<>"} : name_of_iri(iri, buffers.decoded);
  }

  Term value_of(const RdfTriple& triple) {
    if (triple.object.kind != RdfNode::Kind::literal)
      return Term::reference_to(name_of(triple.object, object_));
    Term term{TermKind::string, triple.object.text};
    if (triple.language.kind != RdfNode::Kind::absent) {
      term = {TermKind::tagged, term.text, triple.language.text};
    } else if (triple.datatype.kind != RdfNode::Kind::absent) {
      term = typed_literal(term.text, iri_of(triple.datatype, object_.expanded), object_.decoded);
    }
    check_term(term);
    return term;
  }

  FactSink& sink_;
  bool is_turtle_;
  BlankNodes blank_nodes_;
  std::string base_;
  std::map<std::string, std::string, std::less<>> prefixes_;
  Buffers subject_, predicate_, object_;
};

}  // namespace

void read_rdf_facts(const FactReading& reading) {
  const TextInput& input = reading.input;
  RdfFacts facts(reading);
  if (reading.format == FactFormat::ttl) {
    parse_rdf(input, respell_turtle(input), RdfSyntax::turtle, facts, reading.reporter);
  } else {
    parse_rdf(input, input.text(), RdfSyntax::n_triples, facts, reading.reporter);
  }
}

}  // namespace bbg
