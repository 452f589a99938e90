#include <sstream>

#include "domsolve/formats/json_writer.hpp"
#include "domsolve/nights/replay/replay_output.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve::nights {
namespace {

template <class Object>
void write_figures(Object& object, const Replay& replay, const Figures& figures) {
  object.raw("cost", format_decimal(figures.cost));
  object.raw("penalty", format_decimal(figures.penalty));
  object.raw("units_shipped", format_decimal(figures.units_shipped, 3));
  object.raw("packages", std::to_string(figures.packages));
  object.raw("revenue", format_decimal(figures.revenue));
  object.raw("split_orders", std::to_string(figures.split_orders));
  object.raw("late_lines", std::to_string(figures.late_lines));
  object.raw("unshipped_lines", std::to_string(figures.unshipped_lines));
  if (replay.has_walk_ins) object.raw("walk_in_units_lost", format_decimal(figures.walk_in_units_lost, 3));
}

void write_result(JsonOutline& object, const Replay& replay, const SeasonResult& result) {
  write_figures(object, replay, result.total);
  object.raw("units_short", format_decimal(result.units_short, 3));
  object.raw("shortfall", format_decimal(result.shortfall));
  object.raw("compared_cost", format_decimal(result.compared_cost()));
  object.raw("saving", format_decimal(replay.saving(result)));
  object.raw("saving_share", format_decimal(replay.saving_share(result)));
  if (result.nights.empty()) return;
  object.list("by_night", size32(result.nights), [&](std::uint32_t night, std::string& text) {
    JsonLine line(text);
    write_figures(line, replay, result.nights[night]);
  });
}

}  // namespace

void write_replay_json(std::ostream& out, const Replay& replay) {
  JsonOutline::write(out, [&](JsonOutline& top) {
    top.raw("nights", std::to_string(replay.nights));
    top.raw("orders", std::to_string(replay.orders));
    top.raw("units_ordered", format_decimal(replay.units_ordered, 3));
    top.text("objective", kObjectiveNames[static_cast<std::size_t>(replay.model.objective)]);
    top.text("baseline", name_of(replay.policies.front().policy));
    top.text("comparison", comparison_words(replay));
    top.outline("policies", [&](JsonOutline& policies) {
      for (const PolicyResult& result : replay.policies) {
        policies.outline(name_of(result.policy), [&](JsonOutline& object) { write_result(object, replay, result); });
      }
    });
    if (replay.hindsight) {
      top.outline("hindsight", [&](JsonOutline& object) {
        object.raw("bound", format_decimal(replay.hindsight->bound));
        write_result(object, replay, *replay.hindsight);
      });
    }
    top.list("warnings", size32(replay.warnings),
             [&](std::uint32_t index, std::string& text) { append_json_string(text, replay.warnings[index]); });
  });
}

void write_replay_page(std::ostream& out, const Replay& replay, const Presentation& presentation) {
  const std::string title = presentation.title.empty() ? "A season replayed" : presentation.title;
  std::ostringstream data;
  write_replay_json(data, replay);
  begin_document(out, title, replay_style());
  out << "<header><h1>" << html_text(title) << "</h1><p id=\"season\" class=\"note\"></p></header>\n"
      << "<noscript><p class=\"alert\">This page needs JavaScript. It uses no network.</p></noscript>\n"
      << "<main id=\"replay\"></main>\n";
  write_document_data(out, "replay-data", data.str());
  write_document_script(out, replay_script(), presentation);
  end_document(out);
}

}  // namespace domsolve::nights
