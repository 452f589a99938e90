#include "domsolve/import/cells/weight_bands.hpp"

#include <algorithm>
#include <vector>

#include "domsolve/import/cells/units.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using Kind = WeightLabel::Kind;

constexpr std::string_view kUpToWords = "to upto not max maximum under below less bis through first \u2264 <";
constexpr std::string_view kFromWords = "from min minimum ab least + \u2265";
constexpr std::string_view kOverWords = "over above more exceeding \u00fcber >";
constexpr std::string_view kFillingWords = "up and or but than at including incl weight exceed - = ( ) :";
constexpr std::string_view kStepWords = "each per every je pro next additional addl add extra further";
constexpr std::string_view kMoreWords =
    "additional addl add adder extra further next subsequent thereafter above over beyond after weitere weiteres";

struct Figure {
  std::string number;
  std::optional<double> unit;
  std::string before;  // the word that it follows
};

// Numbers, words and single signs.
std::vector<std::string> tokens_of(std::string_view text) {
  const auto is_figure = [](char byte) { return byte >= '0' && byte <= '9'; };
  const auto is_word = [](char byte) {
    return (byte >= 'a' && byte <= 'z') || static_cast<unsigned char>(byte) >= 0x80;
  };
  std::vector<std::string> tokens;
  for (std::size_t at = 0; at < text.size();) {
    const auto figure_at = [&](std::size_t position) { return position < text.size() && is_figure(text[position]); };
    const auto goes_on = [&](std::size_t end) {
      const bool exponent = text[end] == 'e' && (figure_at(end + 1) ||
                                                 (text.substr(end + 1).find_first_of("+-") == 0 && figure_at(end + 2)));
      return figure_at(end) || exponent || (contains(".,'", text.substr(end, 1)) && figure_at(end + 1)) ||
             (text[end - 1] == 'e' && figure_at(end + 1));
    };
    std::size_t end = at + 1;
    if (figure_at(at) || (contains(".,", text.substr(at, 1)) && figure_at(end))) {
      while (end < text.size() && goes_on(end)) ++end;
    } else if (is_word(text[at])) {
      while (end < text.size() && is_word(text[end])) ++end;
    }
    if (!contains(" .,\n\r\t", text.substr(at, end - at))) tokens.emplace_back(text.substr(at, end - at));
    at = end;
  }
  return tokens;
}

// A unit alone, as in "each additional kg", is one of it.
std::vector<Figure> figures_in(const std::vector<std::string>& tokens) {
  std::vector<Figure> figures;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const std::string before = at == 0 ? "" : tokens[at - 1];
    const std::optional<double> unit = unit_named(Measure::mass, tokens[at]);
    if (has_digit(tokens[at])) {
      figures.push_back({tokens[at], std::nullopt, before});
    } else if (unit && has_digit(before)) {
      figures.back().unit = unit;
    } else if (unit) {
      figures.push_back({"", unit, before});
    }
  }
  return figures;
}

}  // namespace

WeightLabel::WeightLabel(std::string_view cell) {
  constexpr std::size_t kMostBytes = 200;
  if (cell.size() > kMostBytes) return;
  std::string text = fold_case(plain_forms(cell));
  for (const std::string_view dash : {"\u2013", "\u2014"}) {
    if (contains(text, dash)) text.replace(text.find(dash), dash.size(), "-");
  }
  const std::vector<std::string> tokens = tokens_of(text);
  const auto says = [&](std::string_view words) {
    return std::ranges::any_of(tokens, [words](const std::string& token) { return among(words, token); });
  };
  std::vector<Figure> figures = figures_in(tokens);
  if (says(kStepWords) && !figures.empty() && figures[0].unit && !among(kOverWords, figures[0].before)) {
    kind = says(kMoreWords) && !says("multiplier") ? Kind::each_more : Kind::per_weight;
    step = figures[0].number.empty() ? "1" : figures[0].number;
    step_unit = figures[0].unit;
    if (figures.size() == 1 || !among("to upto max maximum bis", figures.back().before)) return;
  } else {
    std::erase_if(figures, [](const Figure& figure) { return figure.number.empty(); });
    const auto is_known = [](const std::string& token) {
      return has_digit(token) || unit_named(Measure::mass, token) || among(kUpToWords, token) ||
             among(kFromWords, token) || among(kOverWords, token) || among(kFillingWords, token);
    };
    if (figures.empty() || figures.size() > 2 || !std::ranges::all_of(tokens, is_known)) return;
    // "1 lb 8 oz" is no range, and "-1" no weight.
    if (figures.size() == 2 ? has_digit(figures[1].before) || unit_named(Measure::mass, figures[1].before)
                            : tokens[0] == "-") {
      return;
    }
    const bool inclusive = says(kFromWords) || says("= up") || (says("and or") && says(kOverWords));
    kind = figures.size() == 2 || says(kUpToWords) ? Kind::up_to
           : inclusive                             ? Kind::from
           : says(kOverWords)                      ? Kind::over
                                                   : Kind::up_to;
  }
  weight = figures.back().number;
  unit = figures.back().unit ? figures.back().unit : figures[0].unit;
}

Kind kind_of_weights_under(std::string_view header) {
  const std::string word = header_word(header);
  if (has_word(header, "not to upto max maximum") || contains(word, "notover")) return Kind::up_to;
  if (has_word(header, "from min minimum ab lower least start") || contains(word, "andabove") ||
      contains(word, "andup") || contains(word, "ormore") || among("minweight fromweight weightfrom", word)) {
    return Kind::from;
  }
  return has_word(header, "over above exceeding") ? Kind::over : Kind::up_to;
}

}  // namespace domsolve
