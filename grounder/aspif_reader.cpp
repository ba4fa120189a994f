#include "grounder/aspif_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <limits>
#include <map>
#include <set>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "grounder/syntax/scanner.hpp"
#include "grounder/theory/aspif.hpp"

namespace hexane::grounder {
namespace {

void end_line(Scanner& scanner) {
  if (!scanner.is_at_line_end()) {
    scanner.fail("the end of the line");
  }
  scanner.skip_space();
}

void read_header(Scanner& scanner) {
  if (!scanner.accept("asp 1")) {
    scanner.fail("'asp 1 0 0'");
  }
  scanner.integer("the minor version", 0, 0);
  scanner.integer("the revision", 0, std::numeric_limits<std::int32_t>::max());
  scanner.accept("incremental");
  end_line(scanner);
}

/// Reads one step.
class AspifReader {
 public:
  /// If it `is_alone`, its assumptions become constraints.
  AspifReader(Scanner& scanner, Context& context, RuleConsumer consumer, bool is_alone)
      : context_(context),
        scanner_(scanner),
        is_alone_(is_alone),
        writer_(program_, std::move(consumer)),
        dense_limit_(is_alone ? scanner_.rest().size() : 0) {}

  AspifStep read() && {
    while (statement()) {
      end_line(scanner_);
      solver::throw_if_stopped(context_.stop);
    }
    end_line(scanner_);
    theory_.finish(
        [&](Literal atom) { return atom.variable() < is_head_.size() && is_head_[atom.variable()]; });
    for (auto& [name, conditions] : shown_) {
      program_.shown_terms.push_back({name, writer_.disjunction(std::move(conditions))});
    }
    writer_.flush();
    return {std::move(program_),
            {sparse_.begin(), sparse_.end()},
            assumptions_,
            {released_.begin(), released_.end()}};
  }

 private:
  static constexpr std::int64_t kMaxAtom = std::numeric_limits<std::int32_t>::max();

  std::int64_t count(std::string_view what) { return scanner_.integer(what, 0, kMaxAtom); }
  std::int64_t any_integer(std::string_view what) {
    return scanner_.integer(what, std::numeric_limits<std::int64_t>::min(),
                            std::numeric_limits<std::int64_t>::max());
  }

  // A table as large as the largest number would let a short file take gigabytes.
  Literal atom_numbered(std::int64_t number) {
    const auto index = static_cast<std::size_t>(number);
    if (index < dense_limit_ && index >= dense_.size()) {
      dense_.resize(index + 1, kTrue);
    }
    Literal& atom = index < dense_limit_ ? dense_[index] : sparse_.try_emplace(index, kTrue).first->second;
    if (atom == kTrue) {
      atom = writer_.add_atom();
      program_.numbers_in_file.resize(atom.variable());
      program_.numbers_in_file.push_back(static_cast<std::uint32_t>(number));
    }
    return atom;
  }

  Literal atom() { return atom_numbered(scanner_.integer("an atom", 1, kMaxAtom)); }

  Literal literal() {
    const Scanner before = scanner_;
    const std::int64_t number = scanner_.integer("a literal", -kMaxAtom, kMaxAtom);
    if (number == 0) {
      before.fail("a literal, which cannot be 0");
    }
    return atom_numbered(std::abs(number)).with_sign(number > 0);
  }

  std::vector<Literal> list(Literal (AspifReader::*item)()) {
    std::vector<Literal> items;
    for (std::int64_t left = count("the length of a list"); left > 0; --left) {
      items.push_back((this->*item)());
    }
    return items;
  }

  /// `total` is the sum of all weights so far, without their signs.
  std::vector<WeightedLiteral> weighted_literals(bool may_be_negative, Weight& total) {
    std::vector<WeightedLiteral> terms;
    for (std::int64_t left = count("the length of a list"); left > 0; --left) {
      const Literal next = literal();
      const Weight room = kMaxWeightSum - total - 1;
      if (const Weight weight = scanner_.integer("a weight", may_be_negative ? -room : 0, room);
          weight != 0) {
        terms.push_back({next, weight});
        total += std::abs(weight);
      }
    }
    return terms;
  }

  void other_constraint(std::int64_t type) {
    const auto kinds = constraint_kinds();
    const auto kind = std::ranges::find(kinds, std::optional(type),
                                        [](const auto* one) { return one->syntax().aspif_type; });
    std::vector<Symbol> terms((*kind)->syntax().arity);
    std::ranges::generate(terms, [&] { return Symbol::small_integer(count("a node")); });
    program_.constraints.push_back(
        {*kind, (*kind)->atom(terms, context_.symbols), writer_.conjunction(list(&AspifReader::literal))});
  }

  /// Returns false at the program's end.
  bool statement() {
    const Location location = scanner_.location();
    switch (const std::int64_t type = scanner_.integer("a statement, or the final 0", 0, 10); type) {
      case 0:
        return false;
      case 1:
        rule();
        break;
      case 2:
        minimize();
        break;
      case 3:
        std::ranges::copy(
            list(&AspifReader::atom),
            std::back_inserter(program_.projection ? *program_.projection : program_.projection.emplace()));
        break;
      case 4:
        output();
        break;
      case 5:
        external();
        break;
      case 6:
        std::ranges::for_each(list(&AspifReader::literal), [&](Literal assumed) {
          is_alone_ ? writer_.write_simplified({}, {~assumed}) : assumptions_.push_back(assumed);
        });
        break;
      case 7:
        heuristic();
        break;
      case 9:
        theory_.statement(location);
        break;
      case 10:
        scanner_.skip_line();
        break;
      default:
        other_constraint(type);
    }
    return true;
  }

  void rule() {
    const bool is_choice = scanner_.integer("the kind of head", 0, 1) == 1;
    std::vector<Literal> head = list(&AspifReader::atom);
    std::ranges::sort(head);
    head.erase(std::ranges::unique(head).begin(), head.end());
    is_head_.resize(program_.atom_count);
    std::ranges::for_each(head, [&](Literal atom) { is_head_[atom.variable()] = true; });
    std::vector<Literal> body;
    if (scanner_.integer("the kind of body", 0, 1) == 0) {
      body = list(&AspifReader::literal);
    } else {
      const Weight bound = scanner_.integer("a bound", -kMaxWeightSum, kMaxWeightSum);
      Weight total = 0;
      body = {writer_.at_least(bound, weighted_literals(false, total))};
      std::erase(body, kTrue);
    }
    if (body != std::vector{kFalse} && !(is_choice && head.empty())) {
      writer_.write(head, body, is_choice);
    }
  }

  void minimize() {
    const std::int64_t priority = any_integer("a priority");
    std::ranges::copy(weighted_literals(true, total_costs_[priority]),
                      std::back_inserter(program_.costs[priority]));
  }

  void output() {
    const std::int64_t size = scanner_.integer("the length of a name", 1, kMaxAtom);
    if (!scanner_.rest().starts_with(' ') || std::ssize(scanner_.rest()) <= size) {
      scanner_.fail(fmt::format("a blank and a name of {} bytes", size));
    }
    // The name is only ever printed, so it need not be parsed.
    const Symbol name = Symbol::constant(
        context_.symbols.intern(scanner_.take(static_cast<std::size_t>(size) + 1).substr(1)));
    const auto [row, is_new] = shown_names_.insert({&name, 1});
    if (is_new) {
      shown_.emplace_back(name, 0);
    }
    shown_[row].second.push_back(writer_.conjunction(list(&AspifReader::literal)));
  }

  void external() {
    const Literal declared = atom();
    constexpr std::int64_t kRelease = 3;
    const std::int64_t value = scanner_.integer("the value of an external", 0, kRelease);
    if (value == kRelease) {
      released_.insert(declared);
    }
    using Value = ExternalDeclaration::Value;
    program_.externals.push_back(
        {{{}, declared}, released_.contains(declared) ? Value::kAssumedFalse : static_cast<Value>(value)});
  }

  void heuristic() {
    const auto modifier =
        static_cast<std::uint32_t>(scanner_.integer("a modifier", 0, std::ssize(Heuristic::kModifiers) - 1));
    program_.heuristics.push_back({atom(), modifier, any_integer("a value"), any_integer("a priority"),
                                   writer_.conjunction(list(&AspifReader::literal))});
  }

  Context& context_;
  Scanner& scanner_;
  bool is_alone_;
  GroundProgram program_;
  RuleWriter writer_;
  theory::AspifTheoryReader theory_{scanner_,
                                    program_,
                                    writer_,
                                    context_,
                                    {[this](std::int64_t number) { return atom_numbered(number); },
                                     [this] { return list(&AspifReader::literal); }}};
  std::vector<bool> is_head_;  // by atom
  std::size_t dense_limit_;
  std::vector<Literal> dense_;  // by the file's number; `kTrue` until it occurs
  std::unordered_map<std::size_t, Literal> sparse_;
  std::map<std::int64_t, Weight> total_costs_;
  std::set<Literal> released_;
  std::vector<Literal> assumptions_;
  TupleSet shown_names_{1};
  std::vector<std::pair<Symbol, std::vector<Literal>>> shown_;
};

}  // namespace

GroundProgram read_aspif(std::uint32_t file, Context& context, RuleConsumer consumer) {
  Scanner scanner(context.files, file);
  read_header(scanner);
  GroundProgram program = AspifReader(scanner, context, std::move(consumer), true).read().program;
  if (!scanner.is_at_end()) {
    scanner.fail("nothing after the final 0; only 'solve' reads a program of several steps");
  }
  return program;
}

bool has_several_steps(std::string_view aspif) {
  const std::size_t end =
      aspif.substr(0, aspif.find('\n')).ends_with("incremental") ? aspif.find("\n0\n") : aspif.size();
  return end < aspif.size() && aspif.find_first_not_of(" \t\n", end + 2) != std::string_view::npos;
}

std::vector<AspifStep> read_aspif_steps(std::uint32_t file, Context& context) {
  Scanner scanner(context.files, file);
  read_header(scanner);
  std::vector<AspifStep> steps;
  while (steps.empty() || !scanner.is_at_end()) {
    steps.push_back(AspifReader(scanner, context, {}, false).read());
  }
  return steps;
}

}  // namespace hexane::grounder
