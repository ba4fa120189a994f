#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "tools/commands/solve_output.hpp"
#include "tools/parts/part_set.hpp"

namespace hexane::tools {
namespace {

/// Reads the files a second time, and prints their answer sets as they come.
class Merger {
 public:
  Merger(const MergeArguments& arguments, const PartSet& parts, AnswerPrinter& printer,
         const Session& session)
      : arguments_(arguments), parts_(parts), printer_(printer), session_(session) {
    for (const auto& [number, file] : parts.files()) {
      header_ = file.header;
      if (file.summary.models > 0 && file.summary.costs == parts.best_costs()) {
        best_.push_back(&file);
      }
    }
  }

  SolveReport run() && {
    report_.is_interrupted = !parts_.gaps().empty();
    hex::Summary& summary = report_.summary;
    summary.costs = parts_.best_costs();
    summary.is_exhausted = holds_for_all([](const hex::Summary& part) { return part.is_exhausted; });
    summary.is_optimum_proved = parts_.optimises() && holds_for_all([](const hex::Summary& part) {
                                  return part.is_optimum_proved || part.is_exhausted;
                                });
    if (best_.empty()) {
      return report_;
    }
    if (parts_.optimises() &&
        (!summary.is_optimum_proved || (header_.opt_mode == "opt" && header_.enum_mode == "auto"))) {
      merge_best();
    } else if (header_.enum_mode == "auto") {
      merge_lists();
    } else {
      merge_consequences();
    }
    return report_;
  }

 private:
  template <typename Predicate>
  bool holds_for_all(const Predicate& holds) const {
    return parts_.gaps().empty() &&
           std::ranges::all_of(parts_.files(), [&](const auto& part) { return holds(part.second.summary); });
  }

  /// Passes the last `count` witnesses of a file.
  void read(const PartFile& file, std::uint64_t count, const std::function<void(Witness)>& visit) const {
    std::uint64_t left = file.witnesses;
    const auto again = read_part_file(file.path, session_.context.stop, [&](Witness witness) {
      if (left-- <= count) {
        visit(std::move(witness));
      }
    });
    if (!again || left != 0) {
      throw grounder::InputError({}, fmt::format("'{}' has changed while it was being merged", file.path));
    }
  }

  /// A part that prints all answer sets and only the last costs has these in a witness of their own.
  Witness last_witness(const PartFile& file) const {
    Witness last{.number = 1, .costs = file.summary.costs};
    read(file, 2, [&](Witness witness) {
      if (witness.symbols) {
        last.symbols.swap(witness.symbols);
        last.assigned = witness.assigned;
      }
    });
    return last;
  }

  void print(Witness witness, Printing level) {
    if (arguments_.models > level) {
      witness.symbols.reset();
    }
    witness.costs.resize(arguments_.costs > level ? 0 : witness.costs.size());
    if (witness.symbols || !witness.costs.empty()) {
      witness.seconds = session_.clock.seconds();
      printer_.print(witness);
    }
  }

  void merge_best() {
    Witness best = last_witness(*best_.front());
    if (header_.enum_mode != "auto") {
      best.symbols.reset();  // it may be an estimate, and no answer set
    }
    print(std::move(best), Printing::kLast);
    report_.summary.models = 1;
    report_.summary.optimal_models = report_.summary.is_optimum_proved ? 1 : 0;
  }

  void merge_lists() {
    hex::Summary& summary = report_.summary;
    const std::uint64_t wanted = header_.limit.value_or(parts_.optimises() ? 0 : 1);
    const std::uint64_t limit = wanted == 0 ? ~std::uint64_t{0} : wanted;
    report_.lists_costs = header_.opt_mode == "enum";
    for (const PartFile* file : best_) {
      const std::uint64_t count = parts_.optimises() ? file->summary.optimal_models : file->summary.models;
      const std::uint64_t end = std::min(summary.models + count, limit);
      std::uint64_t number = summary.models;
      if (number < end && (arguments_.models != Printing::kNone || arguments_.costs != Printing::kNone)) {
        read(*file, parts_.optimises() ? count : file->witnesses, [&](Witness witness) {
          witness.number = ++number;
          if (number <= end) {
            held_ = witness;
            print(std::move(witness), parts_.optimises() ? Printing::kLast : Printing::kAll);
          }
        });
      }
      summary.is_exhausted = summary.is_exhausted && summary.models + count <= limit;
      summary.models = end;
    }
    summary.optimal_models = parts_.optimises() ? summary.models : 0;
    if (held_ && !parts_.optimises() && arguments_.models == Printing::kLast) {
      print(std::move(*held_), Printing::kLast);
    }
  }

  void merge_consequences() {
    const bool is_brave = header_.enum_mode == "brave";
    std::set<std::string> merged;
    for (const PartFile* file : best_) {
      const std::vector<std::string> symbols =
          last_witness(*file).symbols.value_or(std::vector<std::string>());
      std::set<std::string> own(symbols.begin(), symbols.end());
      if (is_brave || file == best_.front()) {
        merged.merge(own);
      } else {
        std::erase_if(merged, [&](const std::string& symbol) { return !own.contains(symbol); });
      }
    }
    const std::uint64_t certain = is_brave || report_.summary.is_exhausted ? merged.size() : 0;
    report_.consequence_kind = is_brave ? solver::Consequence::kBrave : solver::Consequence::kCautious;
    report_.consequences = {certain, merged.size() - certain};
    report_.summary.models = 1;
    report_.summary.optimal_models = parts_.optimises() ? 1 : 0;
    // How many more might be brave consequences is not known here.
    const bool has_count =
        arguments_.models != Printing::kNone && (report_.summary.is_exhausted || !is_brave);
    print({.number = 1,
           .symbols = std::vector(merged.begin(), merged.end()),
           .costs = parts_.best_costs(),
           .consequences = has_count ? std::optional(report_.consequences) : std::nullopt},
          Printing::kLast);
  }

  const MergeArguments& arguments_;
  const PartSet& parts_;
  AnswerPrinter& printer_;
  const Session& session_;
  PartHeader header_;
  /// The parts whose answer sets count.
  std::vector<const PartFile*> best_;
  std::optional<Witness> held_;
  SolveReport report_;
};

}  // namespace

void declare_options(MergeArguments& merge, OptionTable& options) {
  options.summary = "Reads the JSON of runs with --part, and prints what one whole run would.";
  options.example = "hexane merge part-*.json";
  declare_quiet_options(merge, options);
}

ExitStatus run_command(const MergeArguments& arguments, Session& session) {
  const Arguments& all = session.arguments;
  if (std::ranges::count(all.files, "-") > 0) {
    throw grounder::InputError({}, "'merge' needs the names of files, since it reads each of them twice");
  }
  session.set_last_words(nullptr);
  const PartSet parts(all.files, session.context.stop);
  for (const std::string& path : parts.spare_files()) {
    session.messages << fmt::format("hexane: note: leaving out '{}', since its part is given twice\n", path);
  }
  for (const std::string& gap : parts.gaps()) {
    session.messages << fmt::format("hexane: warning: {}\n", gap);
  }
  std::ostream nowhere(nullptr);
  const TextStyle style{.convention = all.is_for_competition ? TextStyle::Convention::kAspCompetition
                                                             : TextStyle::Convention::kClingo};
  const auto printer =
      all.is_json ? make_json_printer(session.out)
                  : make_text_printer(all.is_silent ? nowhere : session.out, arguments.is_verbose, style);
  printer->begin(all.files);
  SolveReport report = Merger(arguments, parts, *printer, session).run();
  report.total_seconds = session.clock.seconds();
  if (arguments.calls != Printing::kNone) {
    printer->summarise_call(report);
  }
  printer->end(report);
  return exit_status_of(report);
}

}  // namespace hexane::tools
