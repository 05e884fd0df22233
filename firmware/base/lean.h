/* A board builds with SVL_LEAN_TABLES, which leaves what only a host needs out of a
 * model. */
#pragma once

#ifdef SVL_LEAN_TABLES
#define SVL_FOR_HOST(...)
#else
#define SVL_FOR_HOST(...) __VA_ARGS__
#endif
