#include "bbg/formats/rdf/rdf_parser.h"

#include <serd/serd.h>

#include <cstdio>
#include <memory>

#include "bbg/base/text.h"
#include "bbg/system/shared_library.h"

namespace bbg {
namespace {

constexpr std::size_t page_size = 1 << 16;

class Serd {
 public:
  static const Serd& get() {
    static const Serd serd;
    return serd;
  }

  decltype(&::serd_reader_new) new_reader;
  decltype(&::serd_reader_set_strict) set_strict;
  decltype(&::serd_reader_set_error_sink) set_error_sink;
  decltype(&::serd_reader_read_source) read_source;
  decltype(&::serd_reader_free) free_reader;

 private:
  Serd() {
    const SharedLibrary library("libserd-0.so.0", {"reading RDF", "libserd-0-0"});
    library.find(new_reader, "serd_reader_new");
    library.find(set_strict, "serd_reader_set_strict");
    library.find(set_error_sink, "serd_reader_set_error_sink");
    library.find(read_source, "serd_reader_read_source");
    library.find(free_reader, "serd_reader_free");
  }
};

RdfNode node_of(const SerdNode* node) {
  if (node == nullptr || node->buf == nullptr) return {RdfNode::Kind::absent, {}};
  const std::string_view text(reinterpret_cast<const char*>(node->buf), node->n_bytes);
  if (!is_utf8(text)) {
    fail(ErrorKind::invalid_input, "an escape in ", quote(text),
         " is a surrogate, not a character; write the character, or one escape such as \\U0001F600");
  }
  if (node->type == SERD_URI) return {RdfNode::Kind::iri, text};
  if (node->type == SERD_CURIE) return {RdfNode::Kind::prefixed_name, text};
  return {node->type == SERD_BLANK ? RdfNode::Kind::blank : RdfNode::Kind::literal, text};
}

/// One run of serd over a text. Exceptions must not cross its C frames, so the first is kept for later.
class Pass {
 public:
  Pass(std::string_view text, RdfSyntax syntax, RdfHandler& handler, Reporter& reporter)
      : text_(text), syntax_(syntax), handler_(handler), reporter_(reporter) {}

  /// Gives serd `step` bytes at a time, and stops at event number `last_event` at the latest.
  void run(std::size_t step, std::size_t last_event = SIZE_MAX) {
    last_event_ = last_event;
    const Serd& serd = Serd::get();
    const std::unique_ptr<SerdReader, decltype(serd.free_reader)> reader(
        serd.new_reader(syntax_ == RdfSyntax::turtle ? SERD_TURTLE : SERD_NTRIPLES, this, nullptr, on_base,
                        on_prefix, on_triple, nullptr),
        serd.free_reader);
    if (!reader) throw std::bad_alloc();
    serd.set_strict(reader.get(), true);
    serd.set_error_sink(reader.get(), on_error, this);
    const SerdStatus status = serd.read_source(
        reader.get(), read, [](void* /*pass*/) { return 0; }, this, nullptr, step);
    if (status > SERD_FAILURE)
      event(this, [](Pass& pass) { pass.fail_syntax("the statement is incomplete"); });
  }

  [[nodiscard]] const std::exception_ptr& failure() const { return failure_; }
  [[nodiscard]] std::size_t events() const { return events_; }
  /// How many bytes serd has been given.
  [[nodiscard]] std::size_t offset() const { return offset_; }

 private:
  [[nodiscard]] bool stopped() const { return failure_ || events_ == last_event_; }

  [[noreturn]] void fail_syntax(std::string_view cause) const {
    fail(ErrorKind::invalid_input, "this is not valid ",
         syntax_ == RdfSyntax::turtle ? "Turtle: " : "N-Triples: ", printable(cause),
         syntax_ == RdfSyntax::turtle ? "" : "; if the file is Turtle, pass --format ttl");
  }

  template <class Handle>
  static SerdStatus event(void* self, const Handle& handle) noexcept {
    Pass& pass = *static_cast<Pass*>(self);
    if (pass.stopped()) return SERD_ERR_UNKNOWN;
    try {
      if (++pass.events_ % items_between_reports == 0)
        pass.reporter_.progress("Reading RDF", pass.offset_, pass.text_.size());
      handle(pass);
    } catch (...) {
      pass.failure_ = std::current_exception();
    }
    return pass.stopped() ? SERD_ERR_UNKNOWN : SERD_SUCCESS;
  }

  static std::size_t read(void* buffer, std::size_t /*item_size*/, std::size_t size, void* self) {
    Pass& pass = *static_cast<Pass*>(self);
    const std::size_t count =
        pass.stopped() ? 0 : pass.text_.copy(static_cast<char*>(buffer), size, pass.offset_);
    pass.offset_ += count;
    return count;
  }

  static SerdStatus on_base(void* self, const SerdNode* iri) {
    return event(self, [&](Pass& pass) { pass.handler_.base(node_of(iri).text); });
  }

  static SerdStatus on_prefix(void* self, const SerdNode* name, const SerdNode* iri) {
    return event(self, [&](Pass& pass) { pass.handler_.prefix(node_of(name).text, node_of(iri).text); });
  }

  static SerdStatus on_triple(void* self, SerdStatementFlags flags, const SerdNode* graph,
                              const SerdNode* subject, const SerdNode* predicate, const SerdNode* object,
                              const SerdNode* datatype, const SerdNode* language) {
    return event(self, [&](Pass& pass) {
      if (graph != nullptr) pass.fail_syntax("a fact has no graph, so take the triples out of theirs");
      // serd would label such a node b1, which the file may use too.
      if (flags != 0 && pass.syntax_ == RdfSyntax::n_triples) pass.fail_syntax("a blank node needs a label");
      pass.handler_.triple(
          {node_of(subject), node_of(predicate), node_of(object), node_of(datatype), node_of(language)});
    });
  }

  static SerdStatus on_error(void* self, const SerdError* error) {
    std::array<char, 200> cause{};
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): serd has started the list
    std::vsnprintf(cause.data(), cause.size(), error->fmt, *error->args);
    return event(self, [&](Pass& pass) { pass.fail_syntax(trim(cause.data())); });
  }

  std::string_view text_;
  RdfSyntax syntax_;
  RdfHandler& handler_;
  Reporter& reporter_;
  std::size_t offset_ = 0;
  std::size_t events_ = 0;
  std::size_t last_event_ = SIZE_MAX;
  std::exception_ptr failure_;
};

/// serd does not tell a handler where it is, so this parses again, a byte at a time, up to the event.
std::size_t line_of_event(std::string_view text, RdfSyntax syntax, std::size_t event) {
  struct Ignorer final : RdfHandler {
    void base(std::string_view /*iri*/) override {}
    void prefix(std::string_view /*name*/, std::string_view /*iri*/) override {}
    void triple(const RdfTriple& /*triple*/) override {}
  } ignorer;
  Reporter silent;
  Pass pass(text, syntax, ignorer, silent);
  pass.run(1, event);
  return line_at(text, pass.offset() - 1);
}

}  // namespace

void parse_rdf(const TextInput& input, std::string_view text, RdfSyntax syntax, RdfHandler& handler,
               Reporter& reporter) {
  Pass pass(text, syntax, handler, reporter);
  pass.run(page_size);
  try {
    if (pass.failure()) std::rethrow_exception(pass.failure());
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::invalid_input) throw;
    fail(error.kind(), input.name(), ':', line_of_event(text, syntax, pass.events()), ": ", error.what());
  }
}

}  // namespace bbg
