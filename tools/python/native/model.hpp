#pragma once

#include <map>

#include "tools/python/native/engine.hpp"

namespace hexane::python {

/// An answer set, or an estimate of the consequences. It has a copy of the truth values, so it can be read
/// until the program changes.
class Model {
 public:
  Model(Engine& engine, const hex::Model& model, const hex::Summary& summary);

  /// The callback has ended.
  void end_callback() {
    unit_ = nullptr;
    spread_ = nullptr;
  }

  Engine& engine() const { return *engine_; }
  /// Of the symbols that `extend` has added.
  std::vector<std::string> extension_texts() const;

  static void define(py::module_& module);

 private:
  struct SymbolsCall;

  const grounder::GroundProgram& program() const;
  bool holds(grounder::Literal literal) const {
    return literal.index() < truth_.size() && truth_[literal.index()];
  }
  void copy_spread(const hex::Model& model);
  /// Of a number, a symbol, or a symbol with a sign.
  bool is_true(py::handle literal) const;
  /// Nothing if that is not known yet.
  std::optional<bool> is_consequence(py::handle literal) const;
  /// The same as an atom's symbol and a sign.
  std::pair<grounder::Symbol, bool> named_value(py::handle literal) const;
  py::list symbols(bool atoms, bool terms, bool shown, bool theory, bool complement) const;
  /// As JSON.
  py::bytes paid() const;
  void add_nogood(const py::iterable& literals, bool sign);

  std::shared_ptr<Engine> engine_;
  std::uint64_t version_;
  hex::Unit* unit_;
  hex::SpreadAnswerSet* spread_;
  /// By literal. Among consequences, an atom and its negation may both be missing, or both be there.
  std::vector<bool> truth_;
  /// A symbol that the search has no literal for: a total, or any symbol of a program in several units.
  struct Loose {
    bool holds = false;
    bool is_atom = false;
    bool is_shown = false;
  };
  std::map<grounder::Symbol, Loose> loose_;
  std::vector<grounder::NamedValue> values_;
  /// The same as `dl(x,4)` or `__csp(x,4)`.
  std::vector<grounder::Symbol> value_symbols_;
  /// The true atoms of a program in several units that the user has not named.
  std::vector<grounder::Symbol> hidden_;
  std::optional<solver::Consequence> consequences_;
  std::vector<solver::Weight> costs_;
  std::vector<std::int64_t> priorities_;
  std::uint64_t number_;
  bool is_optimal_;
  std::size_t thread_;
  std::vector<grounder::Symbol> extension_;
};

}  // namespace hexane::python
