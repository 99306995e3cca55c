// The syntax of N-Triples and Turtle, by way of the serd library.
#pragma once

#include "bbg/text/text_input.h"

namespace bbg {

enum class RdfSyntax { n_triples, turtle };

/// One term of a triple, with its escapes decoded. The text is UTF-8, and is valid only during the handler's
/// call.
struct RdfNode {
  enum class Kind { absent, literal, iri, prefixed_name, blank };

  Kind kind;
  std::string_view text;
};

struct RdfTriple {
  RdfNode subject, predicate, object, datatype, language;
};

/// A handler refuses input by throwing `invalid_input`; the parser adds the file and line.
class RdfHandler {
 public:
  virtual ~RdfHandler() = default;

  virtual void base(std::string_view iri) = 0;
  virtual void prefix(std::string_view name, std::string_view iri) = 0;
  virtual void triple(const RdfTriple& triple) = 0;
};

/// Parses `text`, which is that of `input` or a respelling with the same line numbers. Throws `io` if serd is
/// not installed.
void parse_rdf(const TextInput& input, std::string_view text, RdfSyntax syntax, RdfHandler& handler,
               Reporter& reporter);

}  // namespace bbg
