#pragma once

#include <memory>

#include "io/byte_source.hpp"

namespace tutti {

/// Drops a byte-order mark, and narrows UTF-16 and UTF-32 to one byte a character. Characters
/// beyond ASCII become `?`: DIMACS has them only in comments. `encoding` names what was found,
/// and stays empty for plain bytes.
std::unique_ptr<ByteSource> narrowed(std::unique_ptr<ByteSource> source, std::string& encoding);

}  // namespace tutti
