// A fact as people read and write it: with names and text where a trible has ids and 32 bytes.
// Nothing here owns its text, and all text is UTF-8.
#pragma once

#include "bbg/base/text.h"
#include "bbg/trible/trible.h"

namespace bbg {

/// Marks a name as plain text where it would be misread, as one that looks like `id:HEX` would.
inline constexpr std::string_view text_prefix = "text:";

/// An entity or an attribute, by its name or else by its id alone.
struct Name {
  std::string_view text;  ///< Empty if only `id` is known.
  Id id;                  ///< Meaningful only without a text.

  /// Reads `id:HEX`, `text:...` or any other text. Throws `invalid_input` for an empty name.
  [[nodiscard]] static Name parse(std::string_view written);

  [[nodiscard]] static bool is_valid(std::string_view written) {
    return !written.empty() && written != text_prefix;
  }

  [[nodiscard]] bool has_text() const { return !text.empty(); }
  /// What `parse` reads back. `text:` is added only to a name that would be misread without it.
  [[nodiscard]] std::string spelling() const;
};

enum class TermKind {
  string,
  typed,    ///< An RDF literal; the qualifier is its datatype's IRI.
  tagged,   ///< An RDF literal; the qualifier is its language tag.
  number,   ///< A JSON number, as it was written.
  boolean,  ///< "true" or "false".
  entity,   ///< A reference; see `Term::entity`.
  native,   ///< The text form of any other value schema; the qualifier is the schema's name.
};

/// A fact's value.
struct Term {
  TermKind kind = TermKind::string;
  std::string_view text;
  std::string_view qualifier;
  Id id;  ///< Of an entity that has no name.

  [[nodiscard]] static Term reference_to(const Name& name) {
    return {TermKind::entity, name.text, {}, name.id};
  }
  [[nodiscard]] Name entity() const { return {text, id}; }
};

struct Fact {
  Name entity;
  Name attribute;
  Term value;
};

class FactSink {
 public:
  virtual ~FactSink() = default;

  /// The fact's text is valid only during the call. May throw `invalid_input`; the caller adds where in the
  /// input the fact was.
  virtual void add(const Fact& fact) = 0;
};

}  // namespace bbg
