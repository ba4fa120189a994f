#include "grounder/tables/table_facts.hpp"

#include <fmt/format.h>

#include <cctype>
#include <map>

#include "grounder/output/syntax_writer.hpp"
#include "grounder/syntax/lexer.hpp"
#include "grounder/tables/table.hpp"

namespace hexane::grounder {
namespace {

/// `staff'csv` for `Staff.csv`, so that a reader of an explanation knows it.
std::string stem_for(const std::filesystem::path& path) {
  std::string stem = path.stem().string();
  for (char& character : stem) {
    const auto byte = static_cast<unsigned char>(character);
    character = byte < 0x80 && std::isalnum(byte) != 0 ? static_cast<char>(std::tolower(byte)) : '_';
  }
  return (is_identifier(stem) ? stem : "table" + stem) + "'csv";
}

}  // namespace

std::optional<ast::Literal> TableFacts::replacement_for(const ast::ExternalAtom& atom, ast::Program& batch) {
  SymbolTable& symbols = context_.symbols;
  const auto is_written_out = [&](const ast::Term& input) {
    return input.kind == ast::Term::Kind::kValue &&
           (!input.value.is_constant() || std::ranges::count(batch.constants, symbols.name(input.value),
                                                             &ast::ConstantDefinition::name) == 0);
  };
  if (symbols.text(atom.source) != "csv" || atom.inputs.empty() ||
      !std::ranges::all_of(atom.inputs, is_written_out)) {
    return std::nullopt;
  }
  std::vector<Symbol> inputs;
  std::ranges::transform(atom.inputs, std::back_inserter(inputs), &ast::Term::value);
  const Key key{path_beside(atom.location, inputs[0], context_), inputs, atom.outputs.size()};
  if (!names_.contains(key)) {
    const Table table = Table::for_source(inputs, atom.outputs.size(), atom.location, context_);
    const Name name = names_[key] = symbols.invent(stem_for(std::get<0>(key)));
    (context_.tables[name] = table.name()).source =
        fmt::format("&csv[{}]", joined(inputs, ",", [&](Symbol input) { return symbols.to_string(input); }));
    batch.defined.push_back({name, static_cast<std::uint32_t>(atom.outputs.size())});
    for (std::size_t row = 0; row < table.size(); ++row) {
      batch.facts.push_back({symbols.function(name, table[row]), table.place_of(row)});
    }
  }
  return ast::Literal{.sign = atom.sign,
                      .terms = {{.kind = ast::Term::Kind::kFunction,
                                 .name = names_[key],
                                 .arguments = atom.outputs,
                                 .location = atom.location}}};
}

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

void TableFacts::replace_sources(ast::Program& batch) {
  for (ast::Statement& statement : batch.statements) {
    std::erase_if(statement.body.externals, [&](const ast::ExternalAtom& atom) {
      const std::optional<ast::Literal> literal = replacement_for(atom, batch);
      if (literal) {
        statement.body.literals.push_back(*literal);
      }
      return literal.has_value();
    });
  }
}

}  // namespace hexane::grounder
