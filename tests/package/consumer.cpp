// Solves the batch that it is given, and sees that an error keeps its type on the way out of the shared library.
#include <domsolve/domsolve.hpp>
#include <fstream>
#include <iostream>
#include <sstream>

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  std::ifstream batch(argv[1]);
  const domsolve::SolveSummary summary = domsolve::solve_json(batch, std::cout);
  try {
    std::istringstream nonsense("[");
    domsolve::solve_json(nonsense, std::cout);
  } catch (const domsolve::InputError&) {
    return summary.complete ? 0 : 1;
  }
  return 1;
}
