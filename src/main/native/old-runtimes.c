/*
 * Linked into the native library, so that one built on a newer system still loads on Raspberry Pi OS bookworm, which has
 * glibc 2.36 and GCC 12. deploy/native-needs checks the result.
 */
#include <stdlib.h>

#define HIDDEN __attribute__((visibility("hidden")))

/* From glibc 2.38 on, C++ code calls these in place of strtol and strtoll. They add only the prefix 0b. */
HIDDEN long __isoc23_strtol(const char *text, char **end, int base) { return strtol(text, end, base); }
HIDDEN long long __isoc23_strtoll(const char *text, char **end, int base) { return strtoll(text, end, base); }

/* From GCC 14 on, C++ code calls this when an exception leaves a function that may throw none. */
HIDDEN void __cxa_call_terminate(void *exception) { abort(); }

/* glibc 2.38 has a second version of fmod. The linker's --wrap=fmod sends the calls here. */
#if defined(__GLIBC__) && defined(__aarch64__)
__asm__(".symver first_fmod, fmod@GLIBC_2.17");
#elif defined(__GLIBC__) && defined(__x86_64__)
__asm__(".symver first_fmod, fmod@GLIBC_2.2.5");
#else
#define first_fmod __real_fmod
#endif
double first_fmod(double, double);
HIDDEN double __wrap_fmod(double dividend, double divisor) { return first_fmod(dividend, divisor); }
