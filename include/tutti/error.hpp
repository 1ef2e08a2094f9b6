#pragma once

#include <stdexcept>

#include "tutti/export.h"

namespace tutti {

/// The base of every exception that Tutti throws, `std::bad_alloc` aside.
class TUTTI_API Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A wrong argument, or a call in the wrong state. The solver is unchanged and stays usable.
class TUTTI_API UsageError : public Error {
public:
    using Error::Error;
};

/// A file that cannot be read or is malformed. The message is `file:line:column: cause`, or
/// `file: cause` when no one place is at fault. None of the file's clauses were added.
class TUTTI_API InputError : public Error {
public:
    using Error::Error;
};

/// An output that could not be written, or would destroy another file.
class TUTTI_API OutputError : public Error {
public:
    using Error::Error;
};

}  // namespace tutti
