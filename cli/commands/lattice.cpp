#include "bbg/base/text.h"
#include "bbg/sources/lattice/cross_walk.h"
#include "bbg/sources/lattice/entry_table.h"
#include "bbg/sources/lattice/flat_file.h"
#include "bbg/sources/lattice/triple_index.h"

#include "context.h"

// Here a Branch is that of a lattice, not of a repository.
namespace bbg::lattice {
namespace {

using cli::Arguments;
using cli::Choice;
using cli::Context;
using cli::Exit;
using cli::Parameter;
using cli::Takes;
using cli::ValueKind;

Lattice open_to_read(const std::string& file) {
  return file == "-" || is_flat_file(file) ? load_flat(file).lattice : Lattice::open(file, Mode::read);
}

Lattice open_to_write(const std::string& file, Mode mode) {
  if (file.empty() || file == "-") fail(ErrorKind::invalid_input, "name a file to keep the lattice in");
  if (is_flat_file(file))
    fail(ErrorKind::invalid_input, file,
         " is an extract, which cannot be changed; graft it into a lattice first");
  return Lattice::open(file, mode);
}

void save(Lattice& lattice) {
  if (lattice.statistics().file_bytes > small_file_bytes && lattice.needs_compaction()) lattice.compact();
  lattice.flush();
}

Branch branch_in(const Arguments& arguments) {
  return branch_named(arguments.find("--branch").value_or("noun"));
}

void refuse(const Arguments& arguments, std::initializer_list<std::string_view> keys, std::string_view with) {
  for (const std::string_view key : keys) {
    if (arguments.has(key)) fail(ErrorKind::invalid_input, key, " does not go with ", with);
  }
}

Exit not_there(Context& context, Branch branch, std::string_view word) {
  context.console().error(concat("the ", name_of(branch), " branch has no ", quote(word)));
  return Exit::no;
}

void write_record(JsonWriter& json, const Lattice& lattice, RecordId id) {
  json.field("branch", name_of(lattice.record(id).branch))
      .field("id", id)
      .field("key", lattice.key_of(id).hex());
  json.field("data", lattice.data(id)).field("links", std::vector{lattice.link(id, 0), lattice.link(id, 1)});
}

/// As the triple that it is part of, if it is, and otherwise as its data.
void print_record(Context& context, Lattice& lattice, RecordId id, std::string_view prefix = "") {
  const std::optional<Triple> triple = TripleIndex(lattice).triple_at(id);
  const std::string text = triple ? concat(printable(triple->noun), '\t', printable(triple->verb), '\t',
                                           printable(triple->modifier))
                                  : printable(lattice.data(id));
  context.print_item(concat(prefix, text), [&](JsonWriter& json) {
    write_record(json, lattice, id);
    if (triple)
      json.field("noun", triple->noun).field("verb", triple->verb).field("modifier", triple->modifier);
  });
}

Exit report_put(Context& context, std::uint64_t rows, std::uint64_t added, bool triples) {
  context.report(concat("Put ", counted(rows, triples ? "triple" : "word"), ", ", added, " new"),
                 [&](JsonWriter& json) { json.field("rows", rows).field("added", added); });
  return Exit::done;
}

Exit put_table(Context& context, const Arguments& arguments) {
  refuse(arguments, {"WORD", "--link"}, "--file");
  const Branch branch = branch_in(arguments);
  TableOptions options{.has_header = arguments.has("--header")};
  if (const auto separator = arguments.find("--separator")) options.separator = separator_named(*separator);
  const TextInput input = TextInput::load(arguments.get("--file"), data_limit, context.console());
  const EntryTable table(input, options, context.console());
  if (table.holds_triples()) refuse(arguments, {"--branch"}, "triples");

  Lattice lattice = open_to_write(arguments.get("LATTICE"), Mode::create);
  const std::uint64_t added = table.add_to(lattice, branch);
  save(lattice);
  return report_put(context, table.rows(), added, table.holds_triples());
}

RecordId link_target(const Lattice& lattice, std::string_view link) {
  const std::size_t colon = link.find(':');
  if (colon == std::string_view::npos)
    fail(ErrorKind::invalid_input, "--link takes BRANCH:WORD, not ", quote(link));
  const std::optional<RecordId> target =
      lattice.find(branch_named(link.substr(0, colon)), hash_key(link.substr(colon + 1)));
  if (!target) fail(ErrorKind::invalid_input, "there is no ", quote(link), " to link to; put it first");
  return *target;
}

Exit put(Context& context, const Arguments& arguments) {
  if (arguments.has("--file")) return put_table(context, arguments);
  refuse(arguments, {"--header", "--separator"}, "words on the command line");
  const std::vector<std::string> words = arguments.all("WORD");
  const std::vector<std::string> links = arguments.all("--link");
  const Branch branch = branch_in(arguments);
  const bool is_triple = words.size() == 3;
  if (words.size() != 2 && !is_triple)
    fail(ErrorKind::invalid_input,
         "give a word and its value, or a noun, a verb and a modifier, or a table with -f");
  if (is_triple) refuse(arguments, {"--branch", "--link"}, "a triple");
  if (links.size() > 2) fail(ErrorKind::invalid_input, "a record has at most two links");

  Lattice lattice = open_to_write(arguments.get("LATTICE"), links.empty() ? Mode::create : Mode::write);
  bool added = false;
  if (is_triple) {
    added = TripleIndex(lattice).add(words[0], words[1], words[2]);
  } else {
    added = !lattice.find(branch, hash_key(words[0]));
    const RecordId id = lattice.put(branch, hash_key(words[0]), {words[1]});
    for (std::size_t slot = 0; slot < 2 && !links.empty(); ++slot)
      lattice.set_link(id, slot,
                       slot < links.size() ? std::optional(link_target(lattice, links[slot])) : std::nullopt);
  }
  save(lattice);
  return report_put(context, 1, added ? 1 : 0, is_triple);
}

Exit get(Context& context, const Arguments& arguments) {
  const Branch branch = branch_in(arguments);
  Lattice lattice = open_to_read(arguments.get("LATTICE"));
  const std::vector<RecordId> ids = TripleIndex(lattice).records_of(branch, arguments.get("WORD"));
  for (const RecordId id : ids) print_record(context, lattice, id);
  return ids.empty() ? not_there(context, branch, arguments.get("WORD")) : Exit::done;
}

Exit erase(Context& context, const Arguments& arguments) {
  const std::vector<std::string> words = arguments.all("WORD");
  const Branch branch = branch_in(arguments);
  if (words.size() != 1 && words.size() != 3)
    fail(ErrorKind::invalid_input, "give one word, or a noun, a verb and a modifier");
  if (words.size() == 3) refuse(arguments, {"--branch"}, "a triple");

  Lattice lattice = open_to_write(arguments.get("LATTICE"), Mode::write);
  TripleIndex triples(lattice);
  const std::uint64_t before = lattice.statistics().all_entries();
  if (words.size() == 1) {
    triples.remove_word(branch, words[0]);
  } else {
    triples.remove(words[0], words[1], words[2]);
  }
  const std::uint64_t deleted = before - lattice.statistics().all_entries();
  if (deleted == 0 && words.size() == 1) return not_there(context, branch, words[0]);
  if (deleted == 0) {
    context.console().error(concat("there is no triple ", quote(join(words, " "))));
    return Exit::no;
  }
  save(lattice);
  context.report(concat("Deleted ", counted(deleted, "record")),
                 [&](JsonWriter& json) { json.field("deleted", deleted); });
  return Exit::done;
}

struct NamedPattern {
  std::string_view name;
  Pattern pattern;
  std::optional<Branch> start;
};

constexpr std::array<NamedPattern, 4> patterns{
    {{"noun-verb-modifier", Pattern::noun_verb_modifier, Branch::noun},
     {"noun-modifier", Pattern::noun_modifier, Branch::noun},
     {"verb-noun", Pattern::verb_noun, Branch::verb},
     {"full", Pattern::full, std::nullopt}}};

/// Either of --pattern and --branch implies the other.
std::pair<Pattern, Branch> route_in(const Arguments& arguments) {
  const std::optional<std::string> name = arguments.find("--pattern");
  const Branch branch = branch_in(arguments);
  if (!place_in_triple(branch))
    fail(ErrorKind::invalid_input,
         "a walk starts from a noun, a verb or a modifier; 'get' reads other branches");
  for (const NamedPattern& named : patterns) {
    const Branch start = named.start.value_or(branch);
    if (name ? *name != named.name : start != branch) continue;
    if (arguments.has("--branch") && start != branch)
      fail(ErrorKind::invalid_input, named.name, " starts from a ", name_of(start), ", not a ",
           name_of(branch));
    return {named.pattern, start};
  }
  fail(ErrorKind::invalid_input, "--pattern takes noun-verb-modifier, noun-modifier, verb-noun or full");
}

Exit walk_links(Context& context, const Arguments& arguments) {
  const auto [pattern, branch] = route_in(arguments);
  Lattice lattice = open_to_read(arguments.get("LATTICE"));
  const std::vector<RecordId> starts = TripleIndex(lattice).records_of(branch, arguments.get("WORD"));
  for (const RecordId start : starts) {
    const std::vector<RecordId> ids = cross_walk(lattice, start, pattern);
    std::vector<std::string> texts;
    texts.reserve(ids.size());
    for (const RecordId id : ids) texts.push_back(printable(lattice.data(id)));
    context.print_item(join(texts, "\t"), [&](JsonWriter& json) {
      json.key("walk").begin_array();
      for (const RecordId id : ids) {
        write_record(json.begin_object(), lattice, id);
        json.end_object();
      }
      json.end_array();
    });
  }
  return starts.empty() ? not_there(context, branch, arguments.get("WORD")) : Exit::done;
}

Exit walk_nodes(Context& context, const Arguments& arguments) {
  refuse(arguments, {"--pattern"}, "--nodes");
  const Branch branch = branch_in(arguments);
  const std::string word = arguments.get("WORD");
  Lattice lattice = open_to_read(arguments.get("LATTICE"));
  const std::vector<RecordId> ids = TripleIndex(lattice).records_of(branch, word);
  if (ids.empty()) return not_there(context, branch, word);
  const std::vector<NodeId> nodes = lattice.walk(branch, lattice.key_of(ids.front())).nodes;
  for (std::size_t level = 0; level < nodes.size(); ++level) {
    const std::size_t keys = lattice.node(nodes[level]).size();
    const std::optional<TritPath> path = lattice.path_of(std::span(nodes).first(level + 1));
    const std::optional<std::string> digits = path ? std::optional(path->text()) : std::nullopt;
    context.print_item(concat("node ", nodes[level], '\t', counted(keys, "key"), '\t', digits.value_or("")),
                       [&](JsonWriter& json) {
                         json.field("node", nodes[level]).field("keys", keys).field("path", digits);
                       });
  }
  return Exit::done;
}

Exit walk(Context& context, const Arguments& arguments) {
  if (arguments.has("WORD"))
    return arguments.has("--nodes") ? walk_nodes(context, arguments) : walk_links(context, arguments);
  refuse(arguments, {"--pattern", "--nodes"}, "a whole branch; give a word to start from");
  const Branch branch = branch_in(arguments);
  Lattice lattice = open_to_read(arguments.get("LATTICE"));
  lattice.scan(branch, [&](const Entry& entry) {
    print_record(context, lattice, entry.record, concat(entry.key, '\t'));
    return true;
  });
  return Exit::done;
}

SubLattice chosen_part(Lattice& lattice, const Arguments& arguments) {
  if (arguments.has("WORD")) {
    refuse(arguments, {"--path", "--contains"}, "words to start from");
    std::vector<RecordId> starts;
    for (const std::string& word : arguments.all("WORD"))
      std::ranges::copy(TripleIndex(lattice).records_of(branch_in(arguments), word),
                        std::back_inserter(starts));
    return extract_linked(lattice, starts);
  }
  const std::string text = arguments.get("--contains");
  const Filter filter = [&](const Entry& entry) {
    return lattice.data(entry.record).find(text) != std::string::npos;
  };
  if (!arguments.has("--path")) return extract_branch(lattice, branch_in(arguments), filter);
  refuse(arguments, {"--branch"}, "--path, whose first digit is the branch");
  const std::optional<NodeId> top = lattice.node_at(TritPath::parse(arguments.get("--path")));
  return top ? extract_subtree(lattice, *top, filter) : SubLattice();
}

void check_extract_output(Context& context, const std::string& output, const std::string& source) {
  context.check_binary_output(output, "an extract");
  if (output == "-") return;
  std::error_code missing;
  if (std::filesystem::equivalent(output, source, missing))
    fail(ErrorKind::invalid_input, "the extract would replace the lattice itself; name another file");
  if (output.empty() || (std::filesystem::exists(output) && !std::filesystem::is_regular_file(output)))
    fail(ErrorKind::invalid_input, "-o takes the name of an ordinary file, or -");
  if (std::filesystem::exists(output) && !std::filesystem::is_empty(output) && !is_flat_file(output))
    fail(ErrorKind::invalid_input, output,
         " exists and is not an extract; name another file, or add to a lattice with 'graft'");
}

Exit extract(Context& context, const Arguments& arguments) {
  const std::string output = arguments.find("--output").value_or("-");
  check_extract_output(context, output, arguments.get("LATTICE"));
  Lattice lattice = open_to_read(arguments.get("LATTICE"));
  for (const std::string& word : arguments.all("WORD")) {
    if (TripleIndex(lattice).records_of(branch_in(arguments), word).empty())
      return not_there(context, branch_in(arguments), word);
  }
  const SubLattice part = chosen_part(lattice, arguments);
  const std::uint64_t records = part.lattice.statistics().all_entries();
  if (records == 0) {
    context.console().error("no record matches, so nothing was written");
    return Exit::no;
  }
  if (output == "-") {
    context.console().write(as_text(encode_flat(part).view()));
    return Exit::done;
  }
  save_flat(part, output);
  context.report(concat("Extracted ", counted(records, "record")),
                 [&](JsonWriter& json) { json.field("records", records); });
  return Exit::done;
}

Exit graft_part(Context& context, const Arguments& arguments) {
  const Lattice part = open_to_read(arguments.get("PART"));
  Lattice lattice = open_to_write(arguments.get("LATTICE"), Mode::create);
  const std::uint64_t added = graft(lattice, part);
  const std::uint64_t skipped = part.statistics().all_entries() - added;
  save(lattice);
  context.report(concat("Grafted ", counted(added, "record"), ", and skipped ", skipped, " already there"),
                 [&](JsonWriter& json) { json.field("added", added).field("skipped", skipped); });
  return Exit::done;
}

Exit compact(Context& context, const Arguments& arguments) {
  Lattice lattice = open_to_write(arguments.get("LATTICE"), Mode::write);
  const std::uint64_t before = lattice.statistics().file_bytes;
  const std::uint32_t nodes = lattice.compact();
  lattice.flush();
  const std::uint64_t after = lattice.statistics().file_bytes;
  context.report(
      concat("Compacted ", before, " bytes to ", after, ", with ", counted(nodes, "node"), " fewer"),
      [&](JsonWriter& json) {
        json.field("bytes_before", before).field("bytes", after).field("nodes_reclaimed", nodes);
      });
  return Exit::done;
}

Exit stat(Context& context, const Arguments& arguments) {
  const Lattice lattice = open_to_read(arguments.get("LATTICE"));
  if (arguments.has("--check")) lattice.check();
  const Statistics now = lattice.statistics();
  std::vector<std::pair<std::string_view, std::uint64_t>> counts{{"records", now.all_entries()}};
  for (const Branch branch : all_branches)
    counts.emplace_back(name_of(branch), now.entries.at(index_of(branch)));
  counts.insert(counts.end(),
                {{"deleted", now.deleted}, {"nodes", now.nodes}, {"overflow_bytes", now.overflow_bytes}});
  if (now.file_bytes > 0) counts.emplace_back("bytes", now.file_bytes);

  std::string text;
  for (const auto& [name, count] : counts)
    text += concat(name, std::string(18 - name.size(), ' '), count, '\n');
  context.print_item(concat(text, "needs_compaction  ", lattice.needs_compaction() ? "yes" : "no"),
                     [&](JsonWriter& json) {
                       for (const auto& [name, count] : counts) json.field(name, count);
                       json.field("needs_compaction", lattice.needs_compaction());
                     });
  return Exit::done;
}

constexpr auto branch_choices = std::to_array<Choice>({{"noun", "the default"},
                                                       {"verb"},
                                                       {"modifier"},
                                                       {"semantic"},
                                                       {"cooccurrence"},
                                                       {"phonology"},
                                                       {"valency"},
                                                       {"register"}});
constexpr auto pattern_choices =
    std::to_array<Choice>({{"noun-verb-modifier"}, {"noun-modifier"}, {"verb-noun"}, {"full"}});

cli::Command command_table() {
  constexpr Parameter file{"LATTICE", Takes::one, "The lattice's file", ValueKind::file};
  constexpr Parameter branch{"-b,--branch", Takes::value, "The lattice's branch", "BRANCH", branch_choices};
  return {
      .name = "lattice",
      .summary = "Keep words and linked triples in a lattice file",
      .example = "bbg lattice put words.lattice cat n gato",
      .notes = "It needs no repository.",
      .subcommands = {
          {"put",
           "Add a word and its value, a triple, or a table of either; makes the file if need be",
           "bbg lattice put words.lattice -f lexicon.tsv",
           {file,
            {"WORD", Takes::any, "WORD VALUE, or NOUN VERB MODIFIER"},
            branch,
            {"--link", Takes::value, "Link the word to another; may be given twice", "BRANCH:WORD"},
            {"-f,--file", Takes::value, "CSV or TSV of two or three columns; - is standard input", "FILE",
             ValueKind::file},
            {"--header", Takes::flag, "Its first row names the columns"},
            cli::separator_option},
           put},
          {"get",
           "Print a word's value, and the triples that it stands in",
           "bbg lattice get words.lattice gato -b modifier",
           {file, {"WORD", Takes::one, "Exactly as it was put"}, branch},
           get},
          {"delete",
           "Delete a word with its triples, or one triple",
           "bbg lattice delete words.lattice cat",
           {file, {"WORD", Takes::many, "WORD, or NOUN VERB MODIFIER"}, branch},
           erase},
          {"walk",
           "Follow links from a word, or list a branch in the order of its keys",
           "bbg lattice walk words.lattice cat --pattern noun-modifier",
           {file,
            {"WORD", Takes::optional, "Where to start"},
            branch,
            {"--pattern", Takes::value, "Which links to follow", "PATTERN", pattern_choices},
            {"--nodes", Takes::flag,
             "Print the nodes from the root down to the word, with their trit paths"}},
           walk},
          {"extract",
           "Copy what some words link to, a branch or a subtree into a flat file",
           "bbg lattice extract words.lattice cat dog -o pets.flat",
           {file,
            {"WORD", Takes::any, "Take these, and all that links lead to from them"},
            branch,
            {"--path", Takes::value, "Take the subtree at this trit path, such as 112", "TRITS"},
            {"--contains", Takes::value, "Take only the records whose data holds this", "TEXT"},
            {"-o,--output", Takes::value, "Where it goes; standard output by default", "FILE",
             ValueKind::file}},
           extract},
          {"graft",
           "Add the records of an extract or of another lattice; makes the file if need be",
           "bbg lattice graft words.lattice pets.flat",
           {file, {"PART", Takes::one, "What to add; - is an extract on standard input", ValueKind::file}},
           graft_part},
          {"compact",
           "Rewrite the file without what deletes and earlier writes left",
           "bbg lattice compact words.lattice",
           {file},
           compact},
          {"stat",
           "Count the records, nodes and bytes",
           "bbg lattice stat words.lattice --check",
           {file, {"--check", Takes::flag, "First read all of it, and fail on any damage"}},
           stat},
      }};
}

}  // namespace
}  // namespace bbg::lattice

bbg::cli::Command bbg::cli::lattice_command() {
  return lattice::command_table();
}
