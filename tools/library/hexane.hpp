// The C++ interface of hexane. With CMake: find_package(hexane), and link hexane::hexane.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace hexane {

/// A mistake in a program, or a source that has failed. `what()` is the located message.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Terms, each as a program would write it: `1`, `a`, `"text"`, `f(a,b)`.
using Terms = std::vector<std::string>;

struct AnswerSet {
  /// What the program shows, sorted.
  Terms symbols;
  /// By priority, the highest first; empty without weak constraints.
  std::vector<std::int64_t> costs;

  /// Those of the integer variables, by name. `symbols` has each as `dl(x,4)` or `__csp(x,4)`.
  std::map<std::string, std::int64_t> values() const;
};

/// There is no answer set as long as all facts of `present` are given, and none of `absent`.
struct Reason {
  Terms present;
  Terms absent;
  /// If false, it may or may not be.
  bool is_minimal = false;
};

/// A question of `hexane explain`.
struct Question {
  enum class Kind : std::uint8_t { kReasons, kRepairs, kSuggestions };

  Kind kind = Kind::kReasons;
  /// Each is a value of `--domain`. Without any, the domain is every fact and `#external` atom.
  std::vector<std::string> domain;
  /// Literals as in `a, not b`: why every answer set has them, or else why none has. Both may be empty.
  std::string why;
  std::string why_not;
  /// How many reasons, repairs or suggestions; 0 means all.
  std::optional<std::uint64_t> count;
};

struct Explanation {
  /// One sentence of an argument.
  struct Step {
    std::string text;
    /// `file:line` of the rule that it speaks of, and that rule with values for its variables. Both may be
    /// empty.
    std::string place;
    std::string instance;
    /// The positions of earlier steps.
    std::vector<std::size_t> uses;
  };
  struct Argument {
    Reason reason;
    std::vector<Step> steps;
  };
  /// An edit after which there is an answer set.
  struct Edit {
    Terms add;
    Terms remove;
    /// Only a suggestion has this. It may change a constant or a rule, and no fact.
    std::string text;
    /// Only a suggestion has this: a unified diff, or nothing if its text cannot be patched.
    std::string patch;
  };

  bool is_consistent = false;
  std::vector<Argument> reasons;
  /// The repairs, or the suggestions.
  std::vector<Edit> edits;
};

/// An instance of a rule, with the words that the program has for it.
struct Citation {
  /// `file:line`
  std::string place;
  std::string instance;
  std::string comment;
  std::string sentence;
  /// Only for an instance of a weak constraint that is paid.
  std::int64_t weight = 0;
  std::int64_t priority = 0;
};

/// All that `hexane explain` says on a question or a plan.
struct Report {
  bool is_consistent = false;
  /// What the command prints: as it is, with `--plain`, and with `--json`.
  std::string text;
  std::string plain;
  std::string json;

  /// With weak constraints: the costs of the best answer set that has the literals of `why_not`, or that
  /// agrees with the plan. By priority, the highest first.
  std::vector<std::int64_t> costs;
  std::vector<std::int64_t> optimum;
  /// For `why_not`, beside the nearest optimal answer set.
  std::vector<Citation> paid;
  std::vector<Citation> saved;

  /// For a plan that no answer set agrees with.
  std::vector<Citation> violations;
  Terms underivable;

  /// From the nearest optimal answer set to that for `why_not`, or from the plan to the nearest answer set.
  Terms add;
  Terms remove;
};

/// The options of `hexane compare`.
struct CompareOptions {
  /// Each is a name and a text. It is added to both programs, and is a test of its own.
  std::vector<std::pair<std::string, std::string>> inputs;
  /// Each is a value of `--domain`.
  std::vector<std::string> domain;
  /// Each is a predicate such as `p/2`. Without any, those that the reference shows are compared.
  std::vector<std::string> shown;
  bool allows_fewer = false;
  bool hides_reference = false;
  /// How many suggestions to look for.
  std::size_t suggestions = 0;
};

/// What `hexane compare` says.
struct Verdict {
  /// An answer set that only one of the programs has.
  struct Difference {
    /// Whether the program has it, and not the reference.
    bool is_extra = false;
    std::string input;
    /// The atoms of the domain that are given.
    Terms facts;
    Terms answer_set;
    std::vector<Explanation::Step> steps;
  };

  bool is_same = false;
  std::vector<Difference> differences;
  /// After each, the two are the same.
  std::vector<Explanation::Edit> suggestions;
  /// What the command prints: as it is, and with `--json`.
  std::string text;
  std::string json;
};

/// Gets an answer set, and the instances of weak constraints that it pays. Returns whether to go on.
using OnItemised = std::function<bool(const AnswerSet&, const std::vector<Citation>&)>;

enum class InputKind : std::uint8_t { kTerm, kPredicate };

/// One input of a call of a source.
struct Input {
  /// The term, or the name of the predicate.
  std::string term;
  /// For a predicate: the arguments of its true atoms.
  std::vector<Terms> extension;
};

/// Returns the output tuples. The same inputs must always give the same ones.
using SourceFunction = std::function<std::vector<Terms>(const std::vector<Input>&)>;

/// An atom's number, or its negative for "not". The literal 1 is true, and stands for every fact.
using Literal = std::int64_t;

/// What a propagator can read and do. It is valid only during the call that gets it. A literal that does not
/// exist is an `Error`.
class Propagation {
 public:
  Propagation() = default;
  Propagation(const Propagation&) = delete;
  Propagation& operator=(const Propagation&) = delete;
  virtual ~Propagation() = default;

  /// Nothing if the literal is unassigned. Before a search, only what is fixed has a value.
  virtual std::optional<bool> value(Literal literal) = 0;
  virtual std::uint32_t decision_level() = 0;
  /// From now on, `Propagator::propagate` hears when the literal becomes true.
  virtual void add_watch(Literal literal) = 0;
  /// A new atom without a name, which may be true or false. One that is made in a search goes with it.
  virtual Literal add_literal() = 0;
  /// Says that no answer set has all these literals. If one of these two returns false, there is a conflict,
  /// and the propagator should return.
  virtual bool add_nogood(const std::vector<Literal>& nogood) = 0;
  /// Assigns what follows from the nogoods.
  virtual bool propagate() = 0;
};

/// The same before a search, when atoms can be looked up.
class PropagationSetup : public Propagation {
 public:
  /// It is -1 for an atom that the program does not have.
  virtual Literal literal(const std::string& atom) = 0;
  /// The atoms of a predicate, each with its arguments.
  virtual std::vector<std::pair<Terms, Literal>> atoms(const std::string& name, std::size_t arity) = 0;
};

/// Rejects answer sets by nogoods that it gives while the search needs them.
class Propagator {
 public:
  Propagator() = default;
  Propagator(const Propagator&) = delete;
  Propagator& operator=(const Propagator&) = delete;
  virtual ~Propagator() = default;

  /// Before each search.
  virtual void init(PropagationSetup& /*setup*/) {}
  /// These watched literals have become true.
  virtual void propagate(Propagation& /*search*/, const std::vector<Literal>& /*changes*/) {}
  /// These changes no longer hold.
  virtual void undo(const std::vector<Literal>& /*changes*/) {}
  /// Every literal has a value. To reject that, add a nogood that it violates.
  virtual void check(Propagation& /*search*/) {}
  /// Returns the literal that the search is to try next. `fallback` is its own choice.
  virtual Literal decide(Literal fallback) { return fallback; }
};

/// Texts and sources. Each question grounds them anew.
///
/// Callbacks run on another thread, while the calling one waits. What they throw is passed on.
class Program {
 public:
  Program();
  Program(Program&& other) noexcept;
  Program& operator=(Program&& other) noexcept;
  ~Program();

  /// Adds a file's text. Throws an `Error` if it cannot be read.
  void load(const std::string& path);
  /// Messages call the text `name`.
  void add(std::string text, std::string name = "<text>");
  /// Defines the external atom `&name`. Property tags in the program can make promises for it.
  void add_source(std::string name, std::vector<InputKind> inputs, std::size_t output_arity,
                  SourceFunction function);

  // These throw an `Error` for a mistake in the texts.

  /// Passes each answer set, or with weak constraints each optimal one, until `on_answer_set` returns false.
  /// Returns whether there is any.
  bool solve(const std::function<bool(const AnswerSet&)>& on_answer_set) const;
  /// Why there is no answer set, or nothing if there is one. Each entry of `domain` is a value of the command
  /// line's `--domain`. Without any, the domain is every fact.
  std::optional<Reason> explain(const std::vector<std::string>& domain = {}) const;
  Explanation ask(const Question& question) const;

  /// The same as `solve`, with the costs itemised.
  bool itemise(const OnItemised& on_answer_set) const;
  Report report(const Question& question) const;
  /// `atoms` is what a file for `--plan` would have.
  Report check_plan(const std::string& atoms) const;

  /// Writes a proof for `hexane-check` to `path`, and the ground program to `path`.aspif. Returns what it
  /// proves, such as "no answer set" or "optimum 7", or nothing if there is an answer set and nothing to
  /// optimise.
  std::optional<std::string> prove(const std::string& path) const;
  /// The same as `ask`, with those two files for the first reason.
  Explanation prove_reason(const Question& question, const std::string& path) const;

  /// Both can use the sources of either. Of two with one name, that of the reference counts.
  Verdict compare(const Program& reference, const CompareOptions& options = {}) const;

 private:
  friend class Solver;
  struct Contents;
  std::unique_ptr<Contents> contents_;
};

/// Grounds the `#program` parts of a program one after another, and keeps what it learns from each search.
///
/// All functions throw an `Error` for a mistake. Callbacks run as those of a `Program` do.
class Solver {
 public:
  /// Starts with the program's texts and sources, and nothing grounded.
  explicit Solver(const Program& program);
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  void add(std::string text, std::string name = "<text>");
  void ground(const std::string& part = "base", const Terms& arguments = {});
  /// No value leaves the atom free. These two have no effect on an atom that is not `#external`.
  void assign_external(const std::string& atom, std::optional<bool> truth);
  /// Makes it false for good.
  void release_external(const std::string& atom);

  /// It takes part in every later search. An explanation cites its nogoods in the file `<propagator name>`.
  void add_propagator(std::string name, std::shared_ptr<Propagator> propagator);

  // These are about all that is grounded, and otherwise like those of a `Program`.

  /// Only answer sets with these atoms, or without them, count.
  bool solve(const std::function<bool(const AnswerSet&)>& on_answer_set,
             const std::vector<std::pair<std::string, bool>>& assumptions = {});
  Explanation ask(const Question& question);
  bool itemise(const OnItemised& on_answer_set,
               const std::vector<std::pair<std::string, bool>>& assumptions = {});
  Report report(const Question& question);
  Report check_plan(const std::string& atoms);
  std::optional<std::string> prove(const std::string& path);
  Explanation prove_reason(const Question& question, const std::string& path);
  /// As `--stats` counts them. A later unit of a HEX program is grounded only in a search.
  std::uint64_t ground_rule_count() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace hexane
