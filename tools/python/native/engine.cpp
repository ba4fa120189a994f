#include "tools/python/native/engine.hpp"

#include <fmt/format.h>

#include <numeric>
#include <sstream>

#include "hex/search/verification.hpp"
#include "tools/python/native/ctrl_c.hpp"

namespace hexane::python {
namespace {

/// A list such as `["-n 0"]` has passed no shell, which would have taken the blanks before the value away.
void drop_blanks_before_value(std::string& word) {
  std::size_t value = 0;
  if (word.starts_with("--")) {
    value = std::min(word.find('='), word.size() - 1) + 1;
  } else if (word.starts_with('-')) {
    value = 2;
  }
  if (const std::size_t text = word.find_first_not_of(" \t", value); text != std::string::npos) {
    word.erase(value, text - value);
  }
}

tools::Arguments arguments_from(std::vector<std::string> words) {
  try {
    std::ostringstream help;
    std::ranges::for_each(words, drop_blanks_before_value);
    words.insert(words.begin(), "solve");
    const std::optional<tools::Arguments> arguments = tools::parse_arguments(std::move(words), help);
    if (!arguments || !std::holds_alternative<tools::SolveArguments>(arguments->command) ||
        !arguments->files.empty() || arguments->time_limit_seconds || arguments->memory_limit_megabytes) {
      throw ProgramError(
          "a Control takes only options for grounding and solving; use load() for a file, and interrupt() "
          "for a limit");
    }
    if (std::get<tools::SolveArguments>(arguments->command).proof) {
      throw ProgramError("a Control may solve many times, so it takes no --proof; call prove() instead");
    }
    return *arguments;
  } catch (const grounder::InputError& error) {
    throw ProgramError(error.what());
  }
}

}  // namespace

Engine::OwnSession::OwnSession(std::vector<std::string> words)
    : arguments(arguments_from(std::move(words))) {}

Engine::Engine(std::vector<std::string> words)
    : own_(std::make_unique<OwnSession>(std::move(words))),
      session_(&own_->session),
      options_(std::get<tools::SolveArguments>(own_->arguments.command)) {
  session_->context.max_term_depth = kMaxTermDepth;
  translate_errors([&] { session_->read_files(); });
  pass_warnings_to_python();
  take_callbacks();
}

void Engine::pass_warnings_to_python() {
  if (session_->context.on_warning) {
    session_->context.on_warning = [this](grounder::Location location, const std::string& message) {
      const py::gil_scoped_acquire lock;
      callbacks_.warn(py::bytes(session_->context.files.format(location, "warning", message)));
    };
  }
}

Engine::Engine(tools::Session& session, hex::Task task, tools::SolveOutput* output)
    : session_(&session), output_(output), options_{.task = std::move(task)} {
  take_callbacks();
}

void Engine::take_callbacks() {
  session_->context.functions.provide(
      [this](grounder::Name name, grounder::Tuple arguments, grounder::Location location) {
        const py::gil_scoped_acquire lock;
        const Doing doing(*this, Activity::kInCallback);
        return call_function(callbacks_.call, name, arguments, location, session_->context.symbols);
      });
}

void Engine::detach() {
  session_ = nullptr;
  batch_.reset();
}

tools::Session& Engine::readable_session() {
  if (session_ == nullptr) {
    throw ProgramError("this Control belonged to a script's main(), which has ended");
  }
  if (activity_ == Activity::kWorking) {
    throw ProgramError("this Control is busy grounding or solving");
  }
  return *session_;
}

void Engine::require_idle() {
  readable_session();
  if (activity_ != Activity::kIdle) {
    throw ProgramError("this cannot be done while the Control grounds or solves");
  }
  if (own_ && own_->stop.stop_requested()) {
    throw ProgramError("an interruption has left this Control with half of its work; make a new one");
  }
}

tools::Session& Engine::idle_session() {
  require_idle();
  end_batch();
  return *session_;
}

tools::RuleBatch& Engine::batch() {
  if (!batch_) {
    require_idle();
    translate_errors([&] { batch_.emplace(session_->control.begin_rules("<backend>")); });
    next_version();
  }
  return *batch_;
}

void Engine::end_batch() {
  if (batch_) {
    tools::RuleBatch ended = std::move(*batch_);
    batch_.reset();
    translate_errors([&] { session_->control.end_rules(std::move(ended)); });
  }
}

void Engine::make_room_for(grounder::Signature predicate) {
  if (steps().is_in_the_way(predicate)) {
    end_batch();
    translate_errors([&] { steps().make_room_for(predicate); });
  }
}

void Engine::make_atoms(std::optional<grounder::Signature> predicate) {
  if (!predicate || steps().is_in_the_way(*predicate)) {
    end_batch();
  }
  if (!batch_) {
    translate_errors([&] { steps().make_atoms(predicate); });
  }
}

void Engine::translate_errors(const std::function<void()>& work) {
  try {
    work();
  } catch (const grounder::InputError& error) {
    throw ProgramError(session_->context.files.format(error));
  } catch (const hex::VerificationError& error) {
    throw ProgramError(error.what());
  } catch (const solver::Interrupted&) {
    if (PyErr_CheckSignals() == 0) {
      PyErr_SetNone(PyExc_KeyboardInterrupt);
    }
    throw py::error_already_set();
  }
}

void Engine::run(const std::function<void()>& work, const std::optional<std::stop_source>& cancel) {
  const std::stop_source stop = own_ ? own_->stop : std::stop_source();
  const CtrlCWatch watch(cancel.value_or(stop), stop);
  idle_session();
  const Doing doing(*this, Activity::kWorking);
  translate_errors([&] {
    const py::gil_scoped_release unlocked;
    work();
  });
}

const std::vector<std::size_t>& Engine::listing_order() {
  const std::vector<grounder::Extension>& extensions = steps().program().extensions;
  if (listing_order_.size() != extensions.size()) {
    listing_order_.resize(extensions.size());
    std::iota(listing_order_.begin(), listing_order_.end(), 0);
    std::ranges::stable_partition(listing_order_,
                                  [&](std::size_t one) { return !extensions[one].is_only_given; });
  }
  return listing_order_;
}

const py::object& Engine::atom(std::size_t extension, grounder::Row row) {
  const grounder::Extension& atoms = steps().program().extensions[extension];
  atoms_.resize(std::max(atoms_.size(), extension + 1));
  atoms_[extension].resize(atoms.size);
  if (!atoms_[extension][row]) {
    py::object symbol = py::cast(SharedSymbol{outwards_.atom(atoms.signature, atoms.arguments(row))});
    atoms_[extension][row] = std::move(symbol);
  }
  return atoms_[extension][row];
}

grounder::Literal Engine::literal_from(py::handle value) {
  if (py::isinstance<py::int_>(value)) {
    const auto number = value.cast<std::int64_t>();
    const std::int64_t count = steps().program().atom_count;
    if (number == 0 || number > count || number < -count) {
      throw py::value_error(fmt::format("{} is no literal of this program", number));
    }
    return {static_cast<solver::Variable>(std::abs(number) - 1), number > 0};
  }
  if (py::isinstance<py::tuple>(value) || py::isinstance<py::list>(value)) {
    const auto pair = value.cast<py::sequence>();
    return literal_from(pair[0]).with_sign(py::bool_(pair[1]));
  }
  if (!SymbolObject::is(value)) {
    throw py::type_error("expected a literal, or a Symbol with a truth value, but got " +
                         py::repr(value).cast<std::string>());
  }
  const grounder::Symbol atom = from_python(value);
  if (atom.is_atomic()) {
    make_atoms(session_->context.symbols.signature(atom));
  }
  return steps().grounder().database().literal_of(atom);
}

std::vector<grounder::Symbol> call_function(const py::object& call, grounder::Name name,
                                            grounder::Tuple arguments, grounder::Location location,
                                            grounder::SymbolTable& symbols) {
  py::list objects;
  SymbolCopier outwards(symbols, shared_symbols());
  std::ranges::for_each(arguments,
                        [&](grounder::Symbol one) { objects.append(SharedSymbol{outwards(one)}); });
  const py::object results = call(symbols.text(name), objects);
  if (results.is_none()) {
    throw grounder::InputError(
        location, fmt::format("no script or context defines the function '{}'", symbols.text(name)));
  }
  std::vector<grounder::Symbol> values;
  SymbolCopier inwards(shared_symbols(), symbols);
  for (const py::handle result : results) {
    values.push_back(inwards(to_shared_symbol(result)));
  }
  return values;
}

}  // namespace hexane::python
