#include "grounder/syntax/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>
#include <tuple>
#include <utility>

#include "grounder/dimacs_reader.hpp"
#include "grounder/syntax/include_path.hpp"
#include "grounder/syntax/statement_parser.hpp"
#include "grounder/syntax/visit.hpp"

namespace hexane::grounder {

namespace fs = std::filesystem;

namespace {

/// Lets `read` parse a text that is a file only meanwhile. A search for edits reads very many of these.
template <typename Read>
ast::Program parse_scrap(std::string name, std::string text, Location place, Context& context,
                         const Read& read) {
  ast::Program program;
  const std::uint32_t file = context.files.add(std::move(name), std::move(text));
  bool is_needed = false;
  try {
    StatementParser parser(context, {file, 0}, program);
    is_needed = read(parser, program);
  } catch (const InputError& error) {
    context.files.remove_last();
    throw InputError(place, error.what());
  }
  if (!is_needed) {
    context.files.remove_last();
  }
  return program;
}

/// Returns whether it has an external atom. That keeps its location, by which its source is known.
bool move_to(Location place, ast::Statement& statement) {
  statement.location = place;
  for_each_subterm(statement, [&](ast::Term& term) { term.location = place; });
  std::ranges::for_each(statement.body.aggregates, [&](ast::Aggregate& one) { one.location = place; });
  if (statement.aggregate) {
    statement.aggregate->location = place;
  }
  return !statement.body.externals.empty() ||
         has_literal(statement, [](const ast::Literal& literal) { return !literal.external.empty(); });
}

void include_nothing(const std::string& /*path*/, Location /*location*/, Destination /*destination*/) {}

}  // namespace

std::string read_file(const fs::path& path, Location mentioned_at) {
  std::ifstream stream(path, std::ios::binary);
  std::string bytes = stream ? read_all(stream) : "";
  if (!stream.is_open() || stream.bad()) {
    throw InputError(mentioned_at, fmt::format("cannot read '{}': {}", path.string(),
                                               std::generic_category().message(errno)));
  }
  return bytes;
}

std::string read_all(std::istream& stream) {
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (stream.read(block.data(), block.size()) || stream.gcount() > 0) {
    bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
  }
  return bytes;
}

std::uint32_t Parser::parse_file(const fs::path& path, Location mentioned_at, ast::Subprogram* block) {
  return read_once(path, mentioned_at, {.block = block});
}

std::uint32_t Parser::read_once(const fs::path& path, Location mentioned_at, Destination destination) {
  std::error_code error;
  const fs::path canonical = fs::canonical(path, error);
  const Identity identity(error ? path : canonical,
                          destination.block == nullptr ? Location() : destination.block->location);
  const ast::Part base{kEmptyName};
  const ast::Part& part = destination.first_part == nullptr ? base : *destination.first_part;
  const std::tuple in_this_part(identity, part.name, part.parameters);
  if (const auto known = numbers_.find(in_this_part); known != numbers_.end()) {
    return known->second;
  }
  if (const auto known = recent_numbers_.find(identity); known != recent_numbers_.end()) {
    context_.warn(mentioned_at, fmt::format("'{}' was read in another #program part, and is not read again",
                                            path.string()));
    return known->second;
  }
  const std::uint32_t file = context_.files.add(path.string(), read_file(path, mentioned_at));
  numbers_[in_this_part] = recent_numbers_[identity] = file;
  parse(file, destination);
  return file;
}

std::uint32_t Parser::parse_text(std::string name, std::string bytes) {
  const std::uint32_t file = context_.files.add(std::move(name), std::move(bytes));
  parse(file, {});
  return file;
}

std::uint32_t Parser::parse_part(std::string name, std::string bytes, ast::Part part,
                                 std::vector<SourceFiles::Origin> origins) {
  const std::uint32_t file = context_.files.add(std::move(name), std::move(bytes));
  context_.files.set_origins(file, std::move(origins));
  ast::Part* const opened = open_part(std::move(part), program_, context_.symbols);
  parse(file, {.first_part = opened, .home = opened});
  return file;
}

void Parser::parse(std::uint32_t file, Destination destination) {
  const bool allows_aspif = std::exchange(allows_aspif_, false);
  if (context_.files.text(file).starts_with("asp 1 ")) {
    if (!allows_aspif) {
      throw InputError({file, 0},
                       "this is aspif, which only 'solve' and 'ground' read, and only as their one file");
    }
    program_.aspif_file = file;
    return;
  }
  if (looks_like_dimacs(context_.files, file)) {
    if (!allows_aspif) {
      throw InputError(
          {file, 0},
          "this is DIMACS, which 'solve' and 'ground' read as their one file, and 'trace' from a .cnf file");
    }
    program_.dimacs_file = file;
    return;
  }
  const auto include = [&](const std::string& path, Location location, Destination into) {
    read_once(find_included_file(path, context_.files.name(file)), location, into);
  };
  StatementParser(context_, {file, 0}, program_).all_statements(include, destination);
}

void Parser::all_or_nothing(const std::function<void()>& read) {
  const auto lists = std::tie(program_.facts, program_.statements, program_.constants, program_.defined,
                              program_.subprograms, program_.parts, program_.scripts, program_.theories);
  const auto sizes = std::apply([](const auto&... list) { return std::array{list.size()...}; }, lists);
  auto others = std::tie(program_.shown, program_.projected, program_.incmode, program_.higher_order_atom,
                         program_.query, numbers_);
  const auto before = std::apply([](const auto&... one) { return std::tuple(one...); }, others);
  recent_numbers_.clear();
  try {
    read();
  } catch (...) {
    const std::size_t* size = sizes.data();
    std::apply([&](auto&... list) { (list.resize(*size++), ...); }, lists);
    others = before;
    recent_numbers_.clear();
    throw;
  }
}

void Parser::define_constant(std::string definition) {
  StatementParser(context_, {context_.files.add("<command line>", std::move(definition)), 0}, program_)
      .lone_constant();
}

std::variant<Signature, ast::Statement> parse_atom_pattern(std::string name, std::string text,
                                                           Context& context) {
  ast::Program unused;
  return StatementParser(context, {context.files.add(std::move(name), std::move(text)), 0}, unused)
      .lone_atom_pattern();
}

std::vector<ast::Statement> statements_as_typed(Location location, Context& context) {
  ast::Program alone;
  if (location.is_known() && !context.files.is_table(location.file)) {
    StatementParser(context, location, alone).next_as_typed();
  }
  return std::move(alone.statements);
}

std::vector<ast::Statement> statements_as_typed(std::string text, Context& context) {
  const auto read = [](StatementParser& parser, const ast::Program& /*program*/) {
    parser.next_as_typed();
    return false;
  };
  return parse_scrap("", std::move(text), {}, context, read).statements;
}

ast::Program parse_in_place_of(Location place, std::string text, Context& context) {
  const auto read = [&](StatementParser& parser, ast::Program& program) {
    parser.all_statements(include_nothing, {});
    std::ranges::for_each(program.facts, [&](ast::Fact& fact) { fact.location = place; });
    bool has_source = false;
    std::ranges::for_each(program.statements,
                          [&](ast::Statement& one) { has_source |= move_to(place, one); });
    return has_source;
  };
  // A source looks for its files beside the program's.
  return parse_scrap(context.files.name(place.file), std::move(text), place, context, read);
}

Symbol parse_value(std::string text, SymbolTable& symbols) {
  const bool is_padded = text.empty() || text.front() <= ' ' || text.back() <= ' ';
  if (is_padded || (text.find('%') != std::string::npos && text.find('"') == std::string::npos)) {
    return {};  // the lexer would drop these as blanks or a comment
  }
  try {
    SourceFiles files;
    Lexer lexer(files, {files.add("", std::move(text)), 0});
    const Symbol value = TermParser(lexer, symbols).term().value;
    return lexer.peek().kind == Token::Kind::kEnd ? value : Symbol();
  } catch (const InputError&) {
    return {};
  }
}

std::vector<ast::Literal> parse_literals(std::string name, std::string text, Context& context) {
  ast::Program unused;
  return StatementParser(context, {context.files.add(std::move(name), std::move(text)), 0}, unused)
      .lone_literals();
}

}  // namespace hexane::grounder
