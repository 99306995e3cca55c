#include "bbg/formats/rdf/rdf_patch.h"

#include "bbg/formats/facts/fact_form.h"
#include "bbg/formats/facts/value_types.h"
#include "bbg/formats/rdf/patch_tokens.h"
#include "bbg/formats/rdf/rdf_names.h"
#include "bbg/formats/rdf/rdf_terms.h"

namespace bbg {
namespace {

// The number 1 and the literal "1"^^xsd:integer are different facts, so a patch must spell them differently.
constexpr std::string_view number_datatype = "urn:bbg:type:number";
constexpr std::string_view boolean_datatype = "urn:bbg:type:boolean";

using PatchTerms = std::span<const PatchToken>;

/// Turns the terms of an A or D row into a fact.
class PatchTermReader {
 public:
  /// The row's text is valid as long as `terms`, and until the next call.
  PatchRow row_of(bool is_added, PatchTerms terms) {
    if (terms[1].kind != PatchToken::Kind::iri)
      fail(ErrorKind::invalid_input, "the attribute ", quote(terms[1].text),
           " is not an IRI in angle brackets");
    PatchRow row{
        is_added, {}, {name_of(terms[0], entity_), name_of(terms[1], attribute_), value_of(terms[2])}};
    check_term(row.fact.value);
    if (terms.size() == 4) {
      const Name graph = name_of(terms[3], graph_);
      row.graph = graph.has_text() ? graph.text : terms[3].text;
    }
    return row;
  }

 private:
  static Name name_of(const PatchToken& token, std::string& buffer) {
    if (token.kind == PatchToken::Kind::blank) return {token.text};
    if (token.kind == PatchToken::Kind::iri)
      return token.text.empty() ? Name{"<>"} : name_of_iri(token.text, buffer);
    fail(ErrorKind::invalid_input, quote(token.text),
         " is neither a whole IRI in angle brackets nor a blank node; prefixes do not apply to a patch's "
         "rows");
  }

  Term value_of(const PatchToken& token) {
    if (token.kind == PatchToken::Kind::string) return {TermKind::string, token.text};
    if (token.kind == PatchToken::Kind::tagged) return {TermKind::tagged, token.text, token.qualifier};
    if (token.kind == PatchToken::Kind::typed) {
      if (token.qualifier == number_datatype) return {TermKind::number, token.text};
      if (token.qualifier == boolean_datatype) return {TermKind::boolean, token.text};
      return typed_literal(token.text, token.qualifier, value_);
    }
    // Some writers leave numbers and booleans bare, as Turtle does.
    if (token.kind == PatchToken::Kind::word &&
        (token.text == "true" || token.text == "false" || as_json_number(token.text, value_))) {
      return {TermKind::typed, token.text, value_.assign(xsd_namespace).append(xsd_type_of(token.text))};
    }
    return Term::reference_to(name_of(token, value_));
  }

  std::string entity_, attribute_, value_, graph_;
};

struct PatchOperation {
  std::string_view code;
  std::size_t fewest_terms;
  std::size_t most_terms;
  std::string_view takes;
};

constexpr std::string_view fact_terms = "an entity, an attribute, a value and perhaps a graph";
constexpr auto patch_operations = std::to_array<PatchOperation>({{"A", 3, 4, fact_terms},
                                                                 {"D", 3, 4, fact_terms},
                                                                 {"H", 2, 2, "a key and a value"},
                                                                 {"PA", 2, 3, "a prefix and an IRI"},
                                                                 {"PD", 1, 3, "a prefix"},
                                                                 {"TX", 0, 0, "nothing"},
                                                                 {"TC", 0, 0, "nothing"},
                                                                 {"TA", 0, 0, "nothing"}});

/// The code of a row's operation. Throws `invalid_input` unless the row has the terms for it.
std::string_view checked_operation(std::span<const PatchToken> row) {
  const auto operation = std::ranges::find(patch_operations, row[0].text, &PatchOperation::code);
  if (row[0].kind != PatchToken::Kind::word || operation == patch_operations.end()) {
    fail(ErrorKind::invalid_input, "a row of an RDF Patch starts with A, D, H, PA, PD, TX, TC or TA, not ",
         quote(row[0].text));
  }
  if (row.size() - 1 < operation->fewest_terms || row.size() - 1 > operation->most_terms)
    fail(ErrorKind::invalid_input, operation->code, " takes ", operation->takes, ", and then '.'");
  return operation->code;
}

/// Calls `visit` with the operation, the terms and the offset of each row.
template <class Visit>
void for_each_patch_row(const TextInput& input, std::string_view activity, Reporter& reporter,
                        const Visit& visit) {
  PatchTokens tokens(input);
  for (std::size_t number = 1;; ++number) {
    const std::span<const PatchToken> row = tokens.next_row();
    if (row.empty()) return;
    if (number % items_between_reports == 0)
      reporter.progress(activity, tokens.row_offset(), input.text().size());
    input.blame(tokens.row_offset(),
                [&] { visit(checked_operation(row), row.subspan(1), tokens.row_offset()); });
  }
}

/// Checks the whole patch, and returns the offsets of the TX rows whose transactions are aborted.
std::vector<std::size_t> check_patch(const TextInput& input, Reporter& reporter) {
  PatchTermReader reader;
  std::vector<std::size_t> aborted;
  std::optional<std::size_t> open;
  for_each_patch_row(
      input, "Checking the patch", reporter,
      [&](std::string_view code, PatchTerms terms, std::size_t offset) {
        if (code == "A" || code == "D") {
          reader.row_of(true, terms);
        } else if (code == "TX" || code == "H") {
          if (open) {
            fail(ErrorKind::invalid_input, code, " cannot be inside the transaction that starts at ",
                 input.place(*open), "; end that with 'TC .'");
          }
          if (code == "TX") open = offset;
        } else if (code == "TC" || code == "TA") {
          if (!open) fail(ErrorKind::invalid_input, code, " ends a transaction, but no TX has started one");
          if (code == "TA") aborted.push_back(*open);
          open.reset();
        }
      });
  if (open) input.fail_at(*open, "this transaction has no 'TC .' to end it, so the patch may be cut short");
  return aborted;
}

}  // namespace

PatchWriter::PatchWriter(TextOutput output) : output_(std::move(output)) {
  output_("TX .\n");
}

void PatchWriter::add(const PatchRow& row) {
  const Term& value = row.fact.value;
  append_rdf_node(line_.assign(row.is_added ? "A " : "D "), row.fact.entity);
  append_iri_of_name(line_ += ' ', row.fact.attribute);
  line_ += ' ';
  if (value.kind == TermKind::number || value.kind == TermKind::boolean) {
    check_term(value);
    append_quoted(line_, value.text);
    line_.append("^^<")
        .append(value.kind == TermKind::number ? number_datatype : boolean_datatype)
        .append(">");
  } else {
    append_rdf_object(line_, value);
  }
  if (!row.graph.empty()) append_rdf_node(line_ += ' ', {row.graph});
  output_(line_ += " .\n");
}

void PatchWriter::finish() {
  output_("TC .\n");
}

void read_patch(const TextInput& input, const std::function<void(const PatchRow&)>& visit,
                Reporter& reporter) {
  const std::vector<std::size_t> aborted = check_patch(input, reporter);
  if (!aborted.empty()) {
    reporter.warn(concat(input.place(aborted.front()), ": skipped ", counted(aborted.size(), "transaction"),
                         " that the patch aborts with TA"));
  }
  PatchTermReader reader;
  bool is_aborted = false;
  for_each_patch_row(input, "Reading the patch", reporter,
                     [&](std::string_view code, PatchTerms terms, std::size_t offset) {
                       if (code == "TX") is_aborted = std::ranges::binary_search(aborted, offset);
                       if (code == "TA") is_aborted = false;
                       if ((code == "A" || code == "D") && !is_aborted)
                         visit(reader.row_of(code == "A", terms));
                     });
}

}  // namespace bbg
