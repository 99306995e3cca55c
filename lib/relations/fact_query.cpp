#include "bbg/relations/fact_query.h"

#include "bbg/base/text.h"
#include "bbg/relations/state_database.h"

namespace bbg::ask {
namespace {

class FactDatabase final : public Database {
 public:
  FactDatabase(const QuerySubject& subject, NameDictionary& names, const Options& options)
      : Database(names), whole_(subject, names, options) {}

  std::optional<Schema> schema_of(std::string_view name) override {
    if (is_lacking(name)) {
      fail(ErrorKind::invalid_input, "an archive holds only facts, so it has no relation ", quote(name),
           "; query the repository for that");
    }
    return whole_.schema_of(name);
  }

  Relation& rows_of(const Projection& projection) override { return whole_.rows_of(projection); }

  std::vector<std::string> relation_names() override {
    std::vector<std::string> names = whole_.relation_names();
    std::erase_if(names, [this](const std::string& name) { return is_lacking(name); });
    return names;
  }

 private:
  [[nodiscard]] bool is_lacking(std::string_view name) const {
    return whole_.built_in(name) != nullptr && name != fact_relation().name;
  }

  StateDatabase whole_;
};

}  // namespace

Result run_fact_query(const Query& query, const QuerySubject& subject, Budget& budget,
                      const Options& options) {
  const Program program = Program::parse(query.text, query.parameters, budget);
  NameDictionary names(subject.suite, budget, true);
  FactDatabase database(subject, names, options);
  return evaluate(program, database, options);
}

}  // namespace bbg::ask
