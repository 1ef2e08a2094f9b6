#pragma once

#include <memory>

#include "io/byte_source.hpp"

namespace tutti {

/// Unpacks gzip, xz, bzip2 or zstd, told by the first bytes and not by a name. Anything else is
/// returned as it is. Streams may follow one another, as `cat a.gz b.gz` and `pbzip2` write them.
std::unique_ptr<ByteSource> decompressed(std::unique_ptr<ByteSource> source);

}  // namespace tutti
