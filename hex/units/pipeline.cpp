#include "hex/units/pipeline.hpp"

#include <optional>

#include "solver/support/stopwatch.hpp"

namespace hexane::hex {

Pipeline::Pipeline(StageContext& context, const MakeStage& make_stage) : statistics_(context.statistics) {
  stages_.push_back(std::make_unique<Stage>(0, context));
  while (stages_.size() < context.graph.units().size()) {
    stages_.push_back(make_stage(stages_.size()));
  }
}

bool Pipeline::find_first() {
  ++statistics_.evaluations;
  return complete(0, stages_[0]->find_first(nullptr));
}

bool Pipeline::complete(std::size_t unit, bool has_answer_set) {
  while (has_answer_set ? unit + 1 < stages_.size() : unit > 0) {
    Stage& stage = *stages_[unit];
    if (has_answer_set) {
      ++statistics_.evaluations;
      has_answer_set = stages_[++unit]->find_first(&stage);
    } else if (const std::optional<std::vector<solver::Literal>> reason = stage.reason()) {
      ++statistics_.reasons_pushed;
      for (const std::vector<solver::Literal>& similar : stage.similar_reasons()) {
        ++statistics_.reasons_pushed;
        stages_[unit - 1]->teach(similar);
      }
      has_answer_set = stages_[--unit]->reject(*reason);
    } else {
      has_answer_set = stages_[--unit]->find_next();
    }
  }
  return has_answer_set;
}

}  // namespace hexane::hex
