#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/comparing/compare.hpp"
#include "tools/control/control.hpp"

namespace hexane::tools {

/// A file, or else a text and the name that messages call it.
struct NamedText {
  std::string name;
  std::optional<std::string> text;
};

/// Compares the part `base` of a `Control` with a reference, for every way in.
class Comparison {
 public:
  /// Reads the reference and the inputs. If the reference is to be hidden, the
  /// program cannot read its files from now on, unless they are among `own_files`.
  Comparison(const std::vector<NamedText>& reference, const std::vector<NamedText>& inputs,
             analysis::CompareOptions options, const std::vector<std::string>& own_files, Control& control);
  Comparison(const Comparison&) = delete;
  Comparison& operator=(const Comparison&) = delete;
  ~Comparison();

  /// Those of the reference and of each input, where there are any.
  std::vector<std::vector<grounder::ast::Script>> scripts() const;
  void refuse_scripts(const std::string& message) const;

  /// Call it once, when the control has its program. The control keeps that.
  void run(analysis::Verdict& verdict, const std::function<void()>& on_news = [] {});

 private:
  grounder::ast::Program read(const std::vector<NamedText>& texts);

  Control& control_;
  analysis::CompareOptions options_;
  analysis::ComparedTexts texts_;
};

}  // namespace hexane::tools
