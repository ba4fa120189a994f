#include "grounder/tables/table_facts.hpp"

#include <cctype>
#include <map>

#include "grounder/syntax/lexer.hpp"
#include "grounder/tables/table.hpp"

namespace hexane::grounder {
namespace {

class TableFacts {
 public:
  TableFacts(ast::Program& program, Context& context)
      : program_(program), context_(context), symbols_(context.symbols) {}

  std::optional<ast::Literal> replacement_for(const ast::ExternalAtom& atom) {
    if (symbols_.text(atom.source) != "csv" || atom.inputs.empty() ||
        !std::ranges::all_of(atom.inputs, [&](const ast::Term& input) { return is_written_out(input); })) {
      return std::nullopt;
    }
    std::vector<Symbol> inputs;
    std::ranges::transform(atom.inputs, std::back_inserter(inputs), &ast::Term::value);
    const std::filesystem::path path = path_beside(atom.location, inputs[0], context_);
    const auto [entry, is_new] = names_.try_emplace({path, inputs, atom.outputs.size()});
    if (is_new) {
      entry->second = symbols_.invent(stem_for(path));
      program_.defined.push_back({entry->second, static_cast<std::uint32_t>(atom.outputs.size())});
      const Table table = Table::for_source(inputs, atom.outputs.size(), atom.location, context_);
      for (std::size_t row = 0; row < table.size(); ++row) {
        program_.facts.push_back({symbols_.function(entry->second, table[row]), table.place_of(row)});
      }
    }
    return ast::Literal{.sign = atom.sign,
                        .terms = {{.kind = ast::Term::Kind::kFunction,
                                   .name = entry->second,
                                   .arguments = atom.outputs,
                                   .location = atom.location}}};
  }

 private:
  bool is_written_out(const ast::Term& input) const {
    return input.kind == ast::Term::Kind::kValue &&
           (!input.value.is_constant() || std::ranges::count(program_.constants, symbols_.name(input.value),
                                                             &ast::ConstantDefinition::name) == 0);
  }

  /// `staff'csv` for `Staff.csv`, so that a reader of an explanation knows it.
  static std::string stem_for(const std::filesystem::path& path) {
    std::string stem = path.stem().string();
    for (char& character : stem) {
      const auto byte = static_cast<unsigned char>(character);
      character = byte < 0x80 && std::isalnum(byte) != 0 ? static_cast<char>(std::tolower(byte)) : '_';
    }
    return (is_identifier(stem) ? stem : "table" + stem) + "'csv";
  }

  ast::Program& program_;
  Context& context_;
  SymbolTable& symbols_;
  std::map<std::tuple<std::filesystem::path, std::vector<Symbol>, std::size_t>, Name> names_;
};

}  // namespace

void add_rows_as_facts(const std::string& predicate, const std::string& path, ast::Program& program,
                       Context& context) {
  const Table table = Table::without_header(path, context);
  const Name name = context.symbols.intern(predicate);
  std::vector<Symbol> arguments;
  for (std::size_t row = 0; row < table.size(); ++row) {
    arguments = {Symbol::small_integer(static_cast<std::int64_t>(row))};
    std::ranges::copy(table[row], std::back_inserter(arguments));
    program.facts.push_back({context.symbols.function(name, arguments), table.place_of(row)});
  }
}

void turn_tables_into_facts(ast::Program& program, Context& context) {
  TableFacts facts(program, context);
  for (ast::Statement& statement : program.statements) {
    std::erase_if(statement.body.externals, [&](const ast::ExternalAtom& atom) {
      const std::optional<ast::Literal> literal = facts.replacement_for(atom);
      if (literal) {
        statement.body.literals.push_back(*literal);
      }
      return literal.has_value();
    });
  }
}

}  // namespace hexane::grounder
