#include "table_files.hpp"

#include <filesystem>

#include "domsolve/util/text.hpp"
#include "log.hpp"

namespace domsolve::cli {
namespace {

bool exists(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

}  // namespace

SourceFile parse_table_file(const std::string& text, TableKind kind) {
  SourceFile file{.name = text};
  const std::size_t equals = text.find('=');
  if ((kind == TableKind::tariff || kind == TableKind::zones) && equals != std::string::npos && !exists(text)) {
    const std::string owner = text.substr(0, equals);
    const std::size_t at = kind == TableKind::zones ? owner.find('@') : std::string::npos;
    file.service = trim(owner.substr(0, at));
    if (at != std::string::npos) file.store = trim(owner.substr(at + 1));
    file.name = text.substr(equals + 1);
  }
  const std::size_t hash = file.name.rfind('#');
  if (hash != std::string::npos && !exists(file.name) && exists(file.name.substr(0, hash))) {
    file.sheet = file.name.substr(hash + 1);
    file.name.erase(hash);
  }
  return file;
}

void OpenFiles::open(SourceFile& file) {
  InputFile& input = inputs_.emplace_back(file.name);
  file.input = &input.stream();
  file.name = input.name();
}

void report_causes(const ImportError& error) {
  for (std::size_t index = 0; index + 1 < error.causes().size(); ++index) log_error(error.causes()[index]);
  throw InputError(error.causes().back());
}

}  // namespace domsolve::cli
