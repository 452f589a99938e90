#include "domsolve/import/tables/findings.hpp"

#include <algorithm>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

std::string in_one_line(const std::vector<std::string>& causes) {
  std::string line;
  for (const std::string& cause : causes) (line += line.empty() ? "" : ". Also: ") += cause;
  return line;
}

}  // namespace

ImportError::ImportError(std::vector<std::string> causes)
    : InputError(in_one_line(causes)), causes_(std::move(causes)) {}

WarningTally& Findings::tally_of(std::string_view heading) {
  for (auto& [known, tally] : tallies_) {
    if (known == heading) return tally;
  }
  return tallies_.emplace_back(heading, WarningTally()).second;
}

std::vector<std::string> Findings::warnings() const {
  std::vector<std::string> texts;
  texts.reserve(tallies_.size());
  for (const auto& [heading, tally] : tallies_) texts.push_back(tally.text(heading));
  auto currencies = currencies_;
  const auto has_one_of = [&](std::string_view codes) {
    return std::ranges::any_of(currencies, [codes](const auto& currency) { return among(codes, currency.first); });
  };
  // These signs stand for several currencies.
  if (has_one_of("USD CAD AUD NZD SGD HKD MXN")) currencies.erase("$");
  if (has_one_of("JPY CNY")) currencies.erase("\u00a5");
  if (currencies.size() < 2) return texts;
  WarningTally tally;
  for (const auto& currency : currencies) tally.add(1, [&] { return currency.first + " in " + currency.second; });
  texts.push_back(tally.text("money in several currencies, compared as bare numbers; convert it to one"));
  return texts;
}

bool Findings::attempt(const std::function<void()>& step) {
  const std::size_t before = faults_.size();
  try {
    step();
  } catch (const ImportError& error) {
    faults_.insert(faults_.end(), error.causes().begin(), error.causes().end());
  } catch (const InputError& error) {
    faults_.emplace_back(error.what());
  }
  return faults_.size() == before;
}

void Findings::refuse_faults() const {
  if (!faults_.empty()) throw ImportError(faults_);
}

void CellFaults::report(Findings& findings) const {
  const std::uint64_t unshown = tally_.times - tally_.examples.size();
  for (const std::string& text : tally_.examples) {
    const bool last = &text == &tally_.examples.back();
    findings.fault(last && unshown > 0 ? text + " (and " + count_of(unshown, "more row") + " like it)" : text);
  }
}

std::string count_of(std::uint64_t count, std::string_view noun) {
  return std::to_string(count) + ' ' + std::string(noun) + (count == 1 ? "" : "s");
}

std::string listed(const std::vector<std::string>& texts, std::size_t most) {
  std::string text;
  for (std::size_t position = 0; position < std::min(texts.size(), most); ++position) {
    (text += position == 0 ? "" : ", ") += in_quotes(texts[position]);
  }
  return texts.size() > most ? text + ", ..." : text;
}

}  // namespace domsolve
