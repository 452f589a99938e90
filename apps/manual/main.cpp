#include <exception>
#include <iostream>

#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "manual.hpp"
#include "shared_flags.hpp"

namespace {

void write_file(const std::string& path, const std::string& text) {
  domsolve::OutputFile file(path);
  file.stream() << text;
  file.commit();
}

}  // namespace

int main(int argc, char** argv) {
  using namespace domsolve::cli;
  if (argc != 3) {
    std::cerr << "usage: domsolve_manual MAN_PAGE BASH_COMPLETION\n";
    return 2;
  }
  try {
    CommonFlags flags;
    Command common;
    add_common_flags(common, flags);
    write_file(argv[1], man_page(all_commands(), common));
    write_file(argv[2], bash_completion(all_commands(), common));
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
