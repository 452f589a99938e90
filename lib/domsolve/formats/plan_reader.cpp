#include "domsolve/formats/plan_reader.hpp"

#include <algorithm>
#include <bitset>

#include "domsolve/formats/json_parser.hpp"
#include "domsolve/formats/plan_fields.hpp"

namespace domsolve {
namespace {

// Walks the JSON along the table of fields.
class PlanHandler final : public JsonHandler {
 public:
  explicit PlanHandler(StoredPlan& plan) : plan_(plan) { frames_.push_back({&plan_field(), Container::list}); }

  bool begin(Container container) override {
    if (expected() != container) refuse_shape(expected(), container_name(container));
    const PlanField& field = at_hand();
    if (container == Container::object && field.read != nullptr) field.read(plan_, {});
    frames_.push_back({&field, container});
    return true;
  }

  void end() override {
    const Frame frame = frames_.back();
    frames_.pop_back();
    if (frame.container == Container::list) return;
    for (std::size_t index = 0; index < frame.field->members.size(); ++index) {
      const PlanField& member = frame.field->members[index];
      if (member.need != PlanField::required || frame.seen[index]) continue;
      throw ValueError("the key \"" + std::string(member.key) + "\" is missing" +
                       (frames_.size() == 1 ? "; is this a plan?" : ""));
    }
  }

  bool key(std::string_view name) override {
    Frame& frame = frames_.back();
    const std::span<const PlanField> members = frame.field->members;
    const auto found = std::ranges::find(members, name, &PlanField::key);
    if (found == members.end()) return false;
    frame.member = static_cast<std::size_t>(found - members.begin());
    if (frame.seen[frame.member]) throw ValueError(kRepeatedKey);
    frame.seen[frame.member] = true;
    return true;
  }

  void value(const Scalar& value) override {
    const PlanField& field = at_hand();
    if (value.type == Scalar::Type::null && !in_list() && field.need == PlanField::optional) return;
    if (expected()) refuse_shape(expected(), value.shown());
    field.read(plan_, value);
  }

 private:
  struct Frame {
    const PlanField* field;
    Container container;
    std::size_t member = 0;  // the key at hand
    std::bitset<64> seen;
  };

  [[nodiscard]] bool in_list() const { return frames_.back().container == Container::list; }

  [[nodiscard]] const PlanField& at_hand() const {
    const Frame& frame = frames_.back();
    return in_list() ? *frame.field : frame.field->members[frame.member];
  }

  // What the next value must be, unless it is a single one.
  [[nodiscard]] std::optional<Container> expected() const {
    if (!in_list() && at_hand().is_list) return Container::list;
    return at_hand().members.empty() ? std::nullopt : std::optional(Container::object);
  }

  StoredPlan& plan_;
  std::vector<Frame> frames_;
};

}  // namespace

StoredPlan read_plan(std::istream& input, const ReadLimits& limits) {
  StoredPlan plan;
  PlanHandler handler(plan);
  JsonText text(input, limits);
  parse_json(text, handler);
  return plan;
}

}  // namespace domsolve
