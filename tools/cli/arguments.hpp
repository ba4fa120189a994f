#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <variant>
#include <vector>

#include "analysis/explain/explain.hpp"
#include "analysis/trace/tracing.hpp"
#include "grounder/output/reified_writer.hpp"
#include "grounder/warnings.hpp"
#include "hex/search/answer_sets.hpp"
#include "tools/cli/option_table.hpp"
#include "tools/cli/scripts.hpp"
#include "tools/compare/comparison.hpp"
#include "tools/printers/text_style.hpp"

namespace hexane::tools {

/// Which answer sets, or which costs, to print. In the numbering of clingo's `--quiet`.
enum class Printing : std::uint8_t { kAll, kLast, kNone };

/// JSON is no format of this list, since every command has it. It comes before any of these.
enum class AnswerFormat : std::uint8_t { kClingo, kDlv };

/// The value of `--proof`. It returns `-` for the standard output.
std::filesystem::path parse_proof_path(const std::string& text);

/// How much `solve` and `merge` print.
struct Verbosity {
  Printing models = Printing::kAll;
  Printing costs = Printing::kAll;
  /// Which calls of the solver get a summary of their own.
  Printing calls = Printing::kNone;
  /// Whether `--quiet` has set these three.
  bool is_chosen = false;
  /// Without this, only the answer sets and the result are printed.
  bool is_verbose = true;
};

/// How a ground program is printed.
struct GroundOutput {
  enum class Format : std::uint8_t { kAspif, kText, kReified };

  Format format = Format::kAspif;
  grounder::ReifyOptions reify;
};

struct SolveArguments : Verbosity {
  hex::Task task;

  TextStyle style;
  /// `--text`, `--output` or `--mode=gringo` makes it the command `ground`.
  bool only_grounds = false;
  GroundOutput output;
  AnswerFormat format = AnswerFormat::kClingo;
  /// Print the instances of weak constraints that each answer set pays.
  bool itemises_costs = false;
  /// Gets the proof that there is no answer set, or no cheaper one. See `parse_proof_path`.
  std::optional<std::filesystem::path> proof;
  /// Hide the atoms that are written as facts.
  bool hides_facts = false;
  /// If there are any, show only the predicates of these names.
  std::vector<std::string> filter;
  /// Print this predicate as a table.
  std::optional<std::string> csv_predicate;
  /// How to answer the program's query.
  std::optional<solver::Consequence> query_mode;
};

struct GroundArguments {
  GroundOutput output;
  bool lists_units = false;
  bool is_dot = false;
};

struct ExplainArguments {
  analysis::Question question;
  bool prints_patch = false;
  /// Print the user's words in place of rules and atoms.
  bool is_plain = false;
  std::optional<std::filesystem::path> picture;
  std::optional<std::filesystem::path> page;
};

struct CompareArguments {
  /// With the number of suggestions.
  analysis::CompareOptions resolved_options() const;

  analysis::CompareOptions options;
  std::vector<NamedText> reference;
  std::vector<NamedText> inputs;
  bool suggests = false;
  std::optional<std::size_t> count;
  bool prints_patch = false;
  bool is_plain = false;
};

struct MetaArguments {
  enum class Kind : std::uint8_t { kConsistency, kReasons, kInline };
  std::optional<Kind> kind;
};

struct TraceArguments {
  analysis::TraceOptions options;
  std::optional<std::filesystem::path> dot_folder;
  std::optional<std::filesystem::path> svg_folder;
  std::optional<std::filesystem::path> tikz_folder;
  /// Whether to show the auxiliary variables too.
  bool is_full = false;
  bool is_interactive = false;
  std::optional<std::filesystem::path> page;
};

struct MergeArguments : Verbosity {};

struct Arguments {
  /// "-" is standard input.
  std::vector<std::string> files;
  /// More files, whose facts are in the domain.
  std::vector<std::string> input_files;
  std::vector<std::string> domain_patterns;
  /// Each is `name=term`.
  std::vector<std::string> constants;
  /// Each is a predicate, and a file with its facts.
  std::vector<std::pair<std::string, std::string>> tables;
  PluginRequest plugins;
  bool allows_scripts = false;
  hex::SourceOptions source_options;
  analysis::Strategy strategy = analysis::Strategy::kAuto;
  std::optional<double> time_limit_seconds;
  std::optional<std::uint64_t> memory_limit_megabytes;
  std::uint32_t seed = 0;
  solver::Techniques techniques;
  /// `--outf=1` and `--outf=3`.
  bool is_for_competition = false;
  bool is_silent = false;
  bool is_json = false;
  bool has_statistics = false;
  bool has_profile = false;
  grounder::WarningKinds warnings;
  /// Options of clingo's or dlvhex's that were given and have no effect.
  std::vector<std::string> ignored;
  std::variant<SolveArguments, GroundArguments, ExplainArguments, CompareArguments, MetaArguments,
               TraceArguments, MergeArguments>
      command;
};

void declare_options(SolveArguments& solve, OptionTable& options);
void declare_search_options(SolveArguments& solve, OptionTable& options);
void declare_options(GroundArguments& ground, OptionTable& options);
void declare_options(ExplainArguments& explain, OptionTable& options);
void declare_options(CompareArguments& compare, OptionTable& options);
void declare_options(MetaArguments& meta, OptionTable& options);
void declare_options(TraceArguments& trace, OptionTable& options);
void declare_options(MergeArguments& merge, OptionTable& options);
void declare_quiet_options(Verbosity& verbosity, OptionTable& options);
/// `on_choice` hears that a format was given. Returns the option for that.
OptionTable::Option& declare_output_options(GroundOutput& output, std::function<void()> on_choice,
                                            OptionTable& options);
void declare_step_options(analysis::StepLimit& steps, bool& is_plain, OptionTable& options);
void declare_domain_options(Arguments& arguments, OptionTable& options);
void declare_common_options(Arguments& arguments, OptionTable& options);
/// Takes the number of answer sets out of `files`, and settles the defaults that depend on other options.
void finish_arguments(SolveArguments& solve, std::vector<std::string>& files);

/// Gives no value if the words only ask for help or the version, which it prints.
/// Throws an `InputError` for a mistake.
std::optional<Arguments> parse_arguments(std::vector<std::string> words, std::ostream& out);

}  // namespace hexane::tools
