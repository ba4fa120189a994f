#include "tools/compare/comparison.hpp"

#include <algorithm>
#include <memory>
#include <set>

#include "analysis/comparing/contender.hpp"

namespace hexane::tools {
namespace {

void refuse_incmode(const grounder::ast::Program& program) {
  if (program.incmode) {
    throw grounder::InputError(
        *program.incmode,
        "compare needs a program that is grounded at once; give it a fixed number of steps");
  }
}

/// What `-c` and `--csvinput` have added is meant for both programs.
void share_command_line(const grounder::ast::Program& program, grounder::ast::Program& reference,
                        const grounder::SourceFiles& files) {
  std::ranges::copy_if(program.constants, std::back_inserter(reference.constants),
                       [&](const auto& definition) {
                         return definition.rank == grounder::ast::ConstantDefinition::Rank::kCommandLine;
                       });
  std::ranges::copy_if(program.facts, std::back_inserter(reference.facts),
                       [&](const grounder::ast::Fact& fact) {
                         return fact.location.is_known() && files.is_table(fact.location.file);
                       });
}

/// While it lives, no warning is given twice, although the program is lowered for each input.
class WarningsOnce {
 public:
  explicit WarningsOnce(grounder::Context& context) : context_(context), outer_(context.on_warning) {
    if (outer_) {
      context.on_warning = [this](grounder::Location location, const std::string& message) {
        if (given_.emplace(location, message).second) {
          outer_(location, message);
        }
      };
    }
  }
  WarningsOnce(const WarningsOnce&) = delete;
  WarningsOnce& operator=(const WarningsOnce&) = delete;
  ~WarningsOnce() { context_.on_warning = std::move(outer_); }

 private:
  grounder::Context& context_;
  decltype(grounder::Context::on_warning) outer_;
  std::set<std::pair<grounder::Location, std::string>> given_;
};

}  // namespace

Comparison::Comparison(const std::vector<NamedText>& reference, const std::vector<NamedText>& inputs,
                       analysis::CompareOptions options, const std::vector<std::string>& own_files,
                       Control& control)
    : control_(control), options_(std::move(options)) {
  if (reference.empty()) {
    throw grounder::InputError({}, "compare needs the reference, as in --against=model.lp");
  }
  std::ranges::for_each(
      inputs, [&](const NamedText& input) { texts_.inputs.push_back({input.name, read({input})}); });
  texts_.inputs.resize(std::max<std::size_t>(inputs.size(), 1));
  if (!options_.hides_reference) {
    texts_.reference = read(reference);
    return;
  }
  std::vector<std::filesystem::path> secrets;
  std::vector<NamedText> loaded = reference;
  for (NamedText& one : loaded) {
    const auto is_this = [&](const std::string& file) {
      std::error_code ignored;
      return std::filesystem::equivalent(file, one.name, ignored);
    };
    if (std::ranges::none_of(own_files, is_this)) {
      secrets.emplace_back(one.name);
    }
    // That a file is missing is no secret.
    one.text = one.text ? one.text : grounder::read_file(one.name);
  }
  analysis::comparing::work_in_secret(control.context(), [&] { texts_.reference = read(loaded); });
  control.context().files.withhold(std::move(secrets));
}

Comparison::~Comparison() {
  control_.context().files.withhold({});
}

grounder::ast::Program Comparison::read(const std::vector<NamedText>& texts) {
  grounder::Parser parser(control_.context());
  for (const auto& [name, text] : texts) {
    text ? parser.parse_text(name, *text) : parser.parse_file(name);
  }
  refuse_incmode(parser.program());
  return std::move(parser.program());
}

std::vector<std::vector<grounder::ast::Script>> Comparison::scripts() const {
  std::vector<std::vector<grounder::ast::Script>> all{texts_.reference.scripts};
  std::ranges::for_each(texts_.inputs, [&](const auto& input) { all.push_back(input.text.scripts); });
  std::erase_if(all, [](const auto& some) { return some.empty(); });
  return all;
}

void Comparison::refuse_scripts(const std::string& message) const {
  if (const auto all = scripts(); !all.empty()) {
    throw grounder::InputError(all.front().front().directive, message);
  }
}

void Comparison::run(analysis::Verdict& verdict, const std::function<void()>& on_news) {
  analysis::Environment& environment = control_.environment();
  texts_.program = control_.text();
  refuse_incmode(texts_.program);
  share_command_line(texts_.program, texts_.reference, environment.context.files);
  const WarningsOnce once(environment.context);
  if (options_.hides_reference && options_.shown.empty() && !texts_.reference.shown &&
      !texts_.inputs[0].text.shown) {
    environment.context.warn({},
                             "the reference hides none of its predicates, so all are compared and may be "
                             "named; choose some with --show");
  }
  const analysis::Lowerer lower = [&](grounder::ast::Program written, bool has_all_facts) {
    const hex::SourceRegistry::QueryScope scope(environment.sources, nullptr);
    const auto lowering = std::make_shared<Lowering>(environment);
    lowering->take_subprograms(written);
    lowering->run(written, {.has_all_facts = has_all_facts});
    return analysis::Lowered{std::move(written), environment.sources.queries(),
                             [lowering](grounder::ast::Program& batch) { lowering->run(batch, {}); }};
  };
  const grounder::SourceAccess::Snapshot snapshot(environment.sources);
  analysis::compare(texts_, options_, lower, environment, verdict, on_news);
}

}  // namespace hexane::tools
