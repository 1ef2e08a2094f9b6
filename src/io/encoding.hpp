#pragma once

#include <memory>

#include "io/byte_source.hpp"

namespace tutti {

/// Gives text that begins with a byte-order mark as UTF-8, without the mark, and any other bytes as
/// they are. `encoding` names what the mark said, and stays empty if there is none.
std::unique_ptr<ByteSource> decoded(std::unique_ptr<ByteSource> source, std::string& encoding);

}  // namespace tutti
