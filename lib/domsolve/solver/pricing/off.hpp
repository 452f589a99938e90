#pragma once
#include <cstdlib>
#include <string>
inline bool off_now(const char* n) {
  const char* e = std::getenv("OFF");
  return e && (std::string(",") + e + ",").find(std::string(",") + n + ",") != std::string::npos;
}
#define OFF(n)                        \
  ([] {                               \
    static const bool v = off_now(n); \
    return v;                         \
  }())
#define NUM(n, d)                                                             \
  ([] {                                                                       \
    static const double v = std::getenv(n) ? std::atof(std::getenv(n)) : (d); \
    return v;                                                                 \
  }())
