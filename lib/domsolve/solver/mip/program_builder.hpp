#pragma once

#include "domsolve/solver/mip/program.hpp"

namespace domsolve {

enum class Form : std::uint8_t {
  plain,  // a variable for each line and option
  // Options that no limit can bind, and that cost a line the same, share a variable and a link row. With ample stock
  // and flat rates a long order is then a set-covering problem, whose LP is as tight and many times smaller.
  pooled,
};

// Of the whole batch, if there is no scope. Throws InputError if it would have more terms than 32 bits count.
Program build_program(const Problem& problem, const Scope* scope, Form form);

// The whole program for another solver. Throws InputError, with the cause, unless it is exact and of a useful size.
Program build_program_for_export(const Problem& problem);

}  // namespace domsolve
