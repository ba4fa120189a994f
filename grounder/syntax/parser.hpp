#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <map>
#include <string>
#include <tuple>
#include <utility>
#include <variant>

#include "grounder/context.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

struct Destination;

/// Collects files and texts into one program. Every mistake is an `InputError`.
class Parser {
 public:
  explicit Parser(Context& context) : context_(context) {}

  /// Reads a file and those it includes. A file that was read before is skipped.
  /// Returns its number in `Context::files`.
  std::uint32_t parse_file(const std::filesystem::path& path, Location mentioned_at = {},
                           ast::Subprogram* block = nullptr);
  std::uint32_t parse_text(std::string name, std::string bytes);
  /// The same for a text that starts in a `#program` part.
  std::uint32_t parse_part(std::string name, std::string bytes, ast::Part part,
                           std::vector<SourceFiles::Origin> origins = {});

  /// If `read` throws, the program stays as it was. It may include a file again, in another part.
  void all_or_nothing(const std::function<void()>& read);
  /// Reads `name=term`, which replaces the program's own `#const`.
  void define_constant(std::string definition);

  /// Lets the next file be aspif or DIMACS.
  void allow_aspif() { allows_aspif_ = true; }

  ast::Program& program() { return program_; }

 private:
  /// A file, and the place of the subprogram that has it.
  using Identity = std::pair<std::filesystem::path, Location>;

  std::uint32_t read_once(const std::filesystem::path& path, Location mentioned_at, Destination destination);
  void parse(std::uint32_t file, Destination destination);

  Context& context_;
  ast::Program program_;
  bool allows_aspif_ = false;

  /// By file, and by the name and the parameters of the part that it has started in.
  std::map<std::tuple<Identity, Name, std::vector<Name>>, std::uint32_t> numbers_;
  /// Those that were read since the last start of `all_or_nothing`.
  std::map<Identity, std::uint32_t> recent_numbers_;
};

/// Reads `p/2` or `-p/2` as a signature, and `atom` or `atom : condition` as a statement that shows these
/// atoms. Messages call the text `name`.
std::variant<Signature, ast::Statement> parse_atom_pattern(std::string name, std::string text,
                                                           Context& context);

/// Reads `a, not b`. Messages call the text `name`.
std::vector<ast::Literal> parse_literals(std::string name, std::string text, Context& context);

/// Reads the statement at `location` again, without the short cuts that make grounding fast: a fact has a
/// tree, each part of a ground term is a node with its own extent, and a comparison keeps its `not`. There is
/// one for each element of a `#minimize`, and none for a row of a table or a directive without a body.
std::vector<ast::Statement> statements_as_typed(Location location, Context& context);

/// The same for a text that is one statement. Its locations are offsets in the text, and name no file.
std::vector<ast::Statement> statements_as_typed(std::string text, Context& context);

/// Reads a text of statements and facts that takes the place of the one at `place`. All messages point there.
ast::Program parse_in_place_of(Location place, std::string text, Context& context);

/// The term that `text` is, or none if it is anything but one term without variables or arithmetic.
Symbol parse_value(std::string text, SymbolTable& symbols);

/// Throws an `InputError` at `mentioned_at` if that fails.
std::string read_file(const std::filesystem::path& path, Location mentioned_at = {});

/// All that is left in a stream.
std::string read_all(std::istream& stream);

}  // namespace hexane::grounder
